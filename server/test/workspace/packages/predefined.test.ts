import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { nodeHost } from '../../../src/hosts/node/host';
import { NodeFiles } from '../../../src/hosts/node/files';
import { uriOf } from '../../../src/hosts/node/paths';
import { loadLibrary } from '../../../src/workspace/library';
import { predefinedFolders } from '../../../src/workspace/predefined/folders';
import { PredefinedScanner } from '../../../src/workspace/predefined/load';
import { configurationOf, profile, R4, temporaryFolder, writeFiles } from './fixtures';

describe('predefined resources', () => {
  const project = temporaryFolder();
  const configuration = configurationOf(`${R4}parameters:\n  path-resource:\n    - more/*\n    - one.json\n`);
  const disk = new NodeFiles();
  let scanner;
  beforeEach(() => (scanner = new PredefinedScanner(disk, uriOf(project.path), nodeHost().packages.builtIn)));
  function load(files = {}) {
    writeFiles(project.path, files);
    const { library, problems } = loadLibrary(configuration, scanner.load(configuration), {
      store: nodeHost({ home: project.path }).packages,
    });
    return { predefined: library.packages[0], problems };
  }

  it('come from the usual folders and path-resource, at any depth', () => {
    writeFiles(project.path, { 'input/profiles/deep/a.json': profile('A') });
    fs.symlinkSync(project.path, path.join(project.path, 'input/profiles/loop'), 'junction');
    const { predefined, problems } = load({
      'more/x/y/b.JSON': Buffer.from(`\ufeff${JSON.stringify(profile('B'))}`, 'utf16le'),
      'one.json': profile('C'),
      'input/pagecontent/d.json': profile('D'),
      'input/examples/logical.json': { id: 'no-type' },
      'input/examples/document.xml': '<ClinicalDocument><id root="1"/></ClinicalDocument>',
    });
    assert.deepEqual(
      predefined
        .entries('profile')
        .map(({ name }) => name)
        .sort(),
      ['A', 'B', 'C'],
    );
    assert.deepEqual(
      predefined.entries('instance').map(({ id }) => id),
      ['no-type'],
    );
    assert.deepEqual([predefined.role, problems], ['predefined', []]);
    assert.ok(
      predefinedFolders(disk, configuration, uriOf(project.path), nodeHost().packages.builtIn).includes(
        uriOf(path.join(project.path, 'more')),
      ),
    );
  });

  it('are read from XML as they would be from JSON', () => {
    const { predefined } = load({
      'input/examples/p.xml':
        '<Patient xmlns="http://hl7.org/fhir"><id value="p"/><name><family value="F"/></name></Patient>',
      'input/resources/a.xml': `<?xml version="1.0"?><!-- note -->
        <StructureDefinition xmlns="http://hl7.org/fhir">
          <text><div xmlns="http://www.w3.org/1999/xhtml"><div>&nbsp;</div></div></text>
          <extension url="http://e"><valueInteger value="3"/></extension>
          <name value="A"/><title value="R &amp; D&#xA;"/><abstract value="false"/><version value="1.0"/>
          <differential><element id="Observation.code">
            <path value="Observation.code"/><min value="1"/><max value="1"/>
            <type><code value="CodeableConcept"/></type>
            <patternCodeableConcept><coding><code value="007"/></coding></patternCodeableConcept>
          </element></differential>
        </StructureDefinition>`,
      'input/vocabulary/c.xml':
        '<CodeSystem><id value="c"/><concept><code value="a"/><concept><code value="b"/></concept></concept></CodeSystem>',
    });
    const element = {
      id: 'Observation.code',
      path: 'Observation.code',
      min: 1,
      max: '1',
      type: [{ code: 'CodeableConcept' }],
      patternCodeableConcept: { coding: [{ code: '007' }] },
    };
    assert.deepEqual(predefined.find('A')[0].read(), {
      resourceType: 'StructureDefinition',
      text: { div: '<div xmlns="http://www.w3.org/1999/xhtml"><div>&nbsp;</div></div>' },
      extension: [{ url: 'http://e', valueInteger: 3 }],
      name: 'A',
      title: 'R & D\n',
      abstract: false,
      version: '1.0',
      differential: { element: [element] },
    });
    assert.deepEqual(predefined.find('c')[0].read(), {
      resourceType: 'CodeSystem',
      id: 'c',
      concept: [{ code: 'a', concept: [{ code: 'b' }] }],
    });
    assert.equal(predefined.find('p')[0].resourceType, 'Patient');
  });

  it('are read whole where they are no definitions', () => {
    const patient = {
      resourceType: 'Patient',
      id: 'p',
      contained: [{ resourceType: 'Organization', id: 'o', active: true }],
      name: [{ given: ['A', null], _given: [null, { extension: [{ url: 'http://e', valueCode: 'c' }] }] }],
    };
    const { predefined } = load({
      'input/examples/j.json': JSON.stringify({ ...patient, id: 'j' }),
      'input/examples/p.xml': `<Patient xmlns="http://hl7.org/fhir"><id value="p"/>
        <contained><Organization><id value="o"/><active value="true"/></Organization></contained>
        <name><given value="A"/><given><extension url="http://e"><valueCode value="c"/></extension></given></name>
      </Patient>`,
    });
    assert.equal(JSON.stringify(predefined.find('p')[0].readWhole()), JSON.stringify(patient));
    assert.deepEqual(predefined.find('j')[0].readWhole(), { ...patient, id: 'j' });
  });

  it('stay the same package until a file changes', () => {
    const { predefined } = load({ 'input/resources/a.json': profile('A') });
    assert.equal(load().predefined, predefined);
    const changed = load({ 'input/resources/a.json': profile('Another') }).predefined;
    assert.deepEqual([changed.find('A').length, changed.find('Another').length], [0, 1]);
  });
});
