import assert from 'node:assert/strict';
import { Range } from 'vscode-languageserver';
import { run } from '../cli/run';
import { WATCHING } from './editor';
import {
  A,
  B,
  CHILD,
  cleanUpAfterEach,
  codes,
  CONFIG,
  config,
  edit,
  errorLines,
  folder,
  homeWith,
  profileJson,
  write,
} from './fixture';

const R5_ONLY = 'Profile: Triggered\nParent: Observation\n* triggeredBy MS\n';
const URL = 'http://example.org/own/ImplementationGuide/own';
const json = (more = {}) =>
  JSON.stringify(
    { resourceType: 'ImplementationGuide', url: URL, fhirVersion: ['5.0.0'], ...more },
    undefined,
    2,
  );
const XML = `<?xml version="1.0"?><!-- <Bundle> -->
<ImplementationGuide xmlns="http://hl7.org/fhir"><url value="${URL}"/><fhirVersion value="5.0.0"/>
  <dependsOn><packageId value="example.base"/><version value="1.0.0"/></dependsOn>
</ImplementationGuide>`;

describe('a guide with no sushi-config', () => {
  cleanUpAfterEach();
  const check = async (files, options?) => {
    const { stdout, stderr } = await run(
      folder({ [A]: R5_ONLY, ...files }),
      ['check', '--format', 'json'],
      options,
    );
    assert.equal(stderr, '');
    return JSON.parse(stdout).filter(({ severity }) => severity !== 'info');
  };

  it('takes its FHIR version, canonical and resource folders from the resource in input', async () => {
    const definition = { parameter: [{ code: 'path-resource', value: 'more' }] };
    const byUrl = 'Profile: Next\nParent: http://example.org/own/StructureDefinition/Triggered\n';
    const files = {
      'input/ig.json': json({ definition }),
      'input/bundle.json': `{"resourceType":"Bundle","entry":[{"resource":${json()}}]}`,
      'more/core.json': profileJson('Core'),
      [B]: CHILD + byUrl,
    };
    // Core is found. It has no snapshot, and its URL is outside the canonical.
    assert.deepEqual(codes(await check(files)), ['sushi-limitation', 'url-mismatch']);
  });

  it('takes the resource that ig.ini names, in XML too, with its dependencies', async () => {
    const files = {
      'ig.ini': '[other]\r\nig = input/ig.json\r\n[IG]\r\n; ig = old.xml\r\nig = src/my ig.xml # ours\r\n',
      'input/ig.json': json({ fhirVersion: ['4.0.1'] }),
      'src/my ig.xml': XML,
      [B]: `${CHILD}* nmae MS\n`,
    };
    assert.deepEqual(codes(await check(files, { home: homeWith('example.base', '1.0.0') })), [
      'unknown-element',
    ]);
  });

  it('says what is wrong with the resource', async () => {
    assert.deepEqual(codes(await check({ 'input/a.json': json(), 'input/b.json': json() })), [
      'config-ambiguous',
    ]);
    assert.deepEqual(codes(await check({ 'input/a.json': json({ url: undefined }) })), [
      'config-missing-property',
    ]);
    assert.deepEqual(codes(await check({ 'input/a.json': json().slice(0, -1), [A]: '' })), ['config-syntax']);
    const old = json({ fhirVersion: ['3.0.2'] });
    assert.deepEqual(codes(await check({ 'input/a.json': old, [A]: '' })), ['config-fhir-version']);
  });

  it('marks a missing dependency where the resource names it', async () => {
    const editor = await edit(folder({ 'input/ig.xml': XML, [A]: R5_ONLY }));
    const [{ code, range }] = await editor.pull('input/ig.xml');
    assert.deepEqual([code, range], ['dependency-missing', Range.create(2, 31, 2, 43)]);
  });

  it('follows the resource, ig.ini and a sushi-config that comes later', async () => {
    const editor = await edit(folder({ 'input/ig.json': json(), [A]: R5_ONLY }), { capabilities: WATCHING });
    const after = async (files) => {
      write(editor.root, files);
      editor.changedOnDisk(...Object.keys(files));
      return errorLines(await editor.pull(A));
    };
    assert.deepEqual(await editor.pull(A), []);
    assert.deepEqual(await after({ 'input/ig.json': json({ fhirVersion: ['4.0.1'] }) }), [2]);
    assert.deepEqual(await after({ 'ig.ini': '[IG]\nig = "own.json"\n', 'own.json': json() }), []);
    assert.deepEqual(await after({ [CONFIG]: config('4.0.1') }), [2]);
  });
});
