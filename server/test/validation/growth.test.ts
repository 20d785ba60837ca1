// The advice for each fault must not cost a pass over all names, or many faults take quadratic time.
import assert from 'node:assert/strict';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { findingsIn } from '../../src/features/findings';
import { Findings } from '../../src/project/findings/findings';
import { NameIndex } from '../../src/wording/name-index';
import { open } from '../marked';

const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join('\n');

/** The messages, and how often a name was put into lower case, which each comparison of spellings does. */
function checked(fsh) {
  const { project, uri } = open(fsh, { settings: { isFshOnly: true } });
  const { toLowerCase } = String.prototype;
  let comparisons = 0;
  String.prototype.toLowerCase = function () {
    comparisons++;
    return toLowerCase.call(this);
  };
  try {
    const found = findingsIn(new Findings(project, project.onFault), uri).map(({ diagnostic }) => diagnostic);
    return {
      messages: [...diagnosticsOf(project, uri), ...found].map(({ message }) => message),
      comparisons,
    };
  } finally {
    String.prototype.toLowerCase = toLowerCase;
  }
}

describe('many faults', () => {
  const system = (size) => `CodeSystem: Big\n${lines(size, (at) => `* #code${at}z`)}\n\n`;
  const patients = (size, rules) =>
    lines(size, (at) => `Instance: person${at}z\nInstanceOf: Patient\n${rules(at)}`);
  const linking = (target) => `* link.type = #seealso\n* link.other = Reference(${target})\n`;
  const guides = {
    'unknown codes in a value set': [
      (size) => `${system(size)}ValueSet: V\n${lines(size, (at) => `* Big#cdoe${at}z`)}`,
      'code77z',
    ],
    'codes outside a binding': [
      (size) =>
        `ValueSet: V\n${lines(size, (at) => `* urn:ward#code${at}z`)}\n\nProfile: P\nParent: Location\n* type from V\n\n` +
        `Instance: i\nInstanceOf: P\n${lines(size, (at) => `* type[+] = urn:ward#cdoe${at}z`)}`,
      '#code77z',
    ],
    'dangling references': [
      (size) => patients(size, (at) => linking(`Patient/preson${at}z`)),
      'Patient/person77z',
    ],
    'references to unknown instances': [
      (size) => patients(size, (at) => linking(`preson${at}z`)),
      'person77z',
    ],
  };
  for (const [name, [guide, meant]] of Object.entries(guides)) {
    it(`take work in proportion to their number: ${name}`, () => {
      const [small, large] = [600, 1800].map((size) => checked(guide(size)));
      assert.ok(large.comparisons < 4 * small.comparisons, `${small.comparisons}, then ${large.comparisons}`);
      assert.ok(large.messages.some((message) => message.includes(`Did you mean "${meant}"`)));
    });
  }
});

describe('an index of names', () => {
  it('finds a name with a typo at its start, in its middle or at its end', () => {
    const index = new NameIndex(lines(5000, (at) => `ward-${at.toString(36)}-bed-${at}`).split('\n'));
    for (const typed of ['xard-rs-bed-1000', 'ward-rs-bde-1000', 'WARD-rs-bed-1000', 'ward-rs-bed-1000x'])
      assert.deepEqual(index.nearest(typed), ['ward-rs-bed-1000']);
  });
});
