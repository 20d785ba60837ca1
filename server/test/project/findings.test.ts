// Where findings stand in the FSH. Each ‹…› is exactly one warning of validation, and there are no others.
import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { exampleLenses } from '../../src/features/example-lenses';
import { findingsIn } from '../../src/features/findings';
import { Findings } from '../../src/project/findings/findings';
import { open } from '../marked';

function validated(fsh, options = {}) {
  const opened = open(fsh, { ...options, settings: { isFshOnly: true, ...options.settings } });
  const findings = new Findings(opened.project, opened.project.onFault);
  const warnings = () =>
    findingsIn(findings, opened.uri).filter(({ diagnostic }) => diagnostic.severity === 2);
  return { ...opened, findings, found: warnings };
}

function check(fsh, { links = undefined, fix = undefined, ...options } = {}) {
  const { project, uri, document, warnings, found } = validated(fsh, options);
  const shown = found();
  assert.deepEqual(
    shown
      .map(({ diagnostic: { range } }) => [document.offsetAt(range.start), document.getText(range)])
      .sort(([a], [b]) => a - b),
    warnings.map(([start, end]) => [start, document.getText().slice(start, end)]),
    shown.map(({ diagnostic: { range, message } }) => `${document.getText(range)}: ${message}`).join('\n') ||
      'Nothing was found.',
  );
  const linked = shown[0]?.diagnostic.relatedInformation?.map(({ location }) =>
    document.getText(location.range),
  );
  if (links) assert.deepEqual(linked, links);
  if (!fix) return;
  const texts = shown[0].fixes().map(({ changes }) => TextDocument.applyEdits(document, changes[uri]));
  const text = texts.find((one) => one.includes(fix));
  assert.ok(text, `No fix gives ${fix}. They give:\n${texts.join('\n---\n')}`);
  project.setText(uri, text);
  assert.deepEqual(found(), []);
}

const patient = (name, rules, of = 'Patient') => `Instance: ${name}\nInstanceOf: ${of}\n${rules}\n\n`;
const bundle = (name, part) =>
  patient(
    name,
    `* type = #collection\n* entry.fullUrl = "urn:uuid:0b8e2b5c-6a0e-4f0b-9a57-3c1f4d2e7a10"\n* entry.resource = ${part}`,
    'Bundle',
  );
const invariant = (expression) =>
  `Invariant: ward-1\nDescription: "Has a bed"\nSeverity: #error\nExpression: "${expression}"\n\n`;
const WARD = `${invariant('address.exists()')}Profile: P\nParent: Patient\n* obeys ward-1\n\n`;
const MARITAL = 'http://terminology.hl7.org/CodeSystem/v3-MaritalStatus';

describe('a finding', () => {
  it('stands on the part of the value that is wrong, and mends only that', () => {
    check(patient('i', `* maritalStatus = ${MARITAL}#M ‹"Wed"›`), { fix: '#M "Married"' });
    check(patient('i', `* maritalStatus = ${MARITAL}#‹UU›`), { fix: '#U\n' });
  });

  for (const path of ['nothing', 'name[nothing]']) {
    it(`shows in spite of the idle path ${path}, in a profile or in its rule set`, () => {
      const example = patient('‹i›', '* active = true', 'P');
      check(`${WARD}* ${path}\n\n${example}`);
      check(`${WARD}* insert Filler\n\n${example}RuleSet: Filler\n* ${path}\n`);
    });
  }

  it('stands on the first rule of what lacks something, or on the name', () => {
    check(patient('i', '* active = true\n‹* telecom.value = "555"›\n* telecom.use = #home'));
    check(WARD + patient('‹i›', '* active = true', 'P'), { links: ['ward-1'] });
  });

  it('stands on the name of an extension that is out of its place', () => {
    const onName = 'Extension: OnName\nContext: HumanName\n* value[x] only string\n\n';
    const inline = patient('e', 'Usage: #inline\n* valueString = "a"', 'OnName');
    const ruleSet = 'RuleSet: Note(name)\n* address.{name}.valueString = "a"\n\n';
    for (const [before, rules] of [
      ['', '* name.extension[OnName].valueString = "a"\n* address.‹extension[OnName]›.valueString = "a"'],
      ['', '* address\n  * ‹extension[OnName]›\n    * valueString = "a"'],
      ['', '* address.‹extension[+]›.url = Canonical(OnName)\n* address.extension[=].valueString = "a"'],
      [ruleSet, '* insert Note(‹extension[OnName]›)'],
      [inline, '* address.extension[0] = ‹e›'],
    ])
      check(onName + before + patient('i', rules));
  });

  it('stands on the first rule that writes into what a profile implies', () => {
    const profile = 'Profile: P\nParent: Patient\n* telecom 1..\n* telecom.use 1..\n* telecom.use = #home\n';
    check(profile + patient('i', '* active = true\n‹* telecom.value = "555"›', 'P'));
  });

  it('stands on a value that the Publisher takes for another type of its sliced choice', () => {
    const parameter = (rules, value) =>
      check(
        `Profile: P\nParent: Parameters\n${rules.map((rule) => `* parameter.${rule}\n`).join('')}\n` +
          patient('i', `* parameter.name = "n"\n* parameter.${value}`, 'P'),
      );
    parameter(['valueCode MS'], 'valueCode = #‹a›');
    parameter(['valueBoolean MS'], 'valuePositiveInt = 1');
    parameter(['valueBoolean MS'], 'valueCode = #‹a›');
    parameter(['valueCode MS', 'valueString MS'], 'valueCode = #‹a›');
    parameter(['valueString MS', 'valueCode MS'], 'valueCode = #a');
    parameter(['valueCode MS', 'valueString 0..0'], 'valueCode = #a');
    parameter(['valueCode 1..'], 'valueCode = #a');
    parameter(['value[x] only code or boolean', 'valueCode MS'], 'valueCode = #a');
    const extended = (rules, value) =>
      check(`Extension: Bed\nContext: Patient\n${rules}\n\n` + patient('i', `* extension[Bed].${value}`));
    extended('* valueCode MS', 'valueCode = #a');
    extended('* extension contains a 0..1\n* extension[a].valueCode MS', 'extension[a].valueCode = #‹a›');
  });

  it('offers a placeholder for each required value that is missing', () => {
    const lacking = (rules, fix) =>
      check(
        `Profile: P\nParent: Patient\n${rules}\n\n` +
          patient(
            'i',
            '* meta.profile = Canonical(P)\n‹* contact.telecom.system = #phone›\n* contact.telecom.value = "5"',
          ),
        { fix },
      );
    lacking('* contact.gender 1..', '* contact.gender = #');
    lacking('* contact.name 1..\n* contact.name.family 1..', '* contact.name.family = "TODO"');
    lacking('* contact.relationship 2..', '* contact.relationship[1].text = "TODO"');
    check(
      'Profile: P\nParent: Patient\n* deceased[x] 1..\n\n' + patient('‹i›', '* meta.profile = Canonical(P)'),
      { fix: '* deceasedBoolean = false' },
    );
  });

  it("links to the profile's rule that it breaks", () => {
    const profile = 'Profile: P\nParent: Patient\n* name.family MS\n* name.family ^maxLength = 2\n';
    check(profile + patient('i', '* name.family = ‹"Lee"›', 'P'), {
      links: ['* name.family ^maxLength = 2'],
    });
  });

  it("stands on a rule set's argument, and is mended there", () => {
    const ruleSet = `RuleSet: Status(display)\n* maritalStatus = ${MARITAL}#M "{display}"\n`;
    const { found, document, uri } = validated(ruleSet + patient('i', '* insert Status(Wed)'));
    assert.equal(found()[0].diagnostic.range.start.line, 4);
    assert.match(TextDocument.applyEdits(document, found()[0].fixes()[0].changes[uri]), /Status\(Married\)/);
  });

  it('stands once in an instance, however many resources hold it', () => {
    for (const usage of ['inline', 'example'])
      check(
        patient('ann', `Usage: #${usage}\n‹* telecom.value = "555"›`) +
          bundle('one', 'ann') +
          bundle('two', 'ann'),
      );
  });

  it('stands in an inline instance whose host is in another file', () => {
    check(patient('ann', 'Usage: #inline\n‹* telecom.value = "555"›'), {
      files: { 'b.fsh': bundle('one', 'ann') },
    });
  });

  it('stands once in an invariant, however many profiles obey it', () => {
    const obeying = ['P', 'Q'].map((name) => `Profile: ${name}\nParent: Patient\n* obeys ward-1\n`).join('');
    check(invariant('‹adress›.exists()') + obeying, { fix: '"address.exists()"' });
  });

  it('stands in the profile for a value that the profile implies', () => {
    const profile = `Profile: P\nParent: Patient\n* maritalStatus 1..1\n* maritalStatus = ${MARITAL}#M ‹"Wed"›\n`;
    check(profile + patient('i', '* active = true', 'P'));
  });

  it('is not given for an item with an error, or for what a skipped rule may have caused', () => {
    check(patient('i', '* telecom.sytem = #phone\n* telecom.value = "555"'));
    check(
      `${WARD.trimEnd()}\n* adress.city = "Leeds"\n\n${patient('i', `* maritalStatus = ${MARITAL}#M ‹"Wed"›`, 'P')}`,
    );
  });

  it('is not given for what the no-validate parameter names', () => {
    const publication = { extensions: [], parameters: { 'no-validate': ['Patient/i'] } };
    check(patient('i', '* telecom.value = "555"') + patient('j', '‹* telecom.value = "555"›'), {
      settings: { publication },
    });
  });
});

describe('an example that should break an invariant', () => {
  it('gets no warning for it, with the comment inside it or above it', () => {
    check(
      `${WARD}${patient('i', '// expect-failure: ward-1', 'P')}// expect-failure: cpt-2, ward-1\n${patient('j', '* telecom.value = "5"', 'P')}`,
    );
  });

  it('gets a warning if it does not', () => {
    check(WARD + patient('i', '// expect-failure: ‹ward-1›\n* address.city = "Leeds"', 'P'));
  });

  it('keeps its other findings, and lends its comment to no neighbour', () => {
    check(
      `${WARD}${patient('‹i›', '* active = true', 'P')}// expect-failure: ward-1\n${patient('j', '‹* telecom.value = "5"›', 'P')}`,
    );
  });

  it('can be marked so by a fix', () => {
    check(WARD + patient('‹i›', '* active = true', 'P'), { fix: 'Instance: i\n// expect-failure: ward-1\n' });
  });
});

describe('the lens of a profile or an invariant', () => {
  it('counts the examples that it was tried on, the failing ones first', () => {
    const examples =
      patient('good', '* address.city = "Leeds"', 'P') +
      patient('meant', '// expect-failure: ward-1', 'P') +
      patient('bad', 'Usage: #inline\n* active = true', 'P') +
      bundle('one', 'bad') +
      patient('other', '* active = true');
    const { uri, findings } = validated(`${WARD}${examples}Profile: Unused\nParent: Patient\n`);
    const lenses = exampleLenses(findings, new Map(), uri);
    const title = 'Tried on 3 examples: 1 fails, 1 fails on purpose';
    assert.deepEqual(
      lenses.map((lens) => lens.title),
      [title, title],
    );
    assert.equal(lenses[0].examples[0].name, 'bad');
  });
});
