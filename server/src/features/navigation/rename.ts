import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Position, Range, TextEdit, WorkspaceEdit } from 'vscode-languageserver-types';
import { SEVERITY_OF } from '../../source/codes';
import { textAt } from '../../source/places';
import type { Project } from '../../project/project';
import type { Edit, Problem } from '../../source/problem';
import { listed, quote } from '../../source/suggestions';
import { editsByFile } from '../common/text-edits';
import { cursorOf } from './cursor';
import { addressesOf, movesBetween, type Address, type Move } from './moves';
import { refuseUnfitName } from './new-name';
import type { Occurrence } from './occurrence';
import { conceptsNamed, occurrencesBy } from './occurrences';
import { everyItem, searchGuide, type GuideSearch } from './references';
import { RenameRefusal, whereIs } from './refusal';
import { nounFor, planRename, type RenamePlan, type Spelling } from './rename-plan';
import { escapeCode, escapeString } from '../../syntax/print-values';

export { RenameRefusal };

type Changes = Record<string, TextEdit[]>;

export function prepareRename(
  project: Project,
  uri: string,
  position: Position,
): { range: Range; placeholder: string } {
  const { place, word } = planRename(project, search(project, uri, position)).atCursor;
  return { range: project.file(uri)!.rangeOf(place), placeholder: word.text };
}

export function rename(project: Project, uri: string, position: Position, newName: string): WorkspaceEdit {
  return { changes: renameWithMoves(project, uri, position, newName).changes };
}

/** `moves` is for the files other than FSH that name an item. `question` is to be asked before the edits are made. */
export function renameWithMoves(
  project: Project,
  uri: string,
  position: Position,
  newName: string,
): { changes: Changes; moves: Move[]; question?: string } {
  const found = search(project, uri, position, [newName]);
  const plan = planRename(project, found);
  const { subjects, rewritten } = plan;
  if (subjects.every(({ word }) => word.text === newName)) return { changes: {}, moves: [] };
  for (const subject of subjects) refuseUnfitName(project, subject, newName, found.all);
  const changes = editsByFile(
    project,
    rewritten.map((spelling) => editFor(spelling, newName)),
  );
  const before = addressesOf(project);
  const after = refuseChangeOfMeaning(project, found, changes, newName);
  return { changes, moves: movesBetween(before, after), question: questionAbout(project, plan) };
}

/** The slices that one rule declares in several profiles are one thing to the author. A slice and a code are not. */
function questionAbout(project: Project, { atCursor, subjects }: RenamePlan): string | undefined {
  const sortOf = ({ occurrence: { referent } }: Spelling): string =>
    referent.kind === 'item' ? nounFor(referent) : referent.kind;
  const others = subjects.filter((subject) => sortOf(subject) !== sortOf(atCursor));
  if (others.length === 0) return undefined;
  const names = others.map(
    ({ occurrence, place }) => `the ${nounFor(occurrence.referent)} (${whereIs(project, place)})`,
  );
  return `Renaming the ${nounFor(atCursor.occurrence.referent)} also renames ${listed([...new Set(names)], 'and')}, because a rule set uses one word for them.`;
}

function search(project: Project, uri: string, position: Position, moreCodes?: string[]): GuideSearch {
  const cursor = cursorOf(project, uri, position);
  if (!cursor) throw new RenameRefusal('There is no name here to rename.');
  return searchGuide(project, cursor, moreCodes);
}

function editFor({ occurrence: { referent, site, word, isInString }, place }: Spelling, name: string): Edit {
  if (referent.kind !== 'code') return { ...place, text: name };
  if (isInString) return { ...place, text: escapeString(name) };
  const written = escapeCode(name);
  const needsQuotes = written !== name;
  const isQuoted = textAt(site, { start: word.start - 1, end: word.start }) === '"';
  if (!isQuoted) return { ...place, text: written };
  const { run, start, end } = place;
  const dropsQuotes =
    escapeCode(word.text) !== word.text && !needsQuotes && run.text[start - 1] + run.text[end] === '""';
  return dropsQuotes
    ? { run, start: start - 1, end: end + 1, text: name }
    : { ...place, text: escapeString(name) };
}

/** For each occurrence, the position of the first with the same referent. A safe rename leaves this as it is. */
function patternOf(occurrences: readonly Occurrence[]): number[] {
  const first = new Map<string, number>();
  return occurrences.map(({ referent: { kind, key } }, index) => {
    if (!first.has(key)) first.set(key, index);
    return kind === 'unknown' ? -1 : (first.get(key) ?? index);
  });
}

function errorsOf(project: Project): Problem[][] {
  return everyItem(project).map((item) =>
    project.model.recordOf(item).problems.filter(({ code }) => SEVERITY_OF[code] === 'error'),
  );
}

/**
 * Tries the edits out, since a new name can hide another, or be hidden by one, in more ways than a list would cover.
 * Gives the addresses that they lead to.
 */
function refuseChangeOfMeaning(
  project: Project,
  { all, codes }: GuideSearch,
  changes: Changes,
  newName: string,
): Address[] {
  const errors = errorsOf(project);
  const pattern = patternOf(all);
  const compare = (): Address[] => {
    for (const [index, after] of errorsOf(project).entries()) {
      const before = errors[index] ?? [];
      if (after.length <= before.length) continue;
      const { place, message } =
        after.find((error) => before.every((old) => old.message !== error.message)) ?? after[0];
      throw new RenameRefusal(
        `${quote(newName)} would cause an error in ${whereIs(project, place)}: ${message}`,
      );
    }
    const after = occurrencesBy(project.model, everyItem(project), conceptsNamed(codes));
    const changed = patternOf(after).findIndex((first, index) => first !== pattern[index]);
    if (changed < 0 && after.length === all.length) return addressesOf(project);
    const { word, place } = after.at(changed) ?? all[0];
    throw new RenameRefusal(
      `${quote(newName)} would change what ${quote(word.text)} means in ${whereIs(project, place)}.`,
    );
  };
  const withEdits = Object.entries(changes).reduce<() => Address[]>((inner, [uri, edits]) => {
    const text = TextDocument.applyEdits(project.file(uri)!.document, edits);
    return () => project.speculate(uri, text, inner);
  }, compare);
  return withEdits();
}
