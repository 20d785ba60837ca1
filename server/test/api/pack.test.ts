import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { filesInArchive } from '../../src/workspace/packages/archive';
import { cleanUpAfterEach, folder, packageFiles } from '../lsp/fixture';

const { openGuide } = createRequire(__filename)('../../../dist/api.js');

const BASE = 'http://example.org/ward';
const CORE = 'http://hl7.org/fhir/StructureDefinition';
const CONFIG = `id: example.ward\ncanonical: ${BASE}\nname: Ward\nstatus: draft\nversion: 1.2.0\nfhirVersion: 4.0.1\ncopyrightYear: 2026+\nreleaseLabel: ci-build\n`;
const FSH =
  'Profile: Named\nParent: Patient\n* name 1..*\n\nInstance: ann\nInstanceOf: Named\n* name.text = "Ann"\n';
const GUIDE_FILE = 'ImplementationGuide-example.ward.json';

async function packed({ config = CONFIG, more = '', fsh = FSH, files = {}, home = folder() } = {}) {
  const notes = [];
  const guide = await openGuide({
    files: { ...(config && { 'sushi-config.yaml': config + more }), 'input/fsh/a.fsh': fsh, ...files },
    offline: true,
    home,
    onNote: (note) => notes.push(note),
  });
  const { tarball } = await guide.pack().finally(() => guide.close());
  const contents = await filesInArchive(tarball);
  const text = (name) => new TextDecoder().decode(contents.get(`package/${name}`));
  return { tarball, notes, text, json: (name) => JSON.parse(text(name)), names: [...contents.keys()] };
}

function flagProfile(baseDefinition) {
  const head = { resourceType: 'StructureDefinition', id: 'f', url: `${BASE}/f`, derivation: 'constraint' };
  const differential = { element: [{ path: 'Flag.hue' }] };
  return { 'input/profiles/f.json': JSON.stringify({ ...head, type: 'Flag', baseDefinition, differential }) };
}

describe('the package of a guide', () => {
  cleanUpAfterEach();

  it('has a manifest, the guide, definitions with snapshots, examples and indexes', async () => {
    const more =
      'publisher:\n  name: Ward Team\n  email: team@example.org\njurisdiction: urn:iso:std:iso:3166#NZ\ndate: 2026-03-04\n';
    const { names, json, notes } = await packed({ more });
    assert.deepEqual(
      names.map((name) => name.replace('package/', '')),
      [
        ...['package.json', '.index.json', GUIDE_FILE, 'StructureDefinition-Named.json'],
        ...['example/.index.json', 'example/Patient-ann.json'],
      ],
    );
    const { dependencies, ...manifest } = json('package.json');
    assert.deepEqual(manifest, {
      ...{ name: 'example.ward', version: '1.2.0', 'tools-version': 3, type: 'IG', date: '20260304000000' },
      ...{ canonical: BASE, url: BASE, description: 'Ward', fhirVersions: ['4.0.1'], author: 'Ward Team' },
      maintainers: [{ name: 'Ward Team', email: 'team@example.org' }],
      directories: { lib: 'package', example: 'example' },
      jurisdiction: 'urn:iso:std:iso:3166#NZ',
    });
    const automatic = ['hl7.terminology.r4', 'hl7.fhir.uv.extensions.r4'];
    assert.deepEqual(Object.keys(dependencies), ['hl7.fhir.r4.core', ...automatic]);
    assert.deepEqual(
      json(GUIDE_FILE).dependsOn.map(({ packageId, version }) => [packageId, version]),
      automatic.map((id) => [id, /^\d.*/.exec(dependencies[id])[0]]),
    );
    const { snapshot } = json('StructureDefinition-Named.json');
    assert.equal(snapshot.element.find(({ id }) => id === 'Patient.name').min, 1);
    assert.equal(json('.index.json').files[1].url, `${BASE}/StructureDefinition/Named`);
    assert.deepEqual(json('example/.index.json'), {
      'index-version': 2,
      files: [{ filename: 'Patient-ann.json', resourceType: 'Patient', id: 'ann' }],
    });
    assert.deepEqual(notes, []);
  });

  it('gives the parameters that R4 lacks as extensions', async () => {
    const { definition } = (await packed({ more: 'parameters:\n  path-pages: pages\n' })).json(GUIDE_FILE);
    assert.deepEqual(definition.parameter, [{ code: 'path-pages', value: 'pages' }]);
    assert.equal(definition.extension[0].extension[0].valueString, 'copyrightyear');
  });

  it('fills in what the Publisher does, as the parameters say', async () => {
    const fsh = 'ValueSet: V\n* ^version = "9"\n* ^copyright = "Own"\n* http://loinc.org#1-8\n';
    const more = `publisher:\n  name: Team\ncopyright: Ours\nextension:\n  - url: ${CORE}/structuredefinition-wg\n    valueCode: pc\n  - url: ${CORE}/structuredefinition-fmm\n    valueInteger: "2"\n`;
    const filled = (await packed({ fsh, more })).json('ValueSet-V.json');
    assert.deepEqual([filled.version, filled.publisher, filled.copyright], ['1.2.0', 'Team', 'Own']);
    assert.deepEqual(
      filled.extension.map((one) => one.valueCode ?? one.valueInteger),
      ['pc', 2],
    );
    assert.deepEqual(Object.keys(filled).slice(-3), ['publisher', 'copyright', 'compose']);
    const off = `${more}parameters:\n  apply-version: false\n  apply-publisher: false\n`;
    const kept = (await packed({ fsh, more: off })).json('ValueSet-V.json');
    assert.deepEqual([kept.version, kept.publisher], ['9', undefined]);
  });

  it('takes predefined JSON and XML, with each digit of a decimal', async () => {
    const differential = { element: [{ id: 'Flag.author', path: 'Flag.author', min: 1 }] };
    const profile = { resourceType: 'StructureDefinition', id: 'f', url: `${BASE}/StructureDefinition/f` };
    const { text, json } = await packed({
      more: 'resources:\n  Patient/ann:\n    exampleBoolean: false\n',
      files: {
        'input/examples/a.json':
          '\ufeff{"resourceType":"Observation","id":"a","valueQuantity":{"value":1.50}}',
        'input/examples/b.xml':
          '<Observation xmlns="http://hl7.org/fhir"><id value="b"/><valueQuantity><value value="2.00"/></valueQuantity></Observation>',
        'input/profiles/any.json': JSON.stringify({
          ...{ ...profile, type: 'Flag', kind: 'resource', derivation: 'constraint' },
          ...{ baseDefinition: `${CORE}/Flag`, differential },
        }),
      },
    });
    assert.match(text('example/Observation-a.json'), /"value":1\.50\}/);
    assert.match(text('example/Observation-b.json'), /"value":2\.00\}/);
    assert.equal(json('StructureDefinition-f.json').snapshot.element.at(-1).min, 1);
    assert.equal(json('Patient-ann.json').id, 'ann');
  });

  it("wraps a logical model's instance in a Binary", async () => {
    const fsh =
      'Logical: Bed\n* ward 1..1 string "Ward"\n\nInstance: b1\nInstanceOf: Bed\n* ward = "Māori"\n';
    const { resourceType, data } = (await packed({ fsh })).json('example/Binary-b1.json');
    assert.deepEqual([resourceType, JSON.parse(Buffer.from(data, 'base64')).ward], ['Binary', 'Māori']);
  });

  it('loads attachments, and names those that it cannot find', async () => {
    const { json, notes } = await packed({
      more: 'publisher:\n  name: Team\nparameters:\n  path-binary: input/cql\n',
      fsh: 'Instance: l\nInstanceOf: Library\nUsage: #definition\n* status = #draft\n* type.text = "Logic"\n* content[0].id = "ig-loader-a.cql"\n* content[1].id = "ig-loader-b.cql"\n',
      files: { 'input/cql/a.cql': 'library A' },
    });
    assert.deepEqual(json('Library-l.json').content, [
      { contentType: 'text/cql', data: btoa('library A') },
      { id: 'ig-loader-b.cql' },
    ]);
    assert.match(notes.join(), /^Library\/l lacks the content of b\.cql/);
  });

  it('names the version that "latest" meant, and keeps two versions apart', async () => {
    const cached = (version) => packageFiles('demo.base', version, `.fhir/packages/demo.base#${version}/`);
    const home = folder({ ...cached('1.0.0'), ...cached('2.0.0') });
    const more = 'FSHOnly: true\ndependencies:\n  demo.base: latest\n  old@npm:demo.base: 1.0.0\n';
    const { dependencies } = (await packed({ more, home })).json('package.json');
    assert.deepEqual(
      [dependencies['demo.base'], dependencies['demo.base-1.0.0@npm:demo.base']],
      ['2.0.0', '1.0.0'],
    );
  });

  it('gives the same bytes for the same resources, whatever their order and line ends', async () => {
    const { tarball } = await packed({ more: 'FSHOnly: true\n' });
    const fsh = FSH.split('\n\n').reverse().join('\n\n').replaceAll('\n', '\r\n');
    assert.deepEqual((await packed({ more: 'FSHOnly: true\n', fsh })).tarball, tarball);
    assert.deepEqual([...tarball.subarray(4, 8)], [0, 0, 0, 0]);
  });

  it('is refused, with the reason', async () => {
    const refuses = (options, reason) => assert.rejects(packed(options), reason);
    await refuses({ fsh: `${FSH}* nmae = 1\n` }, /has 1 error at input\/fsh\/a\.fsh:8/);
    await refuses(
      { more: 'FSHOnly: true\ndependencies:\n  demo.gone: 1.0.0\n' },
      /demo\.gone#1\.0\.0 could not/,
    );
    await refuses({ config: `canonical: ${BASE}\nfhirVersion: 4.0.1\nFSHOnly: true\n` }, /needs a name/);
    await refuses({ config: CONFIG.replace('version: 1.2.0\n', '') }, /needs a version/);
    await refuses({ more: 'packageId: ../ward\n' }, /cannot name a package/);
    const twin = '{"resourceType":"Patient","id":"bo"}';
    await refuses(
      { files: { 'input/examples/a.json': twin, 'input/resources/b.json': twin } },
      /Patient\/bo is both in input\/\S+ and in input\//,
    );
    await refuses({ files: flagProfile(`${BASE}/gone`) }, /f has no snapshot/);
  });

  it('names a rule that the snapshot lacks', async () => {
    const { notes } = await packed({ files: flagProfile(`${CORE}/Flag`) });
    assert.match(notes.join(), /snapshot of f lacks .* no element Flag\.hue/);
  });
});
