// What the npm scripts share. It imports no library, since it runs before any is installed.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = path.dirname(path.dirname(fileURLToPath(import.meta.url)));
export const CLI = path.join(ROOT, 'dist', 'cli.js');
export const readJson = (...parts) => JSON.parse(fs.readFileSync(path.join(...parts), 'utf8'));
export const manifest = readJson(ROOT, 'package.json');

/** Runs a program to its end, and throws if it fails. Its output goes to stderr, as progress. */
export function run(program, args, options = {}) {
  const { status, error, stdout } = spawnSync(program, args, {
    cwd: ROOT,
    stdio: ['ignore', 2, 2],
    encoding: 'utf8',
    ...options,
  });
  if (status !== 0)
    throw new Error(`${[program, ...args].join(' ')} failed: ${error?.message ?? `exit code ${status}`}`);
  return stdout;
}

export function npm(args, options) {
  // On Windows, npm is a batch file, which only a shell can start.
  const script = process.env.npm_execpath;
  return script?.endsWith('npm-cli.js')
    ? run(process.execPath, [script, ...args], options)
    : run('npm', args, options);
}

/** Installs a package's tools unless they are all there, and says whether it did. */
export function install(folder = ROOT) {
  const isInstalled = ([name, version]) => {
    const file = path.join(folder, 'node_modules', name, 'package.json');
    return fs.existsSync(file) && readJson(file).version === version;
  };
  if (Object.entries(readJson(folder, 'package.json').devDependencies).every(isInstalled)) return false;
  // The npm that runs this script hands down its own flags, such as --global when it installs from a git URL.
  const here = ['--global=false', '--location=project', '--dry-run=false', '--prefix', folder];
  npm(['ci', '--ignore-scripts', '--include=dev', ...here], { cwd: folder });
  return true;
}

export function build() {
  install();
  npm(['run', '--silent', '--global=false', '--location=project', 'build']);
}

export function findOnPath(...names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(fs.existsSync);
}

/** Runs a script's work, and reports a failure as one line. */
export async function main(work) {
  try {
    await work();
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
