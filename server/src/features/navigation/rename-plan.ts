// Which words a rename rewrites, and the uses that prevent it whatever the new name is.
import type { Declaration } from '../../source/declaration';
import { isTopLevel, propertySetBy } from '../../compiler/core/identity';
import type { Model } from '../../project/model';
import { textAt, writtenAt, type WrittenPlace } from '../../source/places';
import type { Project } from '../../project/project';
import { quote } from '../../source/suggestions';
import type { Word } from '../../syntax/tree';
import { isSamePlace, overlaps } from './cursor';
import { partOf, type Occurrence } from './occurrence';
import type { GuideSearch } from './references';
import { placeKey, type Referent } from './referent';
import { RenameRefusal, whereIs } from './refusal';
import { refuseUnsafeUses } from './unsafe-uses';

/** The part of an occurrence that spells a name. */
export interface Spelling {
  readonly occurrence: Occurrence;
  /** It spells the id that an item is given apart from its name. */
  readonly isId: boolean;
  readonly word: Word;
  readonly place: WrittenPlace;
}

export interface RenamePlan {
  readonly atCursor: Spelling;
  /** The declaration of each thing that is renamed. There are several where they share a written word. */
  readonly subjects: readonly Spelling[];
  /** One for each place. */
  readonly rewritten: readonly Spelling[];
}

export function nounFor({ kind, declaration, name }: Referent): string {
  return `${kind === 'item' && declaration ? declaration.kind : kind === 'item' ? 'definition' : kind} ${name}`;
}

function setsProperty(model: Model, declaration: Declaration, property: string): boolean {
  return model
    .recordOf(declaration)
    .rules.filter(isTopLevel)
    .some(({ rule }) => propertySetBy(rule, declaration.kind) === property);
}

function itemSpelling(
  model: Model,
  { word, role }: Occurrence,
  item: Declaration,
): Pick<Spelling, 'word' | 'isId'> | undefined {
  if (role === 'id') return { word, isId: true };
  const definition = model.definitionOf(item);
  if (!definition || (role !== 'address' && word.text === item.name)) return { word, isId: false };
  const last = partOf(word, word.text.lastIndexOf('/') + 1);
  if (last.text !== definition.id && last.text !== definition.id.replaceAll('_', '-')) return undefined;
  if (word.text === definition.url && setsProperty(model, item, 'url')) return undefined;
  // Without an id of its own, an item has its name as id.
  return { word: last, isId: item.metadata('Id') !== undefined || setsProperty(model, item, 'id') };
}

/** Undefined where no rename changes the word: it is not the project's, or it is a URL that is set apart. */
function spellingOf(model: Model, occurrence: Occurrence): Spelling | undefined {
  const { referent, site, word } = occurrence;
  if (!referent.declaration) return undefined;
  const part =
    referent.kind === 'item'
      ? itemSpelling(model, occurrence, referent.declaration)
      : // `valueString` and `value[x]` go on after the name.
        { word: referent.kind === 'element' ? partOf(word, 0, referent.name.length) : word, isId: false };
  return part && { ...part, occurrence, place: writtenAt(site, part.word) };
}

function subjectKey({ occurrence, isId }: Spelling): string {
  return `${isId} ${occurrence.referent.key}`;
}

function whyNot({ referent, word }: Occurrence): string {
  const { entry, declaration } = referent;
  if (entry?.source.role === 'predefined')
    return `${quote(word.text)} is defined by a JSON or XML resource, not in FSH.`;
  if (entry)
    return `${quote(word.text)} is defined in the package ${entry.source.id}, which cannot be changed.`;
  if (declaration)
    return `${quote(word.text)} is set by a rule of ${declaration.name}, and a rename does not change it.`;
  return `${quote(word.text)} does not resolve to anything that this project declares.`;
}

function groupBy(
  occurrences: readonly Occurrence[],
  keyOf: (one: Occurrence) => unknown,
): Map<unknown, Occurrence[]> {
  const groups = new Map<unknown, Occurrence[]>();
  for (const one of occurrences) {
    const group = groups.get(keyOf(one));
    if (group) group.push(one);
    else groups.set(keyOf(one), [one]);
  }
  return groups;
}

export function planRename(project: Project, { all, chosen }: GuideSearch): RenamePlan {
  if (chosen.length === 0) throw new RenameRefusal('There is no name here to rename.');
  const { model } = project;
  const atCursor = chosen.map((one) => spellingOf(model, one)).find((spelling) => spelling !== undefined);
  if (!atCursor) throw new RenameRefusal(whyNot(chosen[0]));
  // A rule set's own check lacks the context, so what it cannot resolve says nothing.
  const meant = all.filter(({ referent, user }) => referent.kind !== 'unknown' || user.kind !== 'RuleSet');
  const byReferent = groupBy(meant, ({ referent }) => referent.key);
  const byRun = groupBy(meant, ({ place }) => place.run);
  const pending = new Map([[subjectKey(atCursor), atCursor]]);
  const subjects: Spelling[] = [];
  const rewritten = new Map<string, Spelling>();
  for (const [key, { occurrence }] of pending) {
    const spellings = (byReferent.get(occurrence.referent.key) ?? [])
      .flatMap((one) => spellingOf(model, one) ?? [])
      .filter((one) => subjectKey(one) === key);
    const subject = spellings.find(({ occurrence: { role } }) => role === 'declaration' || role === 'id');
    if (!subject) throw new RenameRefusal(`No FSH rule declares the ${nounFor(occurrence.referent)}.`);
    subjects.push(subject);
    for (const spelling of spellings) {
      refuseBuiltName(project, spelling);
      if (rewritten.has(placeKey(spelling.place))) continue;
      rewritten.set(placeKey(spelling.place), spelling);
      for (const other of sharers(project, spelling, byRun.get(spelling.place.run) ?? [])) {
        if (!pending.has(subjectKey(other))) pending.set(subjectKey(other), other);
      }
    }
  }
  const plan = { atCursor, subjects, rewritten: [...rewritten.values()] };
  if (atCursor.occurrence.referent.kind !== 'parameter') refuseUnsafeUses(project, plan, meant);
  return plan;
}

function refuseBuiltName(project: Project, { place, word }: Spelling): void {
  if (place.exact) return;
  const written = quote(textAt({ run: place.run }, place));
  throw new RenameRefusal(
    `In ${whereIs(project, place)}, ${quote(word.text)} is built from ${written} when a rule set is inserted, so Rename cannot change it.`,
  );
}

/** What else the same written word names. That is renamed too, or nothing is. */
function sharers(
  project: Project,
  { place, occurrence }: Spelling,
  inRun: readonly Occurrence[],
): Spelling[] {
  if (occurrence.referent.kind === 'parameter') return [];
  return inRun.flatMap((other) => {
    if (!other.place.exact || !overlaps(other.place, place)) return [];
    const spelling = spellingOf(project.model, other);
    if (spelling && isSamePlace(spelling.place, place)) return spelling;
    throw new RenameRefusal(
      `In ${whereIs(project, place)}, the same word has another meaning for ${other.user.name}: ${whyNot(other)}`,
    );
  });
}
