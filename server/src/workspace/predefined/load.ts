import { existsSync, readFileSync, statSync } from 'node:fs';
import { relative } from 'node:path';
import {
  DEFINITION_KINDS,
  type Library,
  type PackageEntry,
  type Release,
  type Summary,
} from '../../fhir/library';
import { configProblem, FILE_START, type ConfigProblem, type Configuration } from '../config/configuration';
import { decode, type Encoding } from '../system/decode';
import { builtInCore } from '../packages/built-in';
import { fileReader, PackageContent } from '../packages/indexed-package';
import { encodeIndex, PackageIndex, type IndexRow } from '../packages/package-index';
import { runAtOnce } from '../packages/steps';
import { summarize } from '../packages/summary';
import { isObject } from '../packages/trim';
import { predefinedFiles } from './folders';
import { parseStrictJson } from './json';
import { resourceFromXml } from './xml';

const MAX_FILE_BYTES = 50 * 1024 * 1024;

export interface Predefined {
  /** Absent where the project has no predefined resources. */
  readonly content?: PackageContent;
  readonly problems: ConfigProblem[];
}

interface ScannedFile {
  readonly stamp: string;
  readonly summary?: Summary;
  readonly encoding?: Encoding;
  readonly fault?: string;
}

/** By project folder, so that a reload reads only the files that changed. */
const lastScans = new Map<string, { files: Map<string, ScannedFile>; predefined: Predefined }>();

export function loadPredefined(configuration: Configuration, projectFolder: string): Predefined {
  const { release } = configuration;
  const last = lastScans.get(projectFolder);
  const files = new Map(
    predefinedFiles(configuration, projectFolder).map((file) => [
      file,
      scan(file, release, last?.files.get(file)),
    ]),
  );
  if (
    last?.files.size === files.size &&
    [...files].every(([file, scanned]) => last.files.get(file) === scanned)
  ) {
    return last.predefined;
  }

  const rows = [...files].flatMap(([file, { summary }]) => (summary ? { ...summary, at: file } : []));
  const index = (): PackageIndex => new PackageIndex(runAtOnce(encodeIndex(rows)));
  const predefined = {
    content:
      rows.length > 0
        ? new PackageContent(
            'predefined',
            'local',
            index,
            fileReader((file) => parseResource(file, decode(readFileSync(file)).text, release, 'whole')),
          )
        : undefined,
    problems: [...files].flatMap(([file, { fault }]) =>
      fault
        ? configProblem(
            'predefined-unreadable',
            FILE_START,
            `The resource ${relative(projectFolder, file)} cannot be read: ${fault}`,
          )
        : [],
    ),
  };
  lastScans.set(projectFolder, { files, predefined });
  return predefined;
}

/** Whether the last load saw the file as it is now. */
export function isScanned(projectFolder: string, file: string, release: Release): boolean {
  const last = lastScans.get(projectFolder)?.files.get(file);
  return last ? scan(file, release, last) === last : !existsSync(file);
}

export function encodingOf(projectFolder: string, file: string): Encoding | undefined {
  return lastScans.get(projectFolder)?.files.get(file)?.encoding;
}

export function entriesByFile({ packages }: Library): Map<string, PackageEntry> {
  const predefined = packages.find(({ role }) => role === 'predefined');
  const entries = DEFINITION_KINDS.flatMap((kind) => predefined?.entries(kind) ?? []);
  return new Map(entries.map((entry) => [String((entry as IndexRow).at), entry]));
}

function scan(file: string, release: Release, last: ScannedFile | undefined): ScannedFile {
  let stamp = '';
  try {
    const { ctimeMs, mtimeMs, size } = statSync(file);
    stamp = [release, ctimeMs, mtimeMs, size].join('|');
    if (last?.stamp === stamp) return last;
    if (size > MAX_FILE_BYTES) return { stamp, fault: 'it is larger than 50 MB.' };
    const { text, encoding } = decode(readFileSync(file));
    if (!/\S/.test(text)) return { stamp, fault: 'it is empty.' };
    return { stamp, encoding, summary: summarize(parseResource(file, text, release, 'summary')) };
  } catch (error) {
    return { stamp, fault: (error as Error).message };
  }
}

export function parseResource(
  file: string,
  text: string,
  release: Release,
  need: 'summary' | 'whole',
): unknown {
  if (/\.xml$/i.test(file)) return resourceFromXml(text, builtInCore(release).as('core'), need);
  const json = parseStrictJson(text);
  // An instance of a logical model need not have a resource type.
  return isObject(json) && !json.resourceType ? { ...json, resourceType: 'Unknown' } : json;
}
