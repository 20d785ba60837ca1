// Builds, runs one suite, and ends with the line "N passed, N failed" whatever happens.
// Other arguments go to mocha. Test files among them are run in place of the whole suite.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { build, main, readJson, ROOT } from './toolchain.mjs';

const SUITES = {
  unit: ['server/test/**/*.test.ts', 'client/test/**/*.test.ts', 'grammar-tests/*.test.mjs'],
  editor: ['editor-tests/vscode*.test.mjs'],
  web: ['editor-tests/web*.test.mjs'],
  install: ['editor-tests/install.test.mjs'],
  nodes: ['editor-tests/nodes.test.mjs'],
  neovim: ['editor-tests/neovim.test.mjs'],
};

const [suite, ...options] = process.argv.slice(2);
const files = options.some((option) => /\.test\.(ts|mjs)$/.test(option)) ? [] : SUITES[suite];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'fsh-test-'));
const counts = path.join(scratch, 'counts.json');

await main(() => {
  build();
  const reporter = ['--reporter', './scripts/test-reporter.cjs', '--reporter-option', `counts=${counts}`];
  const mocha = ['node_modules/mocha/bin/mocha.js', '--exit', ...reporter, ...options, ...files];
  process.exitCode = spawnSync(process.execPath, mocha, { cwd: ROOT, stdio: 'inherit' }).status === 0 ? 0 : 1;
});

const { passes = 0, failures = 0 } = fs.existsSync(counts) ? readJson(counts) : {};
fs.rmSync(scratch, { recursive: true });
// A failed build, or a test file that does not load, counts as one failure.
console.log(`${passes} passed, ${failures || process.exitCode} failed`);
