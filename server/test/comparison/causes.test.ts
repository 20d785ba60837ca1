import assert from 'node:assert/strict';
import { A, CONFIG, config } from '../lsp/fixture';
import { changesOf, profile, workbench } from './fixture';

const brief = (changes) => changes.map(({ definition, line, affects }) => [definition, line, affects]);

describe('the cause of a change', () => {
  it('is the profile that the others inherit it from', async () => {
    const family = (rule) =>
      profile('Patient', rule) + profile('P', '* name MS', 'Q') + profile('Q', '', 'R');
    const changes = await changesOf(family(''), family('* birthDate 1..1'));
    assert.deepEqual(brief(changes), [['P', 3, ['Q', 'R']]]);
    assert.deepEqual(
      [changes[0].element, changes[0].old, changes[0].new],
      ['Patient.birthDate', '0..1', '1..1'],
    );
  });

  it('is the extension, whether or not a profile has unfolded it', async () => {
    const users =
      profile('Patient', '* extension contains E named e 0..1') +
      profile('Device', '* extension contains E named e 0..1\n* extension[e].value[x] MS', 'Q');
    const guide = (types) => `Extension: E\n* value[x] only ${types}\n\n${users}`;
    assert.deepEqual(brief(await changesOf(guide('string or code'), guide('code'))), [['E', 2, ['P', 'Q']]]);
  });

  it("is a rule set's new rule, or else the new insert", async () => {
    const guide = (rules, second) =>
      `RuleSet: Named\n${rules}\n\n${profile('Patient', '* insert Named')}${profile('Person', second, 'Q')}`;
    const edited = await workbench().compare(
      guide('* name MS', '* insert Named'),
      guide('* name 1..* MS', '* insert Named'),
    );
    for (const { changes } of edited)
      assert.deepEqual(brief(changes.map(({ json }) => json)), [['P', 2, ['Q']]]);
    const inserted = await workbench().compare(
      guide('* name 1..*', ''),
      guide('* name 1..*', '* insert Named'),
    );
    for (const { changes } of inserted)
      assert.deepEqual(brief(changes.map(({ json }) => json)), [['Q', 10, []]]);
  });

  it('is an invariant that several profiles obey', async () => {
    const guide = (severity) =>
      `Invariant: w-1\nDescription: "Active"\nSeverity: #${severity}\nExpression: "active"\n\n${profile('Patient', '* obeys w-1')}${profile('Person', '* obeys w-1', 'Q')}`;
    assert.deepEqual(brief(await changesOf(guide('warning'), guide('error'))), [['P', 3, ['Q']]]);
  });

  it("is a new parent, for all that take it, unless it was the profile's own rule", async () => {
    const guide = (parent, rule) =>
      profile('Patient', '* name 1..*', 'Named') + profile(parent, rule) + profile(parent, '', 'Q');
    const changes = await changesOf(guide('Patient', '* gender 1..1'), guide('Named', ''));
    assert.deepEqual(brief(changes.filter(({ element }) => element)), [
      ['P', 6, ['Q']],
      ['P', 5, []],
    ]);
    assert.match(changes[0].message, /^P\.name: .* comes from its new parent/);
  });

  it("is never what a Publisher has written into a dependency's snapshot", async () => {
    const { open, install, releases, options } = workbench();
    const older = {
      'Patient.id': (element) => ({ ...element, type: [{ code: 'id' }] }),
      'Patient.photo': (element) => ({
        ...element,
        comment: 'The comment of its type.',
        constraint: [{ key: 'att-1', severity: 'error', human: 'Typed', expression: 'contentType.exists()' }],
      }),
    };
    const asOlder = (_, value) => older[value?.base && value.id]?.(value) ?? value;
    for (const [version, short, reviver] of [
      ['1.0.0', 'Old', asOlder],
      ['2.0.0', 'New'],
    ] as const) {
      const own = `id: example.base\nversion: ${version}\n${config().replace('/fhir', '/base')}`;
      const fsh = profile('Patient', `* name ^short = "${short}"`, 'Lower');
      install(open(version, { [CONFIG]: own, [A]: fsh }), `example.base#${version}`, reviver);
    }
    const on = (version) => ({
      [CONFIG]: config('4.0.1', `example.base: ${version}`),
      [A]: profile('Lower', ''),
    });
    open('old', on('1.0.0'));
    const { changes } = await releases.compare(open('new', on('2.0.0')), '../old', options);
    assert.deepEqual(
      changes.map(({ json }) => `${json.element} ${json.property}`),
      ['Patient.name short'],
    );
  });

  it('is a new URL, and not each use of it', async () => {
    const guide = (id) =>
      `Extension: E\nId: ${id}\n* value[x] only code\n\n${profile('Patient', '* extension contains E named e 0..1')}`;
    assert.deepEqual(
      (await changesOf(guide('a'), guide('b'))).map(({ property }) => property),
      ['url'],
    );
  });

  it('is not the URL that a package gives to a definition with none', async () => {
    const files = (code) => ({
      'input/resources/beds.json': JSON.stringify({
        resourceType: 'CodeSystem',
        id: 'beds',
        status: 'draft',
        content: 'complete',
        concept: [{ code: 'cot' }, { code }],
      }),
    });
    for (const { changes } of await workbench().compare(files('bunk'), files('crib')))
      assert.deepEqual(
        changes.map(({ json }) => `${json.impact} ${json.property}`),
        ['breaking codes', 'compatible codes'],
      );
  });

  it('is a dependency, on its line in the configuration', async () => {
    const { open, install, releases, options } = workbench();
    for (const [version, rule, codes] of [
      ['1.0.0', '', '* #a\n* #b'],
      ['2.0.0', '* birthDate 1..1', '* #a'],
    ]) {
      const fsh = `${profile('Patient', `${rule}\n* maritalStatus from Kinds`, 'Lower')}${profile('Device', rule && '* type 1..1', 'Unused')}CodeSystem: Kind\n${codes}\n\nValueSet: Kinds\n* codes from system Kind`;
      const own = `id: example.base\nversion: ${version}\n${config().replace('/fhir', '/base')}`;
      install(open(version, { [CONFIG]: own, [A]: fsh }), `example.base#${version}`);
    }
    const on = (version) => ({
      [CONFIG]: config('4.0.1', `example.base: ${version}`),
      [A]: profile('Lower', '') + profile('P', '', 'Q'),
    });
    open('old', on('1.0.0'));
    const { changes } = await releases.compare(open('new', on('2.0.0')), '../old', options);
    const found = changes.map(({ json }) => json);
    assert.deepEqual(brief(found), [
      ['Kind', 5, ['P', 'Q']],
      ['Lower', 5, ['P', 'Q']],
    ]);
    assert.deepEqual(
      [found[0].file, found[0].dependency],
      [CONFIG, { id: 'example.base', old: '1.0.0', new: '2.0.0' }],
    );
    assert.match(found[0].message, /comes from the dependency example\.base \(1\.0\.0 to 2\.0\.0\)/);
  });

  it('is not guessed where a profile has an error', async () => {
    const [{ changes, notes }] = await workbench().compare(
      profile('Patient', '* name MS'),
      profile('Patient', '* name MS\n* nmae 1..*'),
    );
    assert.deepEqual(
      changes.map(({ json }) => [json.property, json.impact, json.undecided]),
      [['incomplete', 'breaking', true]],
    );
    assert.match(notes.join(), /has 1 error/);
  });
});

describe('the old examples', () => {
  const failing = async (was, now) =>
    (await workbench().compare(was, now)).map(({ changes, notes }) => [
      ...changes.flatMap(({ json }) =>
        json.examples.map(({ example }) => `${json.element ?? json.definition} ${example}`),
      ),
      ...notes,
    ]);
  const example = (name, rules, of = 'P') => `Instance: ${name}\nInstanceOf: ${of}\n${rules}\n\n`;
  const both = (...expected) => [expected, expected];

  it('are named beside the change that fails them, and only there', async () => {
    const examples =
      example('ann', '* gender = #female') + example('bob', '* birthDate = 1970-01-01\n* gender = #male');
    const found = await failing(
      profile('Patient', '') + examples,
      profile('Patient', '* birthDate 1..1\n* gender = #female\n* photo 0..0'),
    );
    assert.deepEqual(found, both('Patient.gender Patient/bob', 'Patient.birthDate Patient/ann'));
  });

  it('are named beside a lost code, a new invariant and a removed profile', async () => {
    const beds = (codes) =>
      `CodeSystem: Beds\n* #cot\n* #bunk\n\nValueSet: Usable\n${codes}\n\n${profile('Location', '* physicalType from Usable')}`;
    const bunk = example('bunk', '* physicalType = Beds#bunk');
    assert.deepEqual(
      await failing(beds('* codes from system Beds') + bunk, beds('* Beds#cot')),
      both('Usable Location/bunk'),
    );
    const invariant =
      'Invariant: w-1\nDescription: "Named"\nSeverity: #error\nExpression: "name.exists()"\n\n';
    const old = profile('Patient', '') + example('ann', '* active = true');
    assert.deepEqual(
      await failing(old, invariant + profile('Patient', '* obeys w-1')),
      both('Patient Patient/ann'),
    );
    assert.deepEqual(await failing(old, profile('Device', '', 'Q')), both('P Patient/ann'));
  });

  it("are named beside a questionnaire's item", async () => {
    const form = (rule) =>
      example(
        'form',
        `Usage: #definition\n* status = #active\n* item[0].linkId = "a"\n* item[0].type = #string\n* item[1].linkId = "b"\n* item[1].type = #string\n${rule}`,
        'Questionnaire',
      );
    const response = example(
      'r',
      '* status = #completed\n* questionnaire = Canonical(form)\n* item.linkId = "a"\n* item.answer.valueString = "x"',
      'QuestionnaireResponse',
    );
    assert.deepEqual(
      await failing(form('') + response, form('* item[1].required = true')),
      both('item b QuestionnaireResponse/r'),
    );
  });

  it('are not named for a fault that they had before', async () => {
    const old = profile('Patient', '') + example('ann', '* active = true\n* contact.gender = #male');
    assert.deepEqual(await failing(old, profile('Patient', '* photo 0..0')), both());
  });
});
