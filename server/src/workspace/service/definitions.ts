// A definition from a package, as a read-only JSON document.
import { Range } from 'vscode-languageserver-types';
import type { PackageLocation } from '../../features/navigation/definition';
import { DEFINITION_KINDS, type PackageEntry } from '../../fhir/library';
import { readSource } from '../files/source-file';
import { joined } from '../files/uris';
import type { Guide } from '../guide';
import type { Host } from '../host';

export interface DefinitionDocument {
  /** The package's folder and the file's name. */
  readonly path: string;
  readonly text: string;
  readonly range: Range;
}

export function packageDefinition({ entry, elementId }: PackageLocation): DefinitionDocument {
  const text = textOf(entry);
  return { path: segmentsOf(entry).join('/'), text, range: rangeOf(text, elementId) };
}

/** The path says all that is needed, so a document that the editor restores after a restart still opens. */
export function definitionText(guides: readonly Guide[], path: string): string | null {
  const [folder, file] = path.split('/');
  const entry = guides
    .flatMap(({ project }) => project.model.store.library.packages)
    .filter((source) => folderOf(source) === folder)
    .flatMap((source) => DEFINITION_KINDS.flatMap((kind) => source.entries(kind)))
    .find((candidate) => segmentsOf(candidate)[1] === file);
  return entry ? textOf(entry) : null;
}

/** Keeps a definition's text as a read-only file in the user's cache, for editors that open only files. */
export async function saveDefinition(
  { files, cacheFolder }: Host,
  { path, text }: DefinitionDocument,
): Promise<string> {
  const uri = joined(cacheFolder, 'definitions', path);
  if (readSource(files, uri)?.text !== text) await files.write(uri, text, { isReadOnly: true });
  return uri;
}

/** Ids come from packages, and must not lead out of a folder. */
const safe = (name: string): string => name.replace(/[^\w.-]|^\./g, '_').slice(0, 200);
const folderOf = ({ id, version }: PackageEntry['source']): string => safe(`${id}-${version}`);

function segmentsOf({ source, resourceType, id, name, url }: PackageEntry): [string, string] {
  return [folderOf(source), `${safe(`${resourceType}-${id ?? name ?? url}`)}.json`];
}

function textOf(entry: PackageEntry): string {
  const { resourceType, id, url, version, name, title } = entry;
  return `${JSON.stringify(entry.read() ?? { resourceType, id, url, version, name, title }, undefined, 2)}\n`;
}

/** The element's id, or else that of its nearest ancestor that the definition lists. */
function rangeOf(text: string, elementId: string | undefined): Range {
  const lines = text.split('\n').map((line) => line.replace(/,$/, ''));
  for (const parts = elementId?.split('.') ?? []; parts.length > 0; parts.pop()) {
    const quoted = JSON.stringify(parts.join('.'));
    // An element's fields are four levels deep. The resource's own id may equal the root element's.
    const line = lines.findIndex((candidate) => candidate === `        "id": ${quoted}`);
    if (line >= 0)
      return Range.create(line, lines[line].length - quoted.length + 1, line, lines[line].length - 1);
  }
  return Range.create(0, 0, 0, 0);
}
