import { certain, insertion, problem, quote, replacement, type SyntaxProblem } from './problems';
import { sharedName } from './shared-names';
import type { Path, Segment, Word } from './tree';

export const MOST_SEGMENTS = 256;

const NO_BRACKETS: readonly Word[] = [];

/** Reads a path that begins at `start`. Past the limit of segments, one more holds all the rest. */
export function parsePath(text: string, start: number): Path {
  const segments: Segment[] = [];
  for (let at = 0; text !== '.' && at <= text.length;) {
    const segment =
      segments.length < MOST_SEGMENTS
        ? parseSegment(text, at, start)
        : plainSegment(wordIn(text, at, text.length, start));
    segments.push(segment);
    at = segment.end - start + 1;
  }
  // A copy has no spare capacity, which adds up over a guide's paths.
  return { start, end: start + text.length, text, segments: segments.slice() };
}

function wordIn(text: string, from: number, to: number, base: number): Word {
  return { start: base + from, end: base + to, text: sharedName(text.slice(from, to)) };
}

function plainSegment(name: Word): Segment {
  return { start: name.start, end: name.end, name, brackets: NO_BRACKETS };
}

function parseSegment(text: string, from: number, base: number): Segment {
  let at = from;
  while (at < text.length && text[at] !== '.' && text[at] !== '[') at++;
  if (text.startsWith('[x]', at)) at += 3;
  const name = wordIn(text, from, at, base);
  if (at === text.length || text[at] === '.') return plainSegment(name);
  const brackets: Word[] = [];
  for (; at < text.length && text[at] !== '.'; at++) {
    if (text[at] !== '[') continue;
    const close = closingBracket(text, at);
    if (brackets.length <= MOST_SEGMENTS) brackets.push(wordIn(text, at + 1, close, base));
    at = close;
  }
  return { start: name.start, end: base + Math.min(at, text.length), name, brackets: brackets.slice() };
}

function closingBracket(text: string, open: number): number {
  let depth = 0;
  for (let at = open; at < text.length; at++) {
    if (text[at] === '[') depth++;
    else if (text[at] === ']' && --depth === 0) return at;
  }
  return text.length;
}

/** What is wrong with the form of a path in the given source text. */
export function pathProblem(source: string, path: Path): SyntaxProblem | undefined {
  if (path.segments.length > MOST_SEGMENTS) {
    return problem('limit-exceeded', path, `A path can have at most ${MOST_SEGMENTS} segments.`);
  }
  for (const segment of path.segments) {
    const found = segmentProblem(source, segment, path);
    if (found) return found;
  }
  return undefined;
}

function segmentProblem(source: string, segment: Segment, path: Path): SyntaxProblem | undefined {
  const { name, brackets } = segment;
  if (brackets.length > MOST_SEGMENTS) {
    return problem('limit-exceeded', segment, `A path segment can have at most ${MOST_SEGMENTS} brackets.`);
  }
  const stray = name.text.indexOf(']');
  if (stray >= 0 && !name.text.endsWith('[x]')) {
    return problem('invalid-path', segment, `The "]" in ${quote(source, segment)} has no "[" before it.`);
  }
  let expected = name.end;
  for (const bracket of brackets) {
    if (bracket.start !== expected + 1) break;
    if (bracket.end === path.end) return unclosedBracket(source, segment, bracket);
    expected = bracket.end + 1;
  }
  if (expected === segment.end) return undefined;
  const rest = { start: expected, end: segment.end };
  const fix =
    source[expected] === ']'
      ? certain(replacement('Remove the "]"', { start: expected, end: expected + 1 }, ''))
      : insertion('Add a dot', expected, '.');
  return problem(
    'invalid-path',
    rest,
    `Only "." or "[" can follow "]" in a path, not ${quote(source, rest)}.`,
    fix,
  );
}

function unclosedBracket(source: string, segment: Segment, bracket: Word): SyntaxProblem {
  const message = `The "[" in ${quote(source, segment)} is not closed. Add a "]".`;
  const wrong = bracket.text.search(/[})]/);
  if (wrong >= 0) {
    const span = { start: bracket.start + wrong, end: bracket.start + wrong + 1 };
    const fix = replacement(`Change "${bracket.text[wrong]}" to "]"`, span, ']');
    return problem('invalid-path', { start: segment.start, end: span.end }, message, certain(fix));
  }
  const dot = bracket.text.includes(':') ? -1 : bracket.text.indexOf('.');
  return problem(
    'invalid-path',
    segment,
    message,
    certain(
      insertion('Add "]"', dot < 0 ? bracket.end : bracket.start + dot, ']'),
      /^[\w$+=-]+$/.test(bracket.text),
    ),
  );
}
