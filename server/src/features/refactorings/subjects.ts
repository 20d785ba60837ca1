// What a rule is about: the segments of its path, or in a code system the codes of its concept.
import type { Path, Rule, Span } from '../../syntax/tree';
import type { Row } from './rows';

/** Spans count from the start of the item. */
export type Subject = readonly Span[];

/** A flag rule may have several, and a rule that takes its context as it is has one that is empty. */
export function subjectsOf({ rule, base }: Row): Subject[] {
  const placed = (parts: readonly Span[]): Subject =>
    parts.map(({ start, end }) => ({ start: base + start, end: base + end }));
  if ('codes' in rule && rule.codes.length > 0) return [placed(rule.codes)];
  return pathsOf(rule).length > 0 ? pathsOf(rule).map(({ segments }) => placed(segments)) : [[]];
}

export function pathsOf(rule: Rule): Path[] {
  return [...(rule.path ? [rule.path] : []), ...(rule.kind === 'flag' ? rule.morePaths : [])];
}

/** The root's path `.` cannot be a context, and an empty segment is one that SUSHI passes over. */
export function hasOddPath({ rule }: Row): boolean {
  return pathsOf(rule).some(
    ({ segments }) => segments.length === 0 || segments.some(({ name }) => !name.text),
  );
}

/** How a path reads after its first use, which has moved its indexes on. */
export function repeated(path: string): string {
  return path.replaceAll('[+]', '[=]');
}
