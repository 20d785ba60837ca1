import { readFileSync, statSync } from 'node:fs';
import { relative } from 'node:path';
import type { Release, Summary } from '../../fhir/library';
import { configProblem, FILE_START, type ConfigProblem, type Configuration } from '../config/configuration';
import { decode } from '../system/decode';
import { builtInCore } from '../packages/built-in';
import { fileReader, PackageContent } from '../packages/indexed-package';
import { encodeIndex, PackageIndex } from '../packages/package-index';
import { readJson } from '../packages/resource-files';
import { runAtOnce } from '../packages/steps';
import { summarize } from '../packages/summary';
import { isObject } from '../packages/trim';
import { predefinedFiles } from './folders';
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
            fileReader((file) => parse(file, release, 'whole')),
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

function scan(file: string, release: Release, last: ScannedFile | undefined): ScannedFile {
  let stamp = '';
  try {
    const { ctimeMs, mtimeMs, size } = statSync(file);
    stamp = [release, ctimeMs, mtimeMs, size].join('|');
    if (last?.stamp === stamp) return last;
    if (size > MAX_FILE_BYTES) return { stamp, fault: 'it is larger than 50 MB.' };
    return { stamp, summary: summarize(parse(file, release, 'summary')) };
  } catch (error) {
    return { stamp, fault: (error as Error).message };
  }
}

function parse(file: string, release: Release, need: 'summary' | 'whole'): unknown {
  if (/\.xml$/i.test(file))
    return resourceFromXml(decode(readFileSync(file)).text, builtInCore(release).as('core'), need);
  const json = readJson(file);
  // An instance of a logical model need not have a resource type.
  return isObject(json) && !json.resourceType ? { ...json, resourceType: 'Unknown' } : json;
}
