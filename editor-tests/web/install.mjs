// VS Code for the Web cannot be downloaded in CI, so it is taken out of conda-forge's build of code-server.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { findOnPath, install, ROOT, run } from '../../scripts/toolchain.mjs';
import { TESTS } from '../support/install-code-server.mjs';

const CODE_SERVER = 'code-server=4.114.0';
export const WEB_TESTS = path.join(TESTS, 'web');
export const BUILDS = path.join(ROOT, '.vscode-test', 'web');

/** Gives the commit of the build. */
export function installWebEditor() {
  install(TESTS);
  install(WEB_TESTS);
  const [prefix, note] = ['code-server', 'commit'].map((name) => path.join(BUILDS, name));
  if (fs.existsSync(note)) return fs.readFileSync(note, 'utf8');
  if (!findOnPath('micromamba')) throw new Error('The web tests need micromamba on the PATH.');
  fs.rmSync(BUILDS, { recursive: true, force: true });
  run('micromamba', ['create', '--yes', '--quiet', '--prefix', prefix, '-c', 'conda-forge', CODE_SERVER]);
  const layOut = [path.join(ROOT, '../shared/tools/web-build.sh'), prefix, BUILDS];
  const commit = run('bash', layOut, { stdio: ['ignore', 'pipe', 2] }).trim();
  fs.writeFileSync(note, commit);
  return commit;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) installWebEditor();
