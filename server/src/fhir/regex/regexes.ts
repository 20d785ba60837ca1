// Runs a guide's regular expressions, each within a budget of steps.
import { LRUCache } from 'lru-cache';
import { Matcher, OutOfSteps } from './matcher';
import { programOf, type Program } from './program';
import { readRegex, UnreadableRegex } from './read';

/** What every match may take. Steps are counted and not timed, so the result is the same on every machine. */
const FREE_STEPS = 10_000;
const FREE_STEPS_PER_CHARACTER = 100;
/** What all the slower matches of one pattern may take together. */
const RESERVE_STEPS = 20_000_000;

const programs = new LRUCache<string, Program>({ max: 1000 });

export class RegexTooSlow extends Error {}

function programFor(pattern: string, flags: string): Program {
  const key = `${flags} ${pattern}`;
  let program = programs.get(key);
  if (!program) programs.set(key, (program = programOf(readRegex(pattern, flags))));
  return program;
}

/** Java's replacement text: `$1` and `${name}` are groups, and a backslash escapes the next character. */
function filledIn(replacement: string, matcher: Matcher, { groups }: Program): string {
  return replacement.replace(
    /\\(.)|\$(?:\{(\w+)\}|(\d\d?))?/gs,
    (_, escaped?: string, name?: string, digits = '') => {
      if (escaped !== undefined) return escaped;
      const number: string = Number(digits) < groups.length ? digits : digits.slice(0, 1);
      const group = name === undefined ? parseInt(number) : groups.indexOf(name);
      if (!(group in groups)) throw new UnreadableRegex('a "$" in the replacement names no group');
      return (matcher.group(group) ?? '') + digits.slice(number.length);
    },
  );
}

/**
 * Each method throws `UnreadableRegex` or `RegexTooSlow`. A pattern that has used up its reserve gets only the
 * free steps from then on, so it holds the guide up once, and not once for each example.
 */
export class Regexes {
  private readonly reserves = new Map<string, number>();
  /** The results that drew on a reserve, so that validating again after an edit does not drain it. */
  private readonly slowResults = new Map<string, boolean | string>();

  /** Whether a part of the text matches. `flags` are letters as in `(?is)`. */
  finds(pattern: string, text: string, flags = ''): boolean {
    return this.run(pattern, flags, text, 'find', (matcher) => matcher.find(0) !== undefined);
  }

  matchesWhole(pattern: string, text: string, flags = ''): boolean {
    return this.run(pattern, flags, text, 'whole', (matcher) => matcher.matchesWhole());
  }

  replaceAll(pattern: string, text: string, replacement: string): string {
    return this.run(pattern, '', text, `replace ${replacement}`, (matcher, program) => {
      let [result, copied] = ['', 0];
      for (let found = matcher.find(0); found;) {
        const [start, end] = found;
        result += text.slice(copied, start) + filledIn(replacement, matcher, program);
        copied = end;
        found = matcher.find(end === start ? end + 1 : end);
      }
      return result + text.slice(copied);
    });
  }

  private run<Result extends boolean | string>(
    pattern: string,
    flags: string,
    text: string,
    task: string,
    job: (matcher: Matcher, program: Program) => Result,
  ): Result {
    const key = (): string => JSON.stringify([pattern, flags, task, text]);
    const known = this.reserves.has(pattern) ? this.slowResults.get(key()) : undefined;
    if (known !== undefined) return known as Result;
    const program = programFor(pattern, flags);
    const reserve = this.reserves.get(pattern) ?? RESERVE_STEPS;
    const matcher = new Matcher(program, text, reserve + FREE_STEPS + FREE_STEPS_PER_CHARACTER * text.length);
    try {
      const result = job(matcher, program);
      if (matcher.stepsLeft < reserve) this.slowResults.set(key(), result);
      return result;
    } catch (error) {
      throw error instanceof OutOfSteps ? new RegexTooSlow() : error;
    } finally {
      if (matcher.stepsLeft < reserve) this.reserves.set(pattern, Math.max(0, matcher.stepsLeft));
    }
  }
}
