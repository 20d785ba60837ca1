// Checks a guide, then opens it in VS Code with the extension.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { build, CLI, findOnPath, main, ROOT, run } from './toolchain.mjs';

const COULD_NOT_CHECK = 2;

function openInCode(guide) {
  const isWindows = process.platform === 'win32';
  const code = findOnPath(isWindows ? 'code.cmd' : 'code');
  if (!code)
    return console.log('To open the guide with the extension, put VS Code\'s "code" command on the PATH.');
  const args = ['--new-window', `--extensionDevelopmentPath=${ROOT}`, guide];
  // Only a shell starts a batch file. No Windows path holds a quote.
  if (isWindows) run([code, ...args].map((word) => `"${word}"`).join(' '), [], { shell: true });
  else run(code, args);
}

await main(() => {
  // npm runs scripts in the package's folder, and notes where the user stood.
  const [given] = process.argv.slice(2);
  const guide = given ? path.resolve(process.env.INIT_CWD ?? '.', given) : path.join(ROOT, 'example');
  build();
  const { status } = spawnSync(process.execPath, [CLI, 'check', guide], { stdio: 'inherit' });
  process.exitCode = status ?? COULD_NOT_CHECK;
  if (process.exitCode !== COULD_NOT_CHECK) openInCode(guide);
});
