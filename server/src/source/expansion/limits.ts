import type { Section } from '../../syntax/blocks';
import { withCommas } from '../../wording/phrases';
import type { Site } from '../places';
import type { Problem } from '../problem';
import type { Expansion } from './expand';

export const MOST_RULES = 1_000_000;
export const MOST_INSERT_DEPTH = 100;
export const TOO_MANY_RULES = `This item expands to more than ${withCommas(MOST_RULES)} rules, so what it inserts is not checked.`;

function withoutInserted({ rules, mentions, problems, inserted }: Expansion): Expansion {
  const isOwn = ({ site }: { site: Site }): boolean => !site.insert;
  return {
    rules: rules.filter(isOwn),
    mentions: mentions.filter(isOwn),
    problems,
    inserted,
    incomplete: true,
  };
}

/** Each section is expanded alone, so the limit of the whole item is held here. Past it, no later one is expanded. */
export function withinLimit(
  sections: readonly Section[],
  expansionAt: (index: number) => Expansion,
): Expansion[] {
  const expansions: Expansion[] = [];
  let inserted = 0;
  for (const section of sections) {
    const expansion = expansionAt(expansions.length);
    expansions.push(expansion);
    inserted += expansion.inserted;
    if (inserted <= MOST_RULES) continue;
    const kept = expansions.map(withoutInserted);
    if (expansion.inserted > MOST_RULES) return kept;
    const run = section.findLast(({ rules }) => rules.some(({ kind }) => kind === 'insert')) ?? section[0];
    const { start = 0, end = 0 } = run.rules.findLast(({ kind }) => kind === 'insert') ?? {};
    const problem: Problem = {
      code: 'limit-exceeded',
      message: TOO_MANY_RULES,
      place: { run, start, end },
      fixes: [],
    };
    return [...kept, { rules: [], mentions: [], problems: [problem], inserted: 0, incomplete: true }];
  }
  return expansions;
}
