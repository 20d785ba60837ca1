import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { CLI, environment } from '../lsp/editor';
import { folder } from '../lsp/fixture';

/** Runs the built command in a folder, offline and with an empty home unless told otherwise. */
export async function run(cwd, args, { home = folder(), env = {} } = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd, env: environment(home, env) });
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { status, stdout, stderr };
}
