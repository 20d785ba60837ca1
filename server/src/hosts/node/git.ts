// Reads a revision from git's object store. No shell is started, and the work tree and the index are not touched.
import { execFile } from 'node:child_process';
import { UserError } from '../../workspace/files/user-error';
import type { Revision } from '../../workspace/io/revisions';
import { pathOf } from './paths';

const MOST_BYTES = 1024 ** 3;
const PATIENCE_MS = 120_000;
const TREE_ENTRY = /^(\d+) \w+ (\w+) +(\S+)\t([^]+)$/;
const FILE_MODE = /^100/;
/** A git hook sets these for its own repository, which need not be the guide's. */
const NO_REPOSITORY = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

function git(cwd: string, args: readonly string[], input = ''): Promise<Buffer> {
  const env = { ...process.env, ...NO_REPOSITORY, GIT_TERMINAL_PROMPT: '0' };
  const options = { cwd, env, encoding: 'buffer', maxBuffer: 2 * MOST_BYTES, timeout: PATIENCE_MS } as const;
  return new Promise((resolve, reject) => {
    const child = execFile('git', args, options, (error, output, complaint) => {
      if (!error) return resolve(output);
      const [reason] = String(complaint)
        .replace(/^(fatal|error): /, '')
        .split('\n');
      const silence = error.killed ? 'git did not answer in time' : 'there is no such tag, branch or commit';
      reject(
        new Error(
          error.code === 'ENOENT' ? 'git is not installed, or is not on the PATH' : reason || silence,
        ),
      );
    });
    // A git that ends early says why by its status.
    child.stdin?.on('error', () => undefined).end(input);
  });
}

async function read(cwd: string, ref: string, isWanted: (path: string) => boolean): Promise<Revision> {
  if (!/^[^-^\p{Cc}][^\p{Cc}:]*$/u.test(ref))
    throw new Error('that is no name of a tag, a branch or a commit');
  const commit = String(await git(cwd, ['rev-parse', '--verify', '--quiet', `${ref}^{commit}`])).trim();
  const entries = String(await git(cwd, ['ls-tree', '-r', '-z', '--long', commit]))
    .split('\0')
    .flatMap((line) => {
      const [, mode, id, size, path] = TREE_ENTRY.exec(line) ?? [];
      return path ? { isFile: FILE_MODE.test(mode), id, size: Number(size), path } : [];
    });
  const wanted = entries.filter(({ isFile, path }) => isFile && isWanted(path));
  if (wanted.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES)
    throw new Error('its sources are larger than 1 GB');
  const output = await git(cwd, ['cat-file', '--batch'], wanted.map(({ id }) => `${id}\n`).join(''));
  const files = new Map<string, Uint8Array>();
  let at = 0;
  for (const { id, size, path } of wanted) {
    const header = `${id} blob ${size}\n`;
    if (output.toString('latin1', at, (at += header.length)) !== header)
      throw new Error(`the repository lacks ${path}`);
    files.set(path, output.subarray(at, at + size));
    at += size + 1;
  }
  return { files, unread: entries.filter(({ isFile }) => !isFile).map(({ path }) => path) };
}

export async function readRevision(
  folder: string,
  ref: string,
  isWanted: (path: string) => boolean,
): Promise<Revision> {
  try {
    return await read(pathOf(folder), ref, isWanted);
  } catch (error) {
    throw new UserError(`git:${ref} cannot be read: ${(error as Error).message.replace(/\.$/, '')}.`);
  }
}
