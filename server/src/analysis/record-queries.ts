// Finds what the record holds for a place in a file.
import { runAt } from '../syntax/locate';
import type { Run } from '../syntax/tree';
import type { Declaration } from './declaration';
import type { Model } from './model';
import { writtenAt, type Place, type WrittenPlace } from './places';
import type { Project } from './project';
import type { Mention } from './record';

const MOST_USERS = 5;

export interface Cursor {
  readonly declaration: Declaration;
  readonly run: Run;
  /** From the start of the run. */
  readonly offset: number;
}

export interface PlacedMention {
  readonly mention: Mention;
  readonly place: WrittenPlace;
  /** The item whose check recorded it. For a place in a rule set, that is an item which inserts it. */
  readonly user: Declaration;
}

export function cursorAt(project: Project, uri: string, fileOffset: number): Cursor | undefined {
  const file = project.file(uri);
  const located = file && runAt(file.tree, fileOffset);
  if (!file || !located) return undefined;
  return {
    declaration: file.declarationOf(located.item),
    run: located.run,
    offset: fileOffset - located.runStart,
  };
}

/** The items that insert a rule set or obey an invariant, found without checking them. */
export function* usersOf(model: Model, used: Declaration): Generator<Declaration> {
  if (used.kind !== 'RuleSet' && used.kind !== 'Invariant') return;
  for (const declaration of model.declarations()) {
    if (declaration.kind === 'RuleSet') continue;
    const uses = model
      .expansionsOf(declaration)
      .some(({ mentions, rules }) =>
        used.kind === 'RuleSet'
          ? mentions.some((mention) => mention.kind === 'name' && mention.declaration === used)
          : rules.some(
              ({ rule }) => rule.kind === 'obeys' && rule.invariants.some(({ text }) => text === used.name),
            ),
      );
    if (uses) yield declaration;
  }
}

/** The mentions that are written in an item: those of its first users, who know its context, then its own. */
export function mentionsIn(
  model: Model,
  declaration: Declaration,
  mostUsers = MOST_USERS,
  keeps: (place: Place) => boolean = () => true,
): PlacedMention[] {
  const users: Declaration[] = [];
  for (const user of usersOf(model, declaration)) if (users.push(user) >= mostUsers) break;
  const runs = new Set(declaration.item.runs);
  const found: PlacedMention[] = [];
  for (const user of [...users, declaration]) {
    for (const mention of model.recordOf(user).mentions) {
      const place = writtenAt(mention.site, mention.word);
      if (keeps(place) && runs.has(place.run)) found.push({ mention, place, user });
    }
  }
  return found;
}

/** The mentions that the cursor touches, the narrowest first. */
export function mentionsAt(model: Model, { declaration, run, offset }: Cursor): PlacedMention[] {
  return mentionsIn(
    model,
    declaration,
    MOST_USERS,
    (place) => place.run === run && place.start <= offset && offset <= place.end,
  ).sort((a, b) => a.place.end - a.place.start - (b.place.end - b.place.start));
}
