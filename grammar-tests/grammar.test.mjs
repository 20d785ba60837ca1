import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { readJson, ROOT } from '../scripts/toolchain.mjs';

const FOLDER = path.join(ROOT, 'grammar-tests');
const TOOL = path.join(ROOT, 'node_modules/vscode-tmgrammar-test/dist/unit.js');

describe('the TextMate grammars', () => {
  for (const file of fs.readdirSync(FOLDER).filter((name) => /\.(fsh|md)$/.test(name))) {
    it(`give the scopes that ${file} asserts`, () => {
      const args = [TOOL, '--grammar', 'grammar-tests/markdown-host.json', `grammar-tests/${file}`];
      const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
      assert.equal(status, 0, stdout + stderr);
    });
  }
});

describe('the language configuration', () => {
  it('keeps hyphens and the $ of an alias in a word, and splits paths', () => {
    const { pattern, flags } = readJson(ROOT, 'language-configuration.json').wordPattern;
    const words = '* extension[us-core-race].größe = $sct#1'.match(new RegExp(pattern, `g${flags}`));
    assert.deepEqual(words, ['extension', 'us-core-race', 'größe', '$sct', '1']);
  });
});
