// Finds what the record holds for a place in a file.
import { runAt } from '../syntax/locate';
import type { Run } from '../syntax/tree';
import type { Declaration } from '../source/declaration';
import type { Model } from './model';
import { writtenAt, type WrittenPlace } from '../source/places';
import type { Project } from './project';
import type { Mention } from '../compiler/core/record';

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
function* usersOf(model: Model, used: Declaration): Generator<Declaration> {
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

/** The item, after some of those that insert or obey it, since only they know the context of its words. */
export function withUsers(model: Model, declaration: Declaration, most = MOST_USERS): Declaration[] {
  const users: Declaration[] = [];
  for (const user of usersOf(model, declaration)) if (users.push(user) >= most) break;
  return [...users, declaration];
}

/** The mentions that the cursor touches, the narrowest first. */
export function mentionsAt(model: Model, { declaration, run, offset }: Cursor): PlacedMention[] {
  const found: PlacedMention[] = [];
  for (const user of withUsers(model, declaration)) {
    for (const mention of model.recordOf(user).mentions) {
      const place = writtenAt(mention.site, mention.word);
      if (place.run === run && place.start <= offset && offset <= place.end)
        found.push({ mention, place, user });
    }
  }
  return found.sort((a, b) => a.place.end - a.place.start - (b.place.end - b.place.start));
}
