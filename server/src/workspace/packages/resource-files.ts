import { readdirSync, readFileSync } from 'node:fs';
import { decode } from '../files/decode';

export function isResourceFile(name: string): boolean {
  return /^[^.].*\.json$/i.test(name) && name !== 'package.json';
}

/** The files of a package that SUSHI reads, in the order in which it loads them. */
export function resourceFileNames(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && isResourceFile(entry.name))
    .map((entry) => entry.name)
    .sort();
}

export function parseJson(bytes: Uint8Array): unknown {
  return JSON.parse(decode(bytes).text);
}

export function readJson(file: string): unknown {
  return parseJson(readFileSync(file));
}
