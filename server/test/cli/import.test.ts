import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import {
  A,
  cleanUpAfterEach,
  CONFIG,
  config,
  folder,
  guide,
  homeWith,
  packageFiles,
  profileJson,
} from '../lsp/fixture';
import { archive } from '../workspace/packages/registry';
import { run } from './run';

const patient = (id, more = {}) => JSON.stringify({ resourceType: 'Patient', id, ...more }, undefined, 2);
const read = (root, name) => fs.readFileSync(path.join(root, name), 'utf8');
const filesIn = (root) =>
  fs
    .readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((name) => fs.statSync(path.join(root, name)).isFile())
    .map((name) => name.replaceAll(path.sep, '/'))
    .sort();
const ANN = 'Instance: ann\nInstanceOf: Patient\nUsage: #example\n* name.family = "Ærø"\n';

describe('import', () => {
  cleanUpAfterEach();

  it('prints the same FSH for a resource however it was saved, and writes nothing', async () => {
    const json = patient('ann', { name: [{ family: 'Ærø' }] });
    const files = {
      'a b#1.json': `\uFEFF${json.replaceAll('\n', '\r\n')}`,
      'wide.json': Buffer.from(`\uFEFF${json}`, 'utf16le'),
      'ann.xml':
        '<?xml version="1.0"?>\n<Patient xmlns="http://hl7.org/fhir"><id value="ann"/><name><family value="Ærø"/></name></Patient>',
    };
    const root = folder(files);
    for (const name of Object.keys(files)) {
      const { status, stdout } = await run(root, ['import', name]);
      assert.deepEqual([status, stdout], [0, ANN], name);
    }
    assert.deepEqual(filesIn(root), Object.keys(files).sort());
  });

  it("makes a guide with a package's configuration, which is formatted and builds", async () => {
    const manifest = {
      name: 'ward.ig',
      version: '2.1.0',
      canonical: 'http://example.org/other',
      fhirVersions: ['4.0.1'],
      dependencies: { 'hl7.fhir.r4.core': '4.0.1', 'example.base': '1.0.0' },
    };
    const example = patient('ann', {
      meta: { profile: ['http://example.org/other/StructureDefinition/core'] },
      name: [{ text: 'Ann' }],
    });
    const root = folder({
      'ward.tgz': archive({
        'package/package.json': JSON.stringify(manifest),
        'package/example/ann.json': example,
      }),
    });
    const home = homeWith('example.base', '1.0.0');
    assert.equal((await run(root, ['import', 'ward.tgz', '--into', 'new'], { home })).status, 0);
    for (const line of [
      'id: ward.ig',
      'canonical: http://example.org/other',
      'version: 2.1.0',
      '  example.base: 1.0.0',
    ])
      assert.ok(read(root, `new/${CONFIG}`).split('\n').includes(line), line);
    assert.match(read(root, 'new/input/fsh/examples/ann.fsh'), /^InstanceOf: Core$/m);
    assert.equal((await run(root, ['format', '--check', 'new'])).status, 0);
    assert.equal((await run(root, ['export', 'new'], { home })).status, 0);
    assert.deepEqual(
      JSON.parse(read(root, 'new/fsh-generated/resources/Patient-ann.json')),
      JSON.parse(example),
    );
  });

  it('takes a package from the cache by its id and version, and names one that is not there', async () => {
    const home = folder(packageFiles('example.base', '1.0.0', '.fhir/packages/example.base#1.0.0/'));
    assert.match((await run(home, ['import', 'example.base#1.0.0'], { home })).stdout, /^Profile: Core$/m);
    const { status, stderr } = await run(home, ['import', 'example.base#2.0.0', '--into', 'new'], { home });
    assert.deepEqual([status, fs.existsSync(path.join(home, 'new'))], [2, false]);
    assert.match(stderr, /example\.base#2\.0\.0 is not in the package cache/);
  });

  it('skips a name or an id that the guide has, and changes no file', async () => {
    const own =
      'Profile: Core\nParent: Patient\nId: mine\n\nInstance: first\nInstanceOf: Patient\n* id = "ann"\n';
    const root = guide({
      [A]: own,
      'in/core.json': profileJson('Core'),
      'in/ann.json': patient('ann'),
      'in/a.json': patient('a'),
    });
    const { status, stderr } = await run(root, ['import', 'in', '--into', '.']);
    assert.equal(status, 1);
    assert.match(stderr, /ann\.json: It is skipped, since first in a\.fsh has the id ann/);
    assert.match(stderr, /core\.json: It is skipped, since the Profile in a\.fsh is named Core/);
    assert.deepEqual([read(root, A), filesIn(path.join(root, 'input/fsh'))], [own, ['a-2.fsh', 'a.fsh']]);
  });

  it('names each bad file with its line and cause, and imports the others', async () => {
    const nested = `{"resourceType":"Patient"${',"extension":[{"url":"a"'.repeat(300)}${'}]'.repeat(300)}}`;
    const bad = {
      'broken.json': ['{\n"resourceType": "Patient",,\n}', /broken\.json:2: This is not valid JSON/],
      'page.xml': ['\n<html/>', /page\.xml:2: This is not a FHIR resource/],
      'list.json': ['[1]', /list\.json:1: This is not a FHIR resource/],
      'empty.json': ['', /empty\.json:1: This file is empty/],
      'typo.json': [patient('b', { nmae: [] }), /typo\.json:4: .*no element "nmae"\. Did you mean "name"\?/],
      'r5.json': [
        '{"resourceType":"Encounter",\n"actualPeriod":{"start":"2020"}}',
        /r5\.json:2: This resource is of FHIR R5/,
      ],
      'stu3.json': [profileJson('Old', { fhirVersion: '3.0.2' }), /stu3\.json:1: .*STU3/],
      'nested.json': [nested, /nested\.json: This is nested more than 200 levels deep/],
      'cut.tgz': [
        archive({ 'package/a.json': patient('c') }).subarray(0, 40),
        /cut\.tgz: This package cannot be read/,
      ],
    };
    const root = guide({
      'ann.json': patient('ann'),
      ...Object.fromEntries(Object.entries(bad).map(([name, [content]]) => [name, content])),
    });
    const { status, stderr } = await run(root, ['import', ...Object.keys(bad), 'ann.json', '--into', '.']);
    for (const [, message] of Object.values(bad)) assert.match(stderr, message as RegExp);
    assert.deepEqual([status, filesIn(path.join(root, 'input'))], [1, ['fsh/examples/ann.fsh']]);
  });

  it("names a parent's missing package, and writes the profile", async () => {
    const baseDefinition = 'http://hl7.org/fhir/us/core/StructureDefinition/us-core-patient';
    const root = guide({ 'child.json': profileJson('Child', { baseDefinition }) });
    const { status, stderr } = await run(root, ['import', 'child.json', '--into', '.']);
    assert.equal(status, 1);
    assert.match(stderr, /Add hl7\.fhir\.us\.core to the dependencies/);
    assert.match(read(root, 'input/fsh/profiles/Child.fsh'), /^\* name 1\.\.$/m);
  });

  it('lets no id choose a path', async () => {
    const ids = ['../../../../up', '..', 'C:\\up', 'CON'];
    const inputs = Object.fromEntries(ids.map((id, at) => [`${at}.json`, patient(id)]));
    const root = folder({ [`a/b/${CONFIG}`]: config(), ...inputs });
    await run(root, ['import', ...Object.keys(inputs), '--into', 'a/b']);
    const written = filesIn(root).filter((name) => !inputs[name] && !name.endsWith(CONFIG));
    assert.equal(written.length, ids.length);
    for (const name of written) assert.match(name, /^a\/b\/input\/fsh\/examples\/(?!CON)[\w.-]+\.fsh$/);
  });

  it('shows the progress of a large import', async () => {
    const root = folder(
      Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`${at}.json`, patient(`p${at}`)])),
    );
    const { status, stderr } = await run(root, ['import', '.']);
    assert.equal(status, 0);
    assert.match(stderr, /50%[^]*100%\n.*Imported 200 resources/);
  });
});
