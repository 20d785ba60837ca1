import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { FetchedData } from '../../src/hosts/web/data-source';
import type { Database, Stored } from '../../src/hosts/web/storage';
import { STORED_HOME, StoredFiles } from '../../src/hosts/web/stored-files';
import { MemoryFiles } from '../../src/hosts/memory/files';
import { memoryHost } from '../../src/hosts/memory/host';
import { NODE_ZLIB } from '../../src/hosts/node/zlib';
import { BuiltInPackages } from '../../src/workspace/packages/built-in';
import { Service } from '../../src/workspace/service';

const DATA = path.join(__dirname, '../../../dist/data');
const PACKAGE = `${STORED_HOME}packages/a.b`;

/** Node reads a `Blob` only asynchronously, so each is read when it is stored. */
class FakeBrowser implements Database {
  readonly records = new Map<string, Stored>();
  readonly troubles: (string | undefined)[] = [];
  isFull = false;
  readCount = 0;

  all = async () => [...this.records];
  delete = async (uri: string) => void this.records.delete(uri);
  clear = async () => this.records.clear();

  async set(uri: string, stored: Stored) {
    if (this.isFull) throw new DOMException('', 'QuotaExceededError');
    const bytes = new Uint8Array(await stored.blob.arrayBuffer());
    Object.assign(stored.blob, { slice: (start, end) => bytes.slice(start, end) });
    this.records.set(uri, stored);
  }

  async visit() {
    const readBlob = (slice) => (this.readCount++, slice);
    const files = new StoredFiles({
      database: this,
      readBlob,
      onTrouble: (cause) => this.troubles.push(cause),
    });
    await files.open();
    return files;
  }
}

function install(files: StoredFiles, texts: Record<string, string>) {
  async function* entries() {
    for (const [name, text] of Object.entries(texts))
      yield { path: `package/${name}`, content: new Blob([text]).stream() };
  }
  return files.install({ cacheFolder: STORED_HOME, folder: PACKAGE, files: entries(), replaces: false });
}

describe("the browser's storage", () => {
  it("gives a package's files on the next visit, in any order and with few reads", async () => {
    const browser = new FakeBrowser();
    const names = Array.from({ length: 400 }, (_, at) => `${at}.json`);
    const texts = Object.fromEntries(
      names.map((name, at) => [name, name.repeat(at === 7 ? 200_000 : at * 3)]),
    );
    await install(await browser.visit(), texts);
    const files = await browser.visit();
    const differs = (name) =>
      new TextDecoder().decode(files.read(`${PACKAGE}/package/${name}`)) !== texts[name];
    assert.deepEqual(names.filter(differs), []);
    assert.ok(browser.readCount < 10, `${browser.readCount} reads`);
    assert.deepEqual(names.toReversed().filter(differs), []);
  });

  it('keeps nothing of a package while it is full, and says when that is over', async () => {
    const browser = Object.assign(new FakeBrowser(), { isFull: true });
    const files = await browser.visit();
    await assert.rejects(install(files, { 'a.json': '{}' }), /storage is full/);
    assert.equal(files.stat(PACKAGE), undefined);
    browser.isFull = false;
    await install(files, { 'a.json': '{}' });
    assert.deepEqual(browser.troubles, ["the browser's storage is full", undefined]);
  });
});

describe('an R4 guide whose definitions are fetched', () => {
  const ROOT = 'memory://guide/';
  const FILE = `${ROOT}input/fsh/a.fsh`;

  async function open(rule: string) {
    const fetched: string[] = [];
    const names = fs.readdirSync(DATA);
    const data = new FetchedData({
      files: new MemoryFiles(),
      folder: 'memory://data/',
      version: {
        stamp: '1',
        sizes: Object.fromEntries(names.map((name) => [name, fs.statSync(path.join(DATA, name)).size])),
      },
      elementNames: JSON.parse(fs.readFileSync(path.join(DATA, 'element-names.json'), 'utf8')),
      fetch: (name) => (fetched.push(name), fs.promises.readFile(path.join(DATA, name))),
      onTrouble: assert.fail,
    });
    const host = memoryHost({ zlib: NODE_ZLIB, packages: new BuiltInPackages(data, NODE_ZLIB) });
    host.files.put(
      `${ROOT}sushi-config.yaml`,
      'canonical: http://example.org\nfhirVersion: 4.0.1\nFSHOnly: true\n',
    );
    host.files.put(FILE, `Profile: Pulse\nParent: Observation\n${rule}\n`);
    const { workspace } = new Service({ host, onFault: assert.ifError, onIndexed: () => undefined });
    workspace.setFolders([ROOT]);
    const guide = workspace.guideOf(FILE)!;
    await guide.indexing;
    const message = () =>
      guide
        .diagnostics(FILE)
        .map((each) => each.message)
        .join();
    return { guide, fetched, message };
  }

  it('fetches no other release for a misspelt element', async () => {
    const { fetched, message } = await open('* staus MS');
    assert.match(message(), /Did you mean "status"/);
    assert.deepEqual(fetched.sort(), ['r4-automatic.bin', 'r4-core.bin']);
  });

  it("shows an error for R5's element at once, and names R5 when that has come", async () => {
    const { guide, fetched, message } = await open('* triggeredBy MS');
    assert.equal(message(), 'Observation has no element "triggeredBy".');
    assert.deepEqual([guide.setup.awaitsDefinitions, fetched.includes('r5-core.bin')], [false, true]);
    await guide.setup.wantRelease('r5');
    assert.match(message(), /R5/);
  });
});
