import {
  DocumentHighlightKind,
  type DocumentHighlight,
  type Location,
  type Position,
} from 'vscode-languageserver-types';
import type { Declaration } from '../../source/declaration';
import type { Model } from '../../project/model';
import type { Project } from '../../project/project';
import type { ProjectFile } from '../../source/project-file';
import type { ItemRecord } from '../../compiler/core/record';
import type { Cursor } from '../../project/record-queries';
import { cursorOf } from './cursor';
import type { Occurrence } from './occurrence';
import {
  atCursor,
  type ConceptFilter,
  conceptOccurrences,
  conceptsNamed,
  conceptsNear,
  occurrencesBy,
  occurrencesNear,
} from './occurrences';
import { placeKey } from './referent';

const lastFiles = new WeakMap<
  Model,
  { file: ProjectFile; records: ItemRecord[]; occurrences: Occurrence[] }
>();

export function referencesOf(
  project: Project,
  uri: string,
  position: Position,
  includeDeclaration: boolean,
): Location[] {
  const cursor = cursorOf(project, uri, position);
  if (!cursor) return [];
  const { all, chosen } = searchGuide(project, cursor);
  const keys = keysOf(chosen);
  const found = all.filter(
    ({ referent, behind, role }) =>
      (keys.has(referent.key) || (behind && keys.has(behind.key))) &&
      role !== 'id' &&
      (includeDeclaration || role !== 'declaration'),
  );
  return byPlace(found)
    .flatMap(({ place }) => project.locate(place) ?? [])
    .sort(({ uri: a, range: { start: x } }, { uri: b, range: { start: y } }) =>
      a === b ? x.line - y.line || x.character - y.character : a < b ? -1 : 1,
    );
}

/** Runs at every move of the cursor, so it checks no item of another file. */
export function highlightsOf(project: Project, uri: string, position: Position): DocumentHighlight[] {
  const file = project.file(uri);
  const cursor = cursorOf(project, uri, position);
  if (!file || !cursor) return [];
  const { model } = project;
  const written = writtenIn(model, file);
  const concepts = (wanted: ConceptFilter): Occurrence[] =>
    file.declarations.flatMap((declaration) => conceptOccurrences(model, declaration, wanted));
  const chosen = atCursor(written.concat(concepts(conceptsNear(cursor))), cursor);
  const keys = keysOf(chosen);
  const codes = chosen.flatMap(({ referent }) => (referent.kind === 'code' ? referent.name : []));
  const found = written
    .concat(codes.length > 0 ? concepts(conceptsNamed(codes)) : [])
    .filter(({ referent, place }) => keys.has(referent.key) && file.startOf(place.run) !== undefined);
  return byPlace(found)
    .map(({ place, role }) => ({
      range: file.rangeOf(place),
      kind:
        role === 'declaration' || role === 'id' ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    }))
    .sort(({ range: { start: a } }, { range: { start: b } }) => a.line - b.line || a.character - b.character);
}

/** The occurrences in a file, without its concepts. They are kept while the cursor moves and no record changes. */
function writtenIn(model: Model, file: ProjectFile): Occurrence[] {
  const records = file.declarations.map((declaration) => model.recordOf(declaration));
  const known = lastFiles.get(model);
  if (known?.file === file && known.records.every((record, index) => record === records[index]))
    return known.occurrences;
  const occurrences = occurrencesBy(model, file.declarations, () => false).filter(
    ({ place }) => file.startOf(place.run) !== undefined,
  );
  lastFiles.set(model, { file, records, occurrences });
  return occurrences;
}

export function everyItem(project: Project): Declaration[] {
  return project.uris().flatMap((uri) => project.file(uri)?.declarations ?? []);
}

export interface GuideSearch {
  /** Of the concepts of code systems, only those named in `codes`. */
  readonly all: readonly Occurrence[];
  /** What the word at the cursor means, to each item that it takes effect in. */
  readonly chosen: readonly Occurrence[];
  readonly codes: readonly string[];
}

export function searchGuide(
  project: Project,
  cursor: Cursor,
  moreCodes: readonly string[] = [],
): GuideSearch {
  const { model } = project;
  const near = atCursor(occurrencesNear(model, cursor), cursor);
  if (near.length === 0) return { all: [], chosen: [], codes: [] };
  // An argument may name a concept as well as whatever else it names.
  const codes = [...near.flatMap(({ word, referent }) => [word.text, referent.name]), ...moreCodes];
  const all = occurrencesBy(model, everyItem(project), conceptsNamed(codes));
  return { all, chosen: atCursor(all, cursor), codes };
}

/** Words that resolved to nothing have nothing in common, unless they are the same URL. */
function keysOf(occurrences: readonly Occurrence[]): Set<string> {
  const known = occurrences.filter(
    ({ referent }) => referent.kind !== 'unknown' || referent.name.includes(':'),
  );
  return new Set(known.map(({ referent }) => referent.key));
}

/** One for each place. A declaration wins over a use. */
function byPlace(occurrences: readonly Occurrence[]): Occurrence[] {
  const kept = new Map<string, Occurrence>();
  for (const one of occurrences) {
    const key = placeKey(one.place);
    if (one.role === 'declaration' || !kept.has(key)) kept.set(key, one);
  }
  return [...kept.values()];
}
