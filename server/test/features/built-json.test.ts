import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { builtJson, rulesBehind } from '../../src/features/built-json';
import { open } from '../marked';

function show(fsh, shown?, snapshot?) {
  const { project, uri, position, document } = open(fsh);
  const built = builtJson(project, uri, position, shown && { uri, ...shown }, snapshot);
  const json = TextDocument.create('', 'json', 0, built?.text ?? '');
  return {
    built,
    marked: built?.marks.map((range) => json.getText(range).replace(/\s+/g, ' ')),
    rulesAt: (text) =>
      rulesBehind(project, built.item, json.positionAt(built.text.indexOf(text)), snapshot).map(({ range }) =>
        document.getText(range),
      ),
  };
}

const NAMED = 'RuleSet: Named(family)\n* name.family = "{family}"\n';
const ACTIVE = 'Profile: P\nParent: Patient\n* active 1..1\n* active = true\n';

describe('the JSON beside the FSH', () => {
  it('marks what the rule at the cursor gives', () => {
    const { built, marked } = show(
      'Instance: i\nInstanceOf: Patient\n* name.family = "Lee"\n* name.gi‸ven = "Ann"\n',
    );
    assert.equal(JSON.parse(built.text).name[0].family, 'Lee');
    assert.deepEqual(marked, ['"given": [ "Ann" ]']);
  });

  it('marks what a profile rule gives', () => {
    assert.ok(
      show('Profile: P\nParent: Patient\n* name MS\n* gender 1‸..\n').marked.join().includes('"min": 1'),
    );
  });

  it('switches to the snapshot, where rules and values still find each other', () => {
    const fsh = 'Profile: P\nParent: Patient\n* gender 1‸..\n* active ^short = "In use"\n* nmae MS\n';
    assert.equal(show(fsh).built.elements, 'differential');
    const { built, marked, rulesAt } = show(fsh, undefined, true);
    const { snapshot, differential } = JSON.parse(built.text);
    assert.deepEqual([built.elements, built.isIncomplete, differential], ['snapshot', true, undefined]);
    assert.equal(snapshot.element.find(({ id }) => id === 'Patient.birthDate').max, '1');
    assert.ok(marked.includes('"min": 1') && !marked.join().includes('binding'));
    assert.match(rulesAt('"In use"').join(), /In use/);
    assert.deepEqual(rulesAt('"id": "Patient.birthDate"'), []);
    assert.equal(show('Instance: i‸\nInstanceOf: Patient\n', undefined, true).built.elements, undefined);
  });

  it('stays with the shown item while the cursor is in a rule set', () => {
    const fsh = `${NAMED.replace('name.', 'na‸me.')}Instance: i\nInstanceOf: Patient\n* active = true\n* insert Named(Lee)\n`;
    assert.equal(show(fsh).built, undefined);
    assert.deepEqual(show(fsh, { kind: 'Instance', name: 'i' }).marked, ['"name": [ { "family": "Lee" } ]']);
  });

  it('skips a broken rule', () => {
    const { built } = show('Instance: i‸\nInstanceOf: Patient\n* nmae.family = "Lee"\n* active = true\n');
    assert.deepEqual(JSON.parse(built.text), { resourceType: 'Patient', id: 'i', active: true });
  });

  it('leads from a value to its rule, through rule sets, profiles and inline instances', () => {
    const ann = 'Instance: ann\nInstanceOf: P\nUsage: #inline\n* gender = #female\n* insert Named(Lee)\n';
    const { rulesAt } = show(
      `${NAMED}${ACTIVE}${ann}Instance: b‸\nInstanceOf: Bundle\n* type = #collection\n* entry.resource = ann\n`,
    );
    assert.deepEqual(rulesAt('"collection"'), ['* type = #collection']);
    assert.deepEqual(rulesAt('"gender"'), ['* gender = #female']);
    assert.deepEqual(rulesAt('"Lee"'), ['* name.family = "{family}"', '* insert Named(Lee)']);
    assert.deepEqual(rulesAt('"active"'), ['* active = true']);
    assert.deepEqual(rulesAt('"Bundle"'), ['InstanceOf: Bundle']);
  });
});
