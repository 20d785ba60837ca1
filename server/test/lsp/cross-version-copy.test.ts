import assert from 'node:assert/strict';
import { once } from 'node:events';
import http from 'node:http';
import { create } from 'tar';
import { PULLING } from './editor';
import {
  A,
  applied,
  at,
  cleanUpAfterEach,
  codes,
  CONFIG,
  config,
  edit,
  eventually,
  folder,
  guide,
  profileJson,
} from './fixture';

const START = 'http://hl7.org/fhir/3.0/StructureDefinition/extension-';
const URL = `${START}Patient.animal`;
const ID = 'hl7.fhir.uv.xver-r3.r4';
const LINE = `* extension contains ${START}`;
const TEXT = `Profile: P\nParent: Patient\n${LINE}`;

function packageWith(name, files, dependencies = {}) {
  return { 'package/package.json': JSON.stringify({ name, version: '1.0.0', dependencies }), ...files };
}

const COPY = packageWith(ID, {
  'package/animal.json': profileJson('Animal', {
    ...{ url: URL, kind: 'complex-type', type: 'Extension', differential: { element: [] } },
    baseDefinition: 'http://hl7.org/fhir/StructureDefinition/Extension',
    context: [{ type: 'element', expression: 'Patient' }],
  }),
});

async function offers(editor) {
  const { items } = await editor.ask('completion', A, at(2, LINE.length));
  return items.filter(({ textEdit }) => textEdit.newText.startsWith(START));
}

describe('packages that the guide does not declare', () => {
  let server;
  cleanUpAfterEach();
  afterEach(() => {
    server?.closeAllConnections();
    server?.close();
    server = undefined;
  });

  /** An npm registry with version 1.0.0 of each package. */
  async function registryOf(packages) {
    const asked = new Set();
    server = http.createServer((request, response) => {
      const [, name, rest] = request.url.split('/');
      asked.add(name);
      const tarball = `http://${request.headers.host}/${name}/1.0.0`;
      const manifest = { 'dist-tags': { latest: '1.0.0' }, versions: { '1.0.0': { dist: { tarball } } } };
      if (!packages[name]) response.writeHead(404).end();
      else if (rest) create({ cwd: folder(packages[name]), gzip: true }, ['package']).pipe(response);
      else response.setHeader('content-type', 'application/json').end(JSON.stringify(manifest));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return {
      asked,
      env: { FSH_OFFLINE: undefined, FPL_REGISTRY: `http://127.0.0.1:${server.address().port}` },
    };
  }

  it('complete cross-version URLs from the cache, and accepting one declares the package', async () => {
    const home = folder(
      Object.fromEntries(
        Object.entries(COPY).map(([name, text]) => [`.fhir/packages/${ID}#1.0.0/${name}`, text]),
      ),
    );
    const capabilities = { ...PULLING, workspace: { ...PULLING.workspace, applyEdit: true } };
    const editor = await edit(guide({ [A]: TEXT }), { home, capabilities });
    const [item, ...others] = await offers(editor);
    assert.deepEqual([item.textEdit.newText.split(' ')[0], others], [URL, []]);
    await editor.request('workspace/executeCommand', item.command);
    const [
      {
        edit: { changes },
      },
    ] = editor.sent('workspace/applyEdit');
    assert.ok(applied(config(), changes[editor.uri(CONFIG)]).includes(`${ID}: 1.0.0`));
  });

  it('are downloaded when a cross-version URL is typed, and no others with them', async () => {
    const { asked, env } = await registryOf({ [ID]: COPY });
    const editor = await edit(guide({ [A]: TEXT }), { env });
    assert.deepEqual(await offers(editor), []);
    await eventually(async () => assert.equal((await offers(editor)).length, 1));
    assert.deepEqual(
      [...asked].filter((name: string) => name.includes('xver')),
      [ID],
    );
  });

  it('are downloaded at any depth where a dependency needs them', async () => {
    const { env } = await registryOf({
      top: packageWith('top', {}, { mid: '1.0.0' }),
      mid: packageWith('mid', {}, { top: '1.0.0', base: '1.0.0', absent: '1.0.0' }),
      base: packageWith('base', { 'package/deep.json': profileJson('Deep') }),
    });
    const claim = '* meta.profile = "http://example.org/other/StructureDefinition/deep"';
    const files = {
      [CONFIG]: config('4.0.1', 'top: 1.0.0'),
      [A]: `Instance: i\nInstanceOf: Patient\n${claim}\n`,
    };
    const editor = await edit(guide(files), { env });
    await eventually(async () => {
      const [hint] = await editor.pull(CONFIG);
      assert.match(hint.message, /Could not be downloaded: absent#1\.0\.0\.$/);
      const { items } = await editor.ask('diagnostic', A, { identifier: 'validation' });
      assert.ok(codes(items).includes('incomplete-instance'));
    });
  });
});
