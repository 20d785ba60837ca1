import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import type { Program } from './find';

/** One use of a tool. */
export interface Job {
  readonly program: Program;
  readonly signal: AbortSignal;
  readonly log: (line: string) => void;
}

export interface Conversion {
  /** Absent when the tool wrote nothing for the input. */
  readonly text?: string;
  /** The first line of each error that the tool reported. */
  readonly errors: readonly string[];
}

/** Runs the tool to its end, and logs its lines as it would print them on a terminal. */
export async function runInColour(
  { program, signal, log }: Job,
  args: readonly string[],
  cwd: string,
): Promise<ChildProcess> {
  signal.throwIfAborted();
  const child = spawn(program.file, [...program.args, ...args], {
    cwd,
    signal,
    env: { FORCE_COLOR: process.env.NO_COLOR ? undefined : '1', ...process.env },
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  for (const input of [child.stdout, child.stderr]) createInterface({ input }).on('line', log);
  await once(child, 'close');
  return child;
}

/** Runs the tool to its end, and gives the errors that it printed. */
export async function run(job: Job, args: readonly string[], cwd: string): Promise<string[]> {
  const errors: string[] = [];
  const log = (coloured: string): void => {
    const line = stripVTControlCharacters(coloured);
    job.log(line);
    if (line.startsWith('error ')) errors.push(line.slice('error '.length));
  };
  const { exitCode, signalCode } = await runInColour({ ...job, log }, args, cwd);
  return exitCode === 0 || errors.length
    ? errors
    : [`The program stopped with ${signalCode ?? `exit code ${exitCode}`}.`];
}

export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'fsh-convert-'));
  try {
    return await work(folder);
  } finally {
    await fs.rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

export const readIfPresent = (file: string): Promise<string | undefined> =>
  fs.readFile(file, 'utf8').catch(() => undefined);
