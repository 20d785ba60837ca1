import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findTool, SUSHI } from '../src/tools/find';
import { fshToJson } from '../src/tools/sushi';

describe("the user's SUSHI", () => {
  let folder, log;
  beforeEach(() => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'fsh tools & $x-'));
    log = [];
  });
  afterEach(() => fs.rmSync(folder, { recursive: true }));

  function write(name, text = '') {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode: 0o755 });
    return file;
  }

  /** A job whose tool is this script, with `input`, `read` and `save` at hand. */
  function job(script, signal = new AbortController().signal) {
    const prelude = `
      const fs = require('fs'), path = require('path'), args = process.argv.slice(2);
      const input = args[1];
      const read = (name) => fs.readFileSync(path.join(input, name), 'utf8');
      function save(name, text) {
        const file = path.join(args[args.indexOf('--out') + 1], name);
        fs.mkdirSync(path.dirname(file), { recursive: true });
        fs.writeFileSync(file, text);
      }`;
    const program = { file: process.execPath, args: [write('tool.cjs', prelude + script)] };
    return { program, signal, log: (line) => log.push(line) };
  }

  const item = { name: 'A', kind: 'Profile', id: 'a', resourceType: 'StructureDefinition' };
  const lone = { text: 'Profile: A', fhirVersion: '5.0.0' };

  it("prefers the project's copy to the one on the PATH", () => {
    const global = write('bin/sushi');
    const machine = { isWindows: false, searchPath: path.dirname(global) };
    assert.equal(findTool(SUSHI, [folder], machine).file, global);
    const local = write('node_modules/.bin/sushi');
    assert.equal(findTool(SUSHI, [folder], machine).file, local);
  });

  it('starts the script behind a Windows shim with Node', () => {
    write(
      'npm/sushi.cmd',
      '"%dp0%\\node.exe"\r\n"%_prog%"  "%dp0%\\node_modules\\fsh-sushi\\dist\\app.js" %*',
    );
    const script = write('npm/node_modules/fsh-sushi/dist/app.js');
    const node = write('nodejs/node.exe');
    const searchPath = ['npm', 'nodejs'].map((name) => path.join(folder, name)).join(path.delimiter);
    assert.deepEqual(findTool(SUSHI, [], { isWindows: true, searchPath }), { file: node, args: [script] });
  });

  describe('on Windows', () => {
    const NPM_SHIM = '"%_prog%"  "%dp0%\\node_modules\\fsh-sushi\\dist\\app.js" %*';
    const findOn = (...names) => {
      const searchPath = names.map((name) => `"${path.join(folder, name)}"`).join(path.delimiter);
      return findTool(SUSHI, [], { isWindows: true, searchPath });
    };

    it("follows Yarn's shim to the package's own", () => {
      write('Yarn/bin/sushi.cmd', '@"%~dp0\\..\\Data\\global\\node_modules\\.bin\\sushi.cmd"   %*\r\n');
      write(
        'Yarn/Data/global/node_modules/.bin/sushi.cmd',
        '@IF EXIST "%~dp0\\node.exe" (\r\n  "%~dp0\\node.exe"  "%~dp0\\..\\fsh-sushi\\dist\\app.js" %*\r\n)',
      );
      const script = write('Yarn/Data/global/node_modules/fsh-sushi/dist/app.js');
      const node = write('nodejs/node.exe');
      assert.deepEqual(findOn('Yarn/bin', 'nodejs'), { file: node, args: [script] });
    });

    it("looks behind Volta's shim, and asks Volta only where that fails", () => {
      write('Volta/bin/sushi.cmd', '@echo off\nvolta run %~n0 %*\n');
      const volta = write('programs/volta.exe');
      write('programs/node.exe');
      assert.deepEqual(findOn('Volta/bin', 'programs'), { file: volta, args: ['run', 'sushi'] });
      write('Volta/tools/image/packages/fsh-sushi/sushi.cmd', NPM_SHIM);
      write('Volta/tools/user/bins/sushi.json', '{ "platform": { "node": "22.1.0" } }');
      const script = write('Volta/tools/image/packages/fsh-sushi/node_modules/fsh-sushi/dist/app.js');
      const node = write('Volta/tools/image/node/22.1.0/node.exe');
      assert.deepEqual(findOn('Volta/bin', 'programs'), { file: node, args: [script] });
    });

    it('gives up on a shim that starts itself', () => {
      write('bin/sushi.cmd', '@"%~dp0\\sushi.cmd" %*');
      assert.throws(() => findOn('bin'), /was not found/);
    });
  });

  it('says how to install a missing tool', () => {
    assert.throws(
      () => findTool(SUSHI, [folder], { isWindows: false, searchPath: '' }),
      /npm install -g fsh-sushi/,
    );
  });

  it('converts unsaved text, and leaves the guide as it was', async () => {
    const root = path.join(folder, 'guide');
    const file = write('guide/input/fsh/deep/a.fsh', 'saved');
    write('guide/input/resources/b.json', ' predefined');
    const before = fs.readdirSync(root, { recursive: true });
    const sushi = job(`
      save('fsh-generated/data/fsh-index.json', '[{"fshName":"A","fshType":"Profile","outputFile":"x.json"}]');
      save('fsh-generated/resources/x.json', read('input/fsh/deep/a.fsh') + read('input/resources/b.json'));
      console.log('\\x1b[41merror\\x1b[0m Wrong\\n  File: ' + path.join(input, 'input/fsh/deep/a.fsh'));`);
    const result = await fshToJson(sushi, { root, unsaved: new Map([[file, 'unsaved']]) }, item);
    assert.deepEqual(result, { text: 'unsaved predefined', errors: ['Wrong'] });
    assert.deepEqual(log, ['error Wrong', `  File: ${file}`]);
    assert.deepEqual(fs.readdirSync(root, { recursive: true }), before);
    assert.equal(fs.readFileSync(file, 'utf8'), 'saved');
  });

  it('gives a lone file a configuration, and finds output that has no index', async () => {
    const sushi = job(
      `save('fsh-generated/resources/StructureDefinition-a.json', read('sushi-config.yaml'));`,
    );
    assert.equal(JSON.parse((await fshToJson(sushi, lone, item)).text).fhirVersion, '5.0.0');
  });

  it('reports a tool that dies in silence', async () => {
    const result = await fshToJson(job('process.exit(3);'), lone, item);
    assert.deepEqual(result, { text: undefined, errors: ['The program stopped with exit code 3.'] });
  });

  it('cancels a run and removes its scratch folder', async () => {
    const abort = new AbortController();
    const sushi = job('console.log(input); setInterval(() => {}, 1000);', abort.signal);
    const cancel = (line) => log.push(line) && abort.abort();
    await assert.rejects(fshToJson({ ...sushi, log: cancel }, lone, item), { name: 'AbortError' });
    assert.equal(fs.existsSync(log[0]), false);
  });
});
