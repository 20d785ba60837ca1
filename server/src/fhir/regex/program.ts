// Turns a regular expression's tree into linked instructions for the matcher.
import type { Anchor, CharacterTest } from './characters';
import { UnreadableRegex, type RegexTree, type Repeat, type Term } from './read';

export type Instruction =
  | { readonly op: 'accept' }
  /** Takes as many characters as it can, and gives them back one by one. */
  | { readonly op: 'run'; test: CharacterTest; min: number; max: number; next: Instruction }
  | { readonly op: 'anchor'; holds: Anchor; next: Instruction }
  | { readonly op: 'fork'; next: Instruction; otherwise: Instruction }
  /** Notes the position in a slot. */
  | { readonly op: 'save'; slot: number; next: Instruction }
  /** Ends one round of a loop. A round that took no character is the last. */
  | { readonly op: 'again'; slot: number; next: Instruction; exit: Instruction }
  | { readonly op: 'atomic'; body: Instruction; next: Instruction }
  /** `reach` is how far back a lookbehind can start, and undefined for a lookahead. */
  | { readonly op: 'look'; body: Instruction; reach?: number; isNegated: boolean; next: Instruction }
  | { readonly op: 'backreference'; group: number; ignoresCase: boolean; next: Instruction };

export interface Program {
  readonly start: Instruction;
  readonly groups: RegexTree['groups'];
}

const MOST_INSTRUCTIONS = 50_000;
const ACCEPT: Instruction = { op: 'accept' };

/** In UTF-16 units, of which a character has up to two. */
function longestMatch(term: Term): number {
  if (term.kind === 'character') return 2;
  if (term.kind === 'backreference') return Infinity;
  if (term.kind === 'anchor' || term.kind === 'look') return 0;
  if (term.kind === 'repeat') return longestMatch(term.body) * term.max || 0;
  if ('body' in term) return longestMatch(term.body);
  return term.terms.reduce((sum, one) => sum + longestMatch(one), 0);
}

class Compiler {
  private size = 0;

  /** Group n has the slots 2n and 2n + 1. Loops get the slots after them. */
  constructor(private slots: number) {}

  compile(term: Term, next: Instruction): Instruction {
    if (++this.size > MOST_INSTRUCTIONS)
      throw new UnreadableRegex('a pattern of this size is not supported here', false);
    switch (term.kind) {
      case 'character':
        return { op: 'run', test: term.test, min: 1, max: 1, next };
      case 'anchor':
        return { op: 'anchor', holds: term.holds, next };
      case 'sequence':
        return term.terms.reduceRight((rest, one) => this.compile(one, rest), next);
      case 'choice':
        return term.terms
          .map((one) => this.compile(one, next))
          .reduceRight((otherwise, first) => ({ op: 'fork', next: first, otherwise }));
      case 'capture': {
        const end: Instruction = { op: 'save', slot: 2 * term.group + 1, next };
        return { op: 'save', slot: 2 * term.group, next: this.compile(term.body, end) };
      }
      case 'atomic':
        return { op: 'atomic', body: this.compile(term.body, ACCEPT), next };
      case 'look': {
        const reach = term.isBehind ? longestMatch(term.body) : undefined;
        return { op: 'look', body: this.compile(term.body, ACCEPT), reach, isNegated: term.isNegated, next };
      }
      case 'backreference':
        return { op: 'backreference', group: term.group, ignoresCase: term.ignoresCase, next };
      case 'repeat':
        return this.repeat(term, next);
    }
  }

  private repeat({ body, min, max, isLazy }: Repeat, exit: Instruction): Instruction {
    if (body.kind === 'character' && !isLazy) return { op: 'run', test: body.test, min, max, next: exit };
    const optional = (round: Instruction): Instruction =>
      isLazy ? { op: 'fork', next: exit, otherwise: round } : { op: 'fork', next: round, otherwise: exit };
    let rest = exit;
    if (max === Infinity) {
      const slot = this.slots++;
      const again: Instruction = { op: 'again', slot, next: exit, exit };
      rest = again.next = optional({ op: 'save', slot, next: this.compile(body, again) });
    } else for (let count = min; count < max; count++) rest = optional(this.compile(body, rest));
    for (let count = 0; count < min; count++) rest = this.compile(body, rest);
    return rest;
  }
}

export function programOf({ root, groups }: RegexTree): Program {
  // A backreference of one digit may name a group that does not exist.
  const compiler = new Compiler(2 * Math.max(groups.length, 10));
  return { start: compiler.compile({ kind: 'capture', group: 0, body: root }, ACCEPT), groups };
}
