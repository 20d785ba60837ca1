// Scans a guide's predefined resources, and offers them as a package.
import { deepEqual } from 'fast-equals';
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
import { predefinedSources } from '../../fhir/package-views';
import {
  configProblem,
  FILE_START,
  type ConfigProblem,
  type Configuration,
} from '../../guide/config/configuration';
import { EXPORT_LIST } from '../export/list';
import { decode, type Encoding } from '../files/decode';
import { FileError, type Files } from '../files/files';
import { contains, joined, parentOf, relativePath } from '../files/uris';
import type { BuiltInPackages } from '../packages/built-in';
import { fileReader, PackageContent } from '../packages/indexed-package';
import { encodeIndex, PackageIndex, type IndexRow } from '../packages/package-index';
import { runAtOnce } from '../packages/steps';
import { summarize } from '../packages/summary';
import { isResourceFile, predefinedFiles, sushiFolders } from './folders';

/** SUSHI's name for the type of a JSON file that has none, as an instance of a logical model may. */
export const NO_TYPE = 'Unknown';
const MAX_FILE_BYTES = 50 * 1024 * 1024;

export interface Predefined {
  /** Absent where the project has no predefined resources. */
  readonly content?: PackageContent;
  /** The resources that SUSHI does not read. */
  readonly publisherOnly?: PackageContent;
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
  private hadDefinitions = true;
  private sushiFolders: readonly string[] = [];
  private predefined: Predefined = { problems: [] };

  constructor(
    private readonly files: Files,
    private readonly root: string,
    private readonly builtIn: BuiltInPackages,
  ) {}

  load(configuration: Configuration): Predefined {
    const core = this.coreOf(configuration.release);
    const { files, root } = this;
    // XML that was scanned before the definitions arrived is scanned again.
    const last = this.hadDefinitions ? this.scanned : new Map<string, ScannedFile>();
    this.hadDefinitions = this.builtIn.isLoaded(core);
    const scanned = new Map(
      predefinedFiles(files, configuration, root).map((uri) => [uri, scan(files, uri, core, last.get(uri))]),
    );
    const folders = sushiFolders(files, configuration, root);
    const isSameScan =
      last.size === scanned.size && [...scanned].every(([uri, each]) => last.get(uri) === each);
    if (isSameScan && deepEqual(folders, this.sushiFolders)) return this.predefined;

    const parents = [...new Set([...scanned.keys()].map((uri) => parentOf(uri)))];
    const exportFolders = new Set(parents.filter((folder) => files.stat(joined(folder, EXPORT_LIST))));
    const rows = [...scanned].flatMap(([uri, { summary }]) =>
      summary ? { ...summary, at: uri, isInExportFolder: exportFolders.has(parentOf(uri)) || undefined } : [],
    );
    const reader = fileReader((uri) => readPredefined(uri, decode(files.read(uri)).text, core).json);
    const contentOf = (id: string, own: typeof rows): PackageContent | undefined =>
      own.length > 0
        ? new PackageContent(id, 'local', () => new PackageIndex(runAtOnce(encodeIndex(own))), reader)
        : undefined;
    const isReadBySushi = ({ at }: { at: string }): boolean =>
      folders.some((folder) => folder === at || contains(folder, at));
    this.scanned = scanned;
    this.sushiFolders = folders;
    this.predefined = {
      content: contentOf('predefined', rows.filter(isReadBySushi)),
      publisherOnly: contentOf(
        'publisher-only',
        rows.filter((row) => !isReadBySushi(row)),
      ),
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

export function entriesByFile(library: Library): Map<string, PackageEntry> {
  const entries = predefinedSources(library).flatMap((source) =>
    DEFINITION_KINDS.flatMap((kind) => source.entries(kind)),
  );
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
