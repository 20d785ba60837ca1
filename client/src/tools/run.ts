import { spawn } from 'node:child_process';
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

/** Runs the tool to its end, and gives the errors that it printed. */
export async function run(
  { program, signal, log }: Job,
  args: readonly string[],
  cwd: string,
): Promise<string[]> {
  signal.throwIfAborted();
  const child = spawn(program.file, [...program.args, ...args], {
    cwd,
    signal,
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  const errors: string[] = [];
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on('line', (coloured) => {
      const line = stripVTControlCharacters(coloured);
      log(line);
      if (line.startsWith('error ')) errors.push(line.slice('error '.length));
    });
  }
  const code = await new Promise((resolve, reject) => child.on('error', reject).on('close', resolve));
  return code === 0 || errors.length ? errors : [`It ended with ${child.signalCode ?? `exit code ${code}`}.`];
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
