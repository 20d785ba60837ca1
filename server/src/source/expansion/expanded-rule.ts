import type { CodeValue, Path, Rule, Segment } from '../../syntax/tree';
import type { Site } from '../places';

/** A segment of a path. The rules below an indented or inserting rule share its steps. */
export interface Step {
  readonly segment: Segment;
  readonly site: Site;
}

export interface CodeStep {
  readonly code: CodeValue;
  readonly site: Site;
}

/** A rule with its context filled in. An `insert` stays in the list, ahead of the rules that it yields. */
export interface ExpandedRule {
  readonly rule: Rule;
  readonly site: Site;
  /** The context's steps, then the rule's own. */
  readonly steps: readonly Step[];
  /** Tells `* . ^short`, which is about the root element, from `* ^title`, which is about the item. */
  readonly hasPath: boolean;
  /** The same for a concept path. */
  readonly codes: readonly CodeStep[];
  /** After the `^`. */
  readonly caretSteps: readonly Step[];
  /** Its faults follow from a syntax or indentation error that is already shown. */
  readonly muted: boolean;
  /** Other rules take their context from it. */
  isContext: boolean;
}

const LAST_DIGIT = '9'.charCodeAt(0);

export const NO_STEPS: readonly Step[] = [];

/** SUSHI passes over an empty segment in an element's path, as in `code..text`. */
export function withElementSteps(context: readonly Step[], path: Path, site: Site): readonly Step[] {
  const { segments } = path;
  const isNamed = ({ start, end }: Segment): boolean => end > start;
  // Unlike `push`, these leave no spare capacity, which would triple the memory that a path takes.
  const own = (segments.every(isNamed) ? segments : segments.filter(isNamed)).map((segment) => ({
    segment,
    site,
  }));
  return context.length === 0 ? own : context.concat(own);
}

/** How many steps two paths have in common, by coming from the same context. */
export function sharedLength(a: readonly Step[], b: readonly Step[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

export function stepsOf(path: Path | undefined, site: Site): readonly Step[] {
  return path ? path.segments.map((segment) => ({ segment, site })) : NO_STEPS;
}

/** A caret rule about the item itself. */
export function isItemCaret({ rule, hasPath, codes }: ExpandedRule): boolean {
  return rule.kind === 'caret' && !hasPath && codes.length === 0;
}

/** Whether a bracket holds an index and not a name. */
export function isIndex(bracket: string): boolean {
  if (bracket === '+' || bracket === '=') return true;
  return bracket.charCodeAt(0) <= LAST_DIGIT && /^(\+?\d+|-0+)$/.test(bracket);
}

/** FSH has no such index, but SUSHI reads `[+1]` as `[1]`. */
export function isSignedIndex(bracket: string): boolean {
  return bracket.length > 1 && (bracket[0] === '+' || bracket[0] === '-') && isIndex(bracket);
}
