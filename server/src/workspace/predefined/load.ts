// Scans a guide's predefined resources, and offers them as a package.
import { readResource } from '../../fhir/formats/read';
import { formatOf, type Reading } from '../../fhir/formats/reading';
import {
  DEFINITION_KINDS,
  type DefinitionPackage,
  type Library,
  type PackageEntry,
  type Release,
  type Summary,
} from '../../fhir/library';
import { configProblem, FILE_START, type ConfigProblem, type Configuration } from '../config/configuration';
import { decode, type Encoding } from '../files/decode';
import { FileError, type Files } from '../files/files';
import { relativePath } from '../files/uris';
import type { BuiltInPackages } from '../packages/built-in';
import { fileReader, PackageContent } from '../packages/indexed-package';
import { encodeIndex, PackageIndex, type IndexRow } from '../packages/package-index';
import { runAtOnce } from '../packages/steps';
import { summarize } from '../packages/summary';
import { isResourceFile, predefinedFiles } from './folders';

/** SUSHI's name for the type of a JSON file that has none, as an instance of a logical model may. */
export const NO_TYPE = 'Unknown';
const MAX_FILE_BYTES = 50 * 1024 * 1024;

export interface Predefined {
  /** Absent where the project has no predefined resources. */
  readonly content?: PackageContent;
  /** Those of folders. A file shows its own. */
  readonly problems: ConfigProblem[];
}

export interface ScannedFile {
  readonly stamp: string;
  readonly summary?: Summary;
  readonly encoding?: Encoding;
  /** Why there is no text, as a phrase. */
  readonly unreadable?: string;
  /** The scan found a fault. It reads only what names a resource, so there may be one that it did not find. */
  readonly isFaulty?: boolean;
}

/** Finds and reads a guide's predefined resources. A reload reads only the files that changed. */
export class PredefinedScanner {
  private scanned = new Map<string, ScannedFile>();
  private predefined: Predefined = { problems: [] };

  constructor(
    private readonly files: Files,
    private readonly root: string,
    private readonly builtIn: BuiltInPackages,
  ) {}

  load(configuration: Configuration): Predefined {
    const core = this.coreOf(configuration.release);
    const { files, root, scanned: last } = this;
    const scanned = new Map(
      predefinedFiles(files, configuration, root).map((uri) => [uri, scan(files, uri, core, last.get(uri))]),
    );
    if (last.size === scanned.size && [...scanned].every(([uri, each]) => last.get(uri) === each))
      return this.predefined;

    const rows = [...scanned].flatMap(([uri, { summary }]) => (summary ? { ...summary, at: uri } : []));
    const index = (): PackageIndex => new PackageIndex(runAtOnce(encodeIndex(rows)));
    const reader = fileReader((uri) => readPredefined(uri, decode(files.read(uri)).text, core).json);
    this.scanned = scanned;
    this.predefined = {
      content: rows.length > 0 ? new PackageContent('predefined', 'local', index, reader) : undefined,
      problems: [...scanned].flatMap(([uri, { unreadable }]) =>
        unreadable && !isResourceFile(uri)
          ? configProblem(
              'predefined-unreadable',
              FILE_START,
              `The folder ${relativePath(root, uri)} cannot be read: ${unreadable}.`,
            )
          : [],
      ),
    };
    return this.predefined;
  }

  /** Whether the last load saw the file as it is now. */
  isCurrent(uri: string, release: Release): boolean {
    const last = this.scanned.get(uri);
    return last ? scan(this.files, uri, this.coreOf(release), last) === last : !this.files.stat(uri);
  }

  /** The JSON and XML files that the last load saw. */
  scannedFiles(): [uri: string, file: ScannedFile][] {
    return [...this.scanned].filter(([uri]) => isResourceFile(uri));
  }

  /** The definitions by which XML is read. */
  coreOf(release: Release): DefinitionPackage {
    return this.builtIn.core(release).as('core');
  }
}

export function entriesByFile({ packages }: Library): Map<string, PackageEntry> {
  const predefined = packages.find(({ role }) => role === 'predefined');
  const entries = DEFINITION_KINDS.flatMap((kind) => predefined?.entries(kind) ?? []);
  return new Map(entries.map((entry) => [String((entry as IndexRow).at), entry]));
}

function scan(
  files: Files,
  file: string,
  core: DefinitionPackage,
  last: ScannedFile | undefined,
): ScannedFile {
  const info = files.stat(file);
  const stamp = `${core.id} ${info?.stamp}`;
  if (last?.stamp === stamp) return last;
  if (info && info.size > MAX_FILE_BYTES)
    return { stamp, unreadable: 'it is larger than the limit of 50 MB' };
  try {
    const { text, encoding } = decode(files.read(file));
    const { json, faults } = readPredefined(file, text, core, true);
    return { stamp, encoding, summary: summarize(json), isFaulty: faults.length > 0 };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return { stamp, unreadable: error.message };
  }
}

export function readPredefined(
  file: string,
  text: string,
  core: DefinitionPackage,
  isSummary = false,
): Reading {
  const { json, faults } = readResource(text, formatOf(file), core, { isSummary });
  return { json: json && !json.resourceType ? { ...json, resourceType: NO_TYPE } : json, faults };
}
