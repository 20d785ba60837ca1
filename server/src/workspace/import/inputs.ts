// Finds the files that an import is given: in folders, in archives and in the package cache.
import { isObject } from '../../fhir/assigned-values';
import type { JsonObject } from '../../fhir/resources';
import { decode } from '../files/decode';
import type { Files } from '../files/files';
import { readSource } from '../files/source-file';
import { joined, nameOf } from '../files/uris';
import { UserError } from '../files/user-error';
import { walk } from '../files/walk';
import type { Host } from '../host';
import { isSkipped } from '../layout';
import { isValidRequest } from '../packages/cache';
import { labelOf, type PackageRequest } from '../packages/catalog';
import { isResourceFile } from '../predefined/folders';

/** A file, a folder or an archive by its URI; a package; or a text that the caller has. */
export type ImportInput =
  | { readonly uri: string; readonly text?: string }
  | { readonly package: PackageRequest }
  | { readonly label: string; readonly text: string };

export interface InputFile {
  /** How messages name it. */
  readonly label: string;
  readonly uri?: string;
  /** Absent where it cannot be read. */
  readonly text?: string;
  /** Why not, as a sentence. */
  readonly fault?: string;
}

export interface Gathered {
  readonly files: InputFile[];
  /** The package.json of each package. */
  readonly manifests: JsonObject[];
}

export interface GatherOptions {
  readonly downloads: boolean;
  readonly onNote: (note: string) => void;
}

const ARCHIVE = /\.(tgz|tar\.gz|tar)$/i;
/** A package's other folders hold schemas, and reports of its build. */
const IN_PACKAGE = /^package\/(examples?\/)?[^/.][^/]*\.json$/;
const MANIFEST = 'package.json';

function manifestIn(text: string | undefined): JsonObject[] {
  try {
    const json = JSON.parse(text ?? '') as JsonObject;
    return isObject(json) && (json.fhirVersions ?? json['fhir-version-list'] ?? json.canonical) ? [json] : [];
  } catch {
    // The resources can be imported without it.
    return [];
  }
}

function fileAt(files: Files, uri: string, label = files.display(uri)): InputFile {
  const { text, problem } = readSource(files, uri) ?? {};
  if (text !== undefined) return { label, uri, text };
  const isTooLarge = problem?.code === 'file-too-large';
  return {
    label,
    uri,
    fault: isTooLarge
      ? 'This file is too large to import.'
      : String(problem?.message ?? 'This file cannot be read.'),
  };
}

function inFolder(files: Files, top: string, labelOfPath?: (path: string) => string): Gathered {
  const gathered: Gathered = { files: [], manifests: [] };
  const enters = (name: string, folder: string): boolean =>
    files.stat(joined(folder, MANIFEST)) && nameOf(folder) === 'package'
      ? /^examples?$/.test(name)
      : !isSkipped(name);
  for (const { folder, files: names, fault } of walk(files, top, enters)) {
    if (fault)
      gathered.files.push({ label: files.display(folder), fault: `This folder cannot be read: ${fault}.` });
    for (const name of names.toSorted()) {
      const uri = joined(folder, name);
      if (name === MANIFEST) gathered.manifests.push(...manifestIn(readSource(files, uri)?.text));
      else if (isResourceFile(name) && !name.startsWith('.'))
        gathered.files.push(fileAt(files, uri, labelOfPath?.(decodeURIComponent(uri.slice(top.length + 1)))));
    }
  }
  return gathered;
}

async function inArchive(files: Files, uri: string): Promise<Gathered> {
  const { filesInArchive } = await import('../packages/archive');
  const name = files.display(uri);
  let contents: Map<string, Uint8Array>;
  try {
    contents = await filesInArchive(files.read(uri));
  } catch (error) {
    return {
      files: [{ label: name, fault: `This package cannot be read: ${(error as Error).message}.` }],
      manifests: [],
    };
  }
  const textAt = (path: string): string => decode(contents.get(path) ?? new Uint8Array()).text;
  const paths = [...contents.keys()]
    .filter((path) => IN_PACKAGE.test(path) && path !== `package/${MANIFEST}`)
    .sort();
  return {
    files: paths.map((path) => ({ label: `${name}/${path}`, text: textAt(path) })),
    manifests: manifestIn(textAt(`package/${MANIFEST}`)),
  };
}

async function inPackage(
  host: Host,
  request: PackageRequest,
  { downloads, onNote }: GatherOptions,
): Promise<Gathered> {
  const { cache } = host.packages;
  const label = labelOf(request);
  if (!isValidRequest(request))
    throw new UserError(
      `${label} is neither a file nor a package. Write a package as id#version, such as hl7.fhir.us.core#6.1.0.`,
    );
  let found = host.packages.resolve(request);
  if (!cache.has(found) && downloads) {
    onNote(`Fetching ${label}`);
    const { downloadPackages } = await import('../packages/download');
    const { installed, failures } = await downloadPackages([request], host);
    if (failures.length > 0)
      throw new UserError(`The package ${label} could not be downloaded. ${failures[0].message}`);
    found = installed[0] ?? found;
  }
  if (!cache.has(found))
    throw new UserError(
      `The package ${label} is not in the package cache${downloads ? '' : ', and this run is offline'}. Give its .tgz file instead.`,
    );
  return inFolder(cache.files, cache.contentFolderOf(found), (path) => `${labelOf(found)}/${path}`);
}

async function gatherOne(host: Host, input: ImportInput, options: GatherOptions): Promise<Gathered> {
  const { files } = host;
  if ('package' in input) return inPackage(host, input.package, options);
  if ('label' in input) return { files: [input], manifests: [] };
  const { uri, text } = input;
  if (text !== undefined) return { files: [{ label: files.display(uri), uri, text }], manifests: [] };
  const kind = files.stat(uri)?.kind;
  if (!kind) throw new UserError(`There is no file or folder ${files.display(uri)}. Nothing was imported.`);
  if (kind === 'folder') return inFolder(files, uri);
  return kind === 'file' && ARCHIVE.test(uri)
    ? inArchive(files, uri)
    : { files: [fileAt(files, uri)], manifests: [] };
}

/** A file that is named twice counts once. */
export async function gather(
  host: Host,
  inputs: readonly ImportInput[],
  options: GatherOptions,
): Promise<Gathered> {
  const parts: Gathered[] = [];
  for (const input of inputs) parts.push(await gatherOne(host, input, options));
  const files = new Map(parts.flatMap((part) => part.files).map((file) => [file.uri ?? file, file]));
  return { files: [...files.values()], manifests: parts.flatMap(({ manifests }) => manifests) };
}
