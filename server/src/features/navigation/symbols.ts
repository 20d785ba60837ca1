import type { Position, SymbolInformation } from 'vscode-languageserver-types';
import type { Project } from '../../project/project';
import type { ItemKind } from '../../syntax/tree';
import { ITEM_SYMBOL_KINDS } from '../common/outline';
import { cursorOf } from './cursor';

const MOST_SYMBOLS = 2000;

export interface ItemSummary {
  readonly name: string;
  readonly kind: ItemKind;
  readonly id: string;
  /** Absent for an item that is not exported as a resource. */
  readonly resourceType?: string;
}

/** The items whose name or id holds the query's letters in order, or whose title holds the query. The closest first. */
export function workspaceSymbols(project: Project, query: string): SymbolInformation[] {
  const { model } = project;
  const wanted = query.trim().toLowerCase();
  const ranked = model.declarations().flatMap((declaration) => {
    const { kind, name } = declaration;
    const keys = [name, model.definitionOf(declaration)?.id ?? name].map((key) => key.toLowerCase());
    const rank = [
      keys.includes(wanted),
      keys.some((key) => key.startsWith(wanted)),
      keys.some((key) => key.includes(wanted)),
      declaration.metadata('Title')?.string?.value.toLowerCase().includes(wanted),
      keys.some((key) => holdsInOrder(key, wanted)),
    ].indexOf(true);
    return rank < 0 || kind === 'Preamble' ? [] : { declaration, kind, name, rank };
  });
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_SYMBOLS)
    .flatMap(({ declaration, kind, name }) => {
      const location = project.locate(declaration.namePlace);
      return location ? { name, kind: ITEM_SYMBOL_KINDS[kind], containerName: kind, location } : [];
    });
}

function holdsInOrder(text: string, letters: string): boolean {
  let at = 0;
  for (const letter of letters) {
    at = text.indexOf(letter, at) + 1;
    if (at === 0) return false;
  }
  return true;
}

export function itemAt(project: Project, uri: string, position: Position): ItemSummary | null {
  const declaration = cursorOf(project, uri, position)?.declaration;
  if (!declaration?.name || declaration.kind === 'Preamble') return null;
  const { model } = project;
  const { name, kind } = declaration;
  const definition = model.definitionOf(declaration);
  if (!definition) return { name, kind, id: declaration.metadata('Id')?.name?.text ?? name };
  return { name, kind, id: definition.id, resourceType: model.definitions.resourceTypeOf(definition) };
}
