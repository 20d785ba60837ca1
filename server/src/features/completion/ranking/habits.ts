// What the guide already writes in places like the cursor's. Every use votes for its word, and the more its place
// is like this one, the more the vote counts.
import { STRUCTURE_KINDS } from '../../../compiler/core/definitions';
import type { Model } from '../../../project/model';
import type { Cursor } from '../../../project/record-queries';
import type { Declaration } from '../../../source/declaration';
import type { Run } from '../../../syntax/tree';
import { usesIn, type Slot, type Use } from './uses';

/** The nearest rules say enough, and a large guide then costs no more than a middling one. */
const MOST_RULES = 8000;
/** So many extra votes are added to each count, so that a single use does not settle the matter. */
const DOUBT = 1.5;
/** After a keyword all places are alike, and the first profile says little of the second one's parent. */
const DOUBT_AFTER_KEYWORD = 8;
const SAME_FILE = 2;
const OTHER_KIND = 0.25;
const ADJACENT_BEFORE = 1.5;
const ADJACENT_AFTER = 1;
const ALREADY_GIVEN = -12;

/** What an item builds on: the name that it gives, and the type that this resolves to. */
interface Base {
  readonly name: string;
  readonly type: string;
}

/** A way in which two places can be alike, and the score for having all the votes of such places. */
interface Likeness {
  readonly weight: number;
  holds(here: Use, there: Use, isSameType: boolean, isSameBase: boolean): boolean;
}

/** All but the last one hold only after the same element name. */
const LIKENESSES: readonly Likeness[] = [
  { weight: 2, holds: (a, b, _, base) => base && a.path === b.path && a.previous === b.previous },
  { weight: 1.5, holds: (a, b, _, base) => base && a.path === b.path },
  { weight: 2, holds: (a, b, type) => type && a.bare === b.bare && a.previous === b.previous },
  { weight: 2, holds: (a, b, type) => type && a.bare === b.bare },
  { weight: 1.5, holds: (a, b) => a.last === b.last && a.previous === b.previous },
  { weight: 1.5, holds: (a, b) => a.last === b.last },
  { weight: 1.5, holds: () => true },
];

/** The item's own runs, then those of its neighbours in reading order, on both sides. */
function* runsAround(model: Model, own: Declaration): Generator<[Declaration, Run]> {
  const all = model.declarations();
  const middle = all.indexOf(own);
  let rules = 0;
  for (let step = 0; step <= 2 * all.length; step++) {
    const declaration = step === 0 ? own : all[middle + (step % 2 ? -(step + 1) / 2 : step / 2)];
    // A code system's thousands of concepts would use up the count.
    if (!declaration || (declaration.kind === 'CodeSystem' && declaration !== own)) continue;
    for (const run of declaration.item.runs) {
      if ((rules += run.rules.length + run.metadata.length) > MOST_RULES) return;
      yield [declaration, run];
    }
  }
}

export class Habits {
  /** For each word that the guide has in this slot. */
  readonly scores = new Map<string, number>();
  /** The words that follow the same element name as this one does. */
  readonly afterSameName = new Set<string>();
  private readonly bases = new Map<string, Base>();

  /** For the word that starts at this offset of the cursor's run. */
  static at(model: Model, cursor: Cursor, start: number, slot?: Slot): Habits | undefined {
    for (const [kind, uses] of usesIn(cursor.run)) {
      const here = (slot ? kind === slot : kind !== 'operator') && uses.find((use) => use.start === start);
      if (here) return new Habits(model, cursor, here);
    }
    return undefined;
  }

  private constructor(
    private readonly model: Model,
    cursor: Cursor,
    readonly here: Use,
  ) {
    this.countVotes(cursor.declaration);
    this.heedOwnRules(usesIn(cursor.run).get(here.slot) ?? []);
  }

  private get asksForBase(): boolean {
    return this.here.slot === 'parent' || this.here.slot === 'instanceOf';
  }

  private add(word: string, score: number): void {
    this.scores.set(word, (this.scores.get(word) ?? 0) + score);
  }

  private countVotes(own: Declaration): void {
    const { here } = this;
    const ownBase = this.baseOf(own);
    const doubt = this.asksForBase ? DOUBT_AFTER_KEYWORD : DOUBT;
    const tallies = LIKENESSES.map(() => ({ total: doubt, votes: new Map<string, number>() }));
    for (const [declaration, run] of runsAround(this.model, own)) {
      const uses = usesIn(run).get(here.slot);
      // An instance's every path is followed by =, which says nothing of a profile's.
      if (!uses || (here.slot === 'operator' && declaration.kind !== own.kind)) continue;
      const { name, type } = this.baseOf(declaration);
      const [isSameType, isSameBase] = [type === ownBase.type, name === ownBase.name];
      const vote =
        (declaration.uri === own.uri ? SAME_FILE : 1) * (declaration.kind === own.kind ? 1 : OTHER_KIND);
      for (const use of uses) {
        if (use === here) continue;
        const followsSameName = use.last === here.last;
        if (followsSameName) this.afterSameName.add(use.word);
        for (let index = followsSameName ? 0 : LIKENESSES.length - 1; index < LIKENESSES.length; index++) {
          if (!LIKENESSES[index].holds(here, use, isSameType, isSameBase)) continue;
          const tally = tallies[index];
          tally.total += vote;
          tally.votes.set(use.word, (tally.votes.get(use.word) ?? 0) + vote);
        }
      }
    }
    // By the root, a word with a small share still ranks well above one that is never used.
    tallies.forEach(({ total, votes }, index) => {
      for (const [word, count] of votes) this.add(word, LIKENESSES[index].weight * Math.sqrt(count / total));
    });
  }

  /** Rules about one element are written together, and a value is set once. */
  private heedOwnRules(uses: readonly Use[]): void {
    const { here } = this;
    const siblings = uses.filter(({ path }) => path === here.path);
    const given = new Set(
      siblings
        .filter((use) => use !== here && use.isFinal && use.entry === here.entry)
        .map(({ word }) => word),
    );
    for (const word of given) this.add(word, ALREADY_GIVEN);
    if (here.slot === 'operator') return;
    const next = siblings[siblings.indexOf(here) + 1]?.word;
    if (here.previous !== '' && !given.has(here.previous)) this.add(here.previous, ADJACENT_BEFORE);
    if (next !== undefined && !given.has(next)) this.add(next, ADJACENT_AFTER);
  }

  private baseOf(declaration: Declaration): Base {
    const { kind } = declaration;
    const word = this.asksForBase
      ? undefined
      : declaration.metadata(kind === 'Instance' ? 'InstanceOf' : 'Parent')?.name;
    const name = word?.text ?? kind;
    let base = this.bases.get(name);
    if (!base) {
      const { definitions } = this.model;
      const definition = word && definitions.find(this.model.withoutAlias(name), STRUCTURE_KINDS);
      this.bases.set(name, (base = { name, type: (definition && definitions.typeOf(definition)) ?? name }));
    }
    return base;
  }
}
