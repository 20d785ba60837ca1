import assert from 'node:assert/strict';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { exportedFiles } from '../../src/features/exported-files';
import { quickFixes } from '../../src/features/quick-fixes';
import { open } from '../marked';
import { CORE, instance, profile } from './cases';
import { libraryWith } from './library';

const BASE = 'http://base.test/StructureDefinition/';
const [patient] = libraryWith('r4').core('r4').find('Patient');

/** A profile of Patient with a snapshot, which has further facts for some elements, and perhaps slices. */
function withSnapshot(name, url, baseDefinition, changes = {}, slices = []) {
  const element = patient
    .read()
    .snapshot.element.flatMap((one) => [
      { ...one, ...changes[one.id] },
      ...slices.filter(({ path }) => path === one.id),
    ]);
  const head = { resourceType: 'StructureDefinition', kind: 'resource', derivation: 'constraint' };
  return { ...head, id: name, name, url, type: 'Patient', baseDefinition, snapshot: { element } };
}

const nickname = {
  ...{ id: 'Patient.extension:nick', path: 'Patient.extension', sliceName: 'nick', min: 0, max: '1' },
  base: { path: 'DomainResource.extension', min: 0, max: '*' },
  type: [{ code: 'Extension', profile: [`${BASE}nick`] }],
};
const MID = [
  withSnapshot('Mid', 'http://mid.test/Mid', `${BASE}Base`, {}, [nickname]),
  withSnapshot('Loose', 'http://mid.test/Loose', `${CORE}Patient`, {
    'Patient.identifier': { slicing: { discriminator: [{ type: 'value', path: 'system' }] } },
  }),
];
const baseContent = libraryWith('r4', [
  withSnapshot('Deep', `${BASE}Base`, `${CORE}Patient`),
  { resourceType: 'StructureDefinition', derivation: 'constraint', type: 'Extension', url: `${BASE}nick` },
]).packages.at(-1);
const base = { id: 'base', version: '1.0.0', path: [{ id: 'example.dependency', version: '1.0.0' }] };
const STATES = {
  loaded: { ...base, content: baseContent },
  'not yet indexed': { ...base, manifest: { canonical: 'http://base.test', dependencies: [] } },
};

function check(fsh, indirect, missing = []) {
  const { project, uri } = open(fsh, { library: { ...libraryWith('r4', MID, missing), indirect } });
  return {
    codes: diagnosticsOf(project, uri).flatMap(({ code, severity }) => (severity <= 2 ? code : [])),
    declares: [...new Set(quickFixes(project, uri).flatMap(({ dependency }) => dependency ?? []))],
    exported: exportedFiles(project),
  };
}

describe("a profile whose parent is in a dependency's dependency", () => {
  const narrowing = profile('Observation', '* subject only Reference(Mid)');

  for (const [state, indirect] of Object.entries(STATES)) {
    const failsForBase = (fsh, code) => {
      const { codes, declares } = check(fsh, [indirect]);
      assert.deepEqual([codes, declares], [[code], ['base']]);
    };

    it(`is no target for SUSHI, where that is ${state}`, () => failsForBase(narrowing, 'invalid-type'));

    it(`gives an extension no URL, where that is ${state}`, () =>
      failsForBase(instance('Mid', '* extension[nick].valueString = "x"'), 'missing-element'));

    it(`does not make the parent known, where that is ${state}`, () =>
      failsForBase(profile(`${BASE}Base`), 'unknown-name'));
  }

  it('has instances that are exported as resources', () => {
    const { codes, exported } = check('Instance: i\nInstanceOf: Mid\n* active = true', []);
    assert.deepEqual([codes, exported.omissions], [[], []]);
    assert.equal(JSON.parse(exported.files.get('Patient-i.json')).resourceType, 'Patient');
  });

  it('blames no package where the profile could never fit', () => {
    const { codes, declares } = check(profile('Observation', '* encounter only Reference(Mid)'), [
      STATES.loaded,
    ]);
    assert.deepEqual([codes, declares], [['invalid-type'], []]);
  });

  it('gets no error while a declared package is missing, which may hold the parent', () =>
    assert.deepEqual(check(narrowing, [], ['other']).codes, []));
});

describe("a package's profile whose slicing has no rules", () => {
  it('fails in its child, and not again below that', () =>
    assert.deepEqual(check(`${profile('Loose')}\nProfile: Q\nParent: P`, []).codes, ['invalid-slicing']));

  it('is mended by a rule in the child', () =>
    assert.deepEqual(check(profile('Loose', '* identifier ^slicing.rules = #open'), []).codes, []));
});

describe('an item that gives no file', () => {
  const causes = (fsh, missing = []) =>
    check(fsh, [], missing).exported.omissions.map(({ name, cause }) => `${name} ${cause}`);

  it('is listed with its cause', () => {
    assert.deepEqual(causes('Instance: i\nInstanceOf: Unknown'), ['i fault']);
    assert.deepEqual(causes('Instance: i\nInstanceOf: Unknown', ['other']), ['i missing-package']);
    assert.deepEqual(causes('Instance: i\nInstanceOf: HumanName'), ['i by-design']);
    assert.deepEqual(causes('Instance: i\nInstanceOf: Patient\nUsage: #inline'), []);
  });
});

describe("a binding to a version of a package's value set that is not loaded", () => {
  const codes = (valueSet) =>
    check(profile('Observation', `* code from ${valueSet}|9.9 (example)`), []).codes;

  it('fails in SUSHI by name, and not by URL', () =>
    assert.deepEqual(
      [codes('LOINCCodes'), codes('http://hl7.org/fhir/ValueSet/body-site')],
      [['sushi-limitation'], []],
    ));
});
