import assert from 'node:assert/strict';
import { signatureHelp } from '../../src/features/signature-help';
import { open } from '../marked';

function helpAt(insert) {
  const { project, uri, position } = open(
    `RuleSet: Note(path, text)\n* {path} ^short = "{text}"\nProfile: P\nParent: Patient\n* insert ${insert}\n* gender MS`,
  );
  return signatureHelp(project, uri, position);
}

describe('signature help', () => {
  it('names the parameters and shows the rules', () => {
    const [{ label, parameters, documentation }] = helpAt('Note(‸)').signatures;
    assert.deepEqual(
      parameters.map((parameter) => label.slice(...parameter.label)),
      ['path', 'text'],
    );
    assert.equal(documentation, '* {path} ^short = "{text}"');
  });

  const active = {
    'Note(‸': 0,
    'Note(name‸, a)': 0,
    'Note(name,‸ a)': 1,
    'Note(name, ‸': 1,
    'Note(name, a\\, b‸)': 1,
    'Note([[a, ‸b]], c)': 0,
    'Note(name, a\\)‸': 1,
  };
  for (const [insert, index] of Object.entries(active)) {
    it(`marks parameter ${index} in ${insert}`, () => assert.equal(helpAt(insert).activeParameter, index));
  }

  it('says nothing outside the arguments, or of an unknown rule set', () => {
    assert.deepEqual(['No‸te(a, b)', 'Note(a, b)‸', 'Other(‸)'].map(helpAt), [null, null, null]);
  });
});
