// Parents and derived profiles.
import {
  SymbolKind,
  type Location,
  type Position,
  type TypeHierarchyItem,
} from 'vscode-languageserver-types';
import { isLocal, nameOf, STRUCTURE_KINDS, type Definition } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import type { Project } from '../../project/project';
import { ITEM_SYMBOL_KINDS } from '../common/outline';
import { cursorOf } from './cursor';
import { atCursor, occurrencesNear } from './occurrences';
import type { Referent } from './referent';

/** For the structure that is named at the cursor, or else for the item that holds the cursor. */
export function prepareHierarchy(
  project: Project,
  uri: string,
  position: Position,
): TypeHierarchyItem[] | null {
  const cursor = cursorOf(project, uri, position);
  if (!cursor) return null;
  const { model } = project;
  for (const { referent, behind, place } of atCursor(occurrencesNear(model, cursor), cursor)) {
    const named = (behind ?? referent).kind === 'item' && structureOf(model, behind ?? referent);
    const location = project.locate(place);
    if (named && location) return [itemFor(project, named, location)];
  }
  const own = structureOf(model, { declaration: cursor.declaration });
  return own ? [itemFor(project, own, { uri, range: { start: position, end: position } })] : null;
}

export function supertypes(project: Project, item: TypeHierarchyItem): TypeHierarchyItem[] {
  const { model } = project;
  const definition = definitionFor(model, item);
  const parent = definition && model.definitions.parentOf(definition);
  if (!parent) return [];
  const declaration = isLocal(definition) ? definition.declaration : undefined;
  const word = declaration?.metadata('Parent')?.name;
  const namedAt = word && project.locate({ run: declaration.item.runs[0], start: word.start, end: word.end });
  return [itemFor(project, parent, namedAt ?? { uri: item.uri, range: item.selectionRange })];
}

/** The project's structures, and those from packages that lead to one of the project's. */
export function subtypes(project: Project, item: TypeHierarchyItem): TypeHierarchyItem[] {
  const { model } = project;
  const definition = definitionFor(model, item);
  const children = new Map<Definition, TypeHierarchyItem>();
  for (const local of model.definitions.local.all()) {
    if (!definition || !STRUCTURE_KINDS.includes(local.kind)) continue;
    const { line } = model.definitions.lineage(local);
    const child: Definition | undefined = line[line.indexOf(definition) - 1];
    const location = child && !children.has(child) && project.locate(local.declaration.namePlace);
    if (location) children.set(child, itemFor(project, child, location));
  }
  return [...children.values()];
}

function structureOf(
  model: Model,
  { declaration, entry }: Pick<Referent, 'declaration' | 'entry'>,
): Definition | undefined {
  const definition = declaration ? model.definitionOf(declaration) : entry;
  return definition && STRUCTURE_KINDS.includes(definition.kind) ? definition : undefined;
}

/** An item comes back from the editor, perhaps after edits, so it carries a key to look up anew. */
function definitionFor({ definitions }: Model, { data, uri }: TypeHierarchyItem): Definition | undefined {
  if (typeof data !== 'string') return undefined;
  const found = definitions.findAll(data, STRUCTURE_KINDS);
  return found.find((one) => isLocal(one) && one.declaration.uri === uri) ?? found[0];
}

/** A definition from a package has no place in the project, so it is shown where the project's FSH leads to it. */
function itemFor(project: Project, definition: Definition, namedAt: Location): TypeHierarchyItem {
  const name = nameOf(definition);
  if (isLocal(definition) && definition.declaration.kind !== 'Preamble') {
    const { kind, namePlace } = definition.declaration;
    const { uri, range } = project.locate(namePlace) ?? namedAt;
    return {
      name,
      kind: ITEM_SYMBOL_KINDS[kind],
      detail: kind,
      uri,
      range,
      selectionRange: range,
      data: name,
    };
  }
  const { uri, range } = namedAt;
  const detail = 'source' in definition ? definition.source.id : undefined;
  const data = `${definition.url ?? name}|${definition.version ?? ''}`;
  return { name, kind: SymbolKind.Class, detail, uri, range, selectionRange: range, data };
}
