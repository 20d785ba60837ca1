import {
  DEFINITION_KINDS,
  type Library,
  type PackageEntry,
  type Release,
  type Summary,
} from '../../fhir/library';
import { configProblem, FILE_START, type ConfigProblem, type Configuration } from '../config/configuration';
import { decode, type Encoding } from '../files/decode';
import type { Files } from '../files/files';
import { relativePath } from '../files/uris';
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

/** Finds and reads a guide's predefined resources. A reload reads only the files that changed. */
export class PredefinedScanner {
  private scanned = new Map<string, ScannedFile>();
  private predefined: Predefined = { problems: [] };

  constructor(
    private readonly files: Files,
    private readonly root: string,
  ) {}

  load(configuration: Configuration): Predefined {
    const { release } = configuration;
    const { files, root, scanned: last } = this;
    const scanned = new Map(
      predefinedFiles(files, configuration, root).map((uri) => [
        uri,
        scan(files, uri, release, last.get(uri)),
      ]),
    );
    if (last.size === scanned.size && [...scanned].every(([uri, each]) => last.get(uri) === each))
      return this.predefined;

    const rows = [...scanned].flatMap(([uri, { summary }]) => (summary ? { ...summary, at: uri } : []));
    const index = (): PackageIndex => new PackageIndex(runAtOnce(encodeIndex(rows)));
    const reader = fileReader((uri) => parseResource(uri, decode(files.read(uri)).text, release, 'whole'));
    this.scanned = scanned;
    this.predefined = {
      content: rows.length > 0 ? new PackageContent('predefined', 'local', index, reader) : undefined,
      problems: [...scanned].flatMap(([uri, { fault }]) =>
        fault
          ? configProblem(
              'predefined-unreadable',
              FILE_START,
              `The resource ${relativePath(root, uri)} cannot be read: ${fault}`,
            )
          : [],
      ),
    };
    return this.predefined;
  }

  /** Whether the last load saw the file as it is now. */
  isCurrent(uri: string, release: Release): boolean {
    const last = this.scanned.get(uri);
    return last ? scan(this.files, uri, release, last) === last : !this.files.stat(uri);
  }

  encodingOf(uri: string): Encoding | undefined {
    return this.scanned.get(uri)?.encoding;
  }
}

export function entriesByFile({ packages }: Library): Map<string, PackageEntry> {
  const predefined = packages.find(({ role }) => role === 'predefined');
  const entries = DEFINITION_KINDS.flatMap((kind) => predefined?.entries(kind) ?? []);
  return new Map(entries.map((entry) => [String((entry as IndexRow).at), entry]));
}

function scan(files: Files, file: string, release: Release, last: ScannedFile | undefined): ScannedFile {
  const info = files.stat(file);
  const stamp = `${release} ${info?.stamp}`;
  if (last?.stamp === stamp) return last;
  try {
    if (info && info.size > MAX_FILE_BYTES) return { stamp, fault: 'it is larger than 50 MB.' };
    const { text, encoding } = decode(files.read(file));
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
