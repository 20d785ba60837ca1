// code-server's own install script needs more than the npm registry. These steps need no more.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { findOnPath, install, npm, ROOT } from '../../scripts/toolchain.mjs';

export const TESTS = path.join(ROOT, 'editor-tests');
export const CODE_SERVER = path.join(TESTS, 'node_modules/code-server');

export function installCodeServer() {
  install(TESTS);
  const vscode = path.join(CODE_SERVER, 'lib/vscode');
  // The last step makes this link, so it also shows that the others ended well.
  const link = path.join(vscode, 'node_modules/@vscode/ripgrep/bin/rg');
  if (fs.existsSync(link)) return;
  const ripgrep = findOnPath('rg');
  if (!ripgrep) throw new Error('code-server needs ripgrep (rg) on the PATH.');
  const prefix = path.dirname(path.dirname(process.execPath));
  const headers = fs.existsSync(path.join(prefix, 'include/node/node.h')) && { npm_config_nodedir: prefix };
  const env = { ...headers, ...process.env, npm_config_build_from_source: 'true' };
  npm(['rebuild', 'argon2'], { cwd: TESTS, env });
  npm(['install', '--omit=dev', '--ignore-scripts'], { cwd: vscode, env });
  npm(['rebuild', '@vscode/spdlog', 'native-watchdog'], { cwd: vscode, env });
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.rmSync(link, { force: true });
  fs.symlinkSync(ripgrep, link);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) installCodeServer();
