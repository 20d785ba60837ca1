// A definition from a package, shown as a read-only JSON document.
import { type Location, Range } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import type { PackageLocation } from '../features/navigation/definition';
import { DEFINITION_KINDS, type PackageEntry } from '../fhir/library';
import { saveDefinition } from '../workspace/definition-files';
import { DEFINITION_SCHEME } from './protocol';
import type { Session } from './session';

export class DefinitionDocuments {
  constructor(private readonly session: Session) {}

  async locate({ entry, elementId }: PackageLocation): Promise<Location> {
    const text = textOf(entry);
    const segments = segmentsOf(entry);
    const uri = this.session.traits.definitionScheme
      ? URI.from({ scheme: DEFINITION_SCHEME, path: `/${segments.join('/')}` }).toString()
      : await saveDefinition(this.session.host, segments, text);
    return { uri, range: rangeOf(text, elementId) };
  }

  /** The URI says all that is needed, so a document that the editor restores after a restart still opens. */
  textOf(uri: string): string | null {
    const [, folder, file] = URI.parse(uri).path.split('/');
    const entry = this.session.workspace
      .guides()
      .flatMap(({ setup: { library } }) => library.packages)
      .filter((source) => folderOf(source) === folder)
      .flatMap((source) => DEFINITION_KINDS.flatMap((kind) => source.entries(kind)))
      .find((candidate) => segmentsOf(candidate)[1] === file);
    return entry ? textOf(entry) : null;
  }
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
    // An element's fields stand four levels deep. The resource's own id may equal the root element's.
    const line = lines.findIndex((candidate) => candidate === `        "id": ${quoted}`);
    if (line >= 0)
      return Range.create(line, lines[line].length - quoted.length + 1, line, lines[line].length - 1);
  }
  return Range.create(0, 0, 0, 0);
}
