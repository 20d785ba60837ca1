// A guide's regular expressions. They are written for Java, and one can take for ever on a short text.
import { createContext, Script, type Context } from 'node:vm';
import { TOO_COSTLY, UNDECIDED } from './limits';

const MOST_KEPT = 1000;
/** Long enough that a busy machine does not reach it with a sound expression. */
const MOST_MILLISECONDS = 1000;
const SLOW_MILLISECONDS = 50;
const HARMLESS_STEPS = 1e6;
const JAVA_SPACES = ' \\t-\\r';
const JAVA_ANCHORS: Readonly<Record<string, string>> = { A: '^', z: '$', Z: '$' };

interface Compiled {
  readonly regex: RegExp;
  /** Its time is at most the text's length to this power. */
  readonly degree: number;
}

const compiled = new Map<string, Compiled | undefined>();
let watched: { readonly script: Script; readonly context: Context } | undefined;

function translateEscape(letter: string, isInClass: boolean): string {
  if (letter === 's') return isInClass ? JAVA_SPACES : `[${JAVA_SPACES}]`;
  if (letter === 'S' && !isInClass) return `[^${JAVA_SPACES}]`;
  if (/[QEGhHRXVvea]/.test(letter)) throw UNDECIDED;
  if (/[A-Za-z0-9]/.test(letter)) return JAVA_ANCHORS[letter] ?? `\\${letter}`;
  return `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function translate(pattern: string): string {
  let isInClass = false;
  return pattern.replace(/\\(.)|\[\^?\]?|\]|&&/gs, (found, escaped?: string) => {
    if (escaped !== undefined) return translateEscape(escaped, isInClass);
    // JavaScript would read Java's nested classes as plain characters.
    if (isInClass && found !== ']') throw UNDECIDED;
    if (found === '&&') return found;
    const closes = isInClass;
    isInClass = found !== ']';
    return closes ? found : found.replace(']', '\\]');
  });
}

function degreeOf(source: string): number {
  const bare = source.replace(/\\[^1-9k]|\[(?:\\.|[^\]\\])*\]/gs, 'x');
  if (/\)[*+{]|\\/.test(bare)) return Infinity;
  return 1 + (bare.match(/[*+{?|]/g)?.length ?? 0);
}

function compileAnew(pattern: string, flags: string, isWhole: boolean): Compiled | undefined {
  const [inline = '', letters = ''] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const allFlags = [...new Set(flags + letters)].join('');
  try {
    const source = translate(pattern.slice(inline.length));
    // Without Unicode mode JavaScript is as lenient as Java about stray braces, but has no \p.
    const mode = /\\[pP]|[\u{10000}-\u{10ffff}]/u.test(source) ? 'u' : '';
    return {
      regex: new RegExp(isWhole ? `^(?:${source})$` : source, allFlags + mode),
      degree: degreeOf(source),
    };
  } catch {
    return undefined;
  }
}

function compile(pattern: string, flags: string, isWhole: boolean): Compiled {
  const key = `${isWhole} ${flags} ${pattern}`;
  if (!compiled.has(key)) {
    if (compiled.size > MOST_KEPT) compiled.clear();
    compiled.set(key, compileAnew(pattern, flags, isWhole));
  }
  const found = compiled.get(key);
  if (!found) throw UNDECIDED;
  return found;
}

/** Nothing but a script's timeout can interrupt a regular expression. */
function runWatched<Result>(job: () => Result): Result {
  watched ??= { script: new Script('job()'), context: createContext({}) };
  watched.context.job = job;
  try {
    return watched.script.runInContext(watched.context, { timeout: MOST_MILLISECONDS }) as Result;
  } finally {
    watched.context.job = undefined;
  }
}

/** Throws `TooCostly`, or `Undecided` for syntax that JavaScript lacks. */
export class Regexes {
  private readonly slowTime = new Map<string, number>();

  /** FHIR's own expressions are known to be quick, and are run without a watch. */
  constructor(private readonly isTrusted = false) {}

  test(pattern: string, text: string, isWhole: boolean, flags = 's'): boolean {
    const found = compile(pattern, flags, isWhole);
    return this.run(pattern, found, text, () => found.regex.test(text));
  }

  replace(pattern: string, text: string, replacement: string): string {
    const found = compile(pattern, 'g', false);
    return this.run(pattern, found, text, () => text.replace(found.regex, replacement));
  }

  private run<Result>(pattern: string, { degree }: Compiled, text: string, job: () => Result): Result {
    if (this.isTrusted || (text.length + 2) ** degree <= HARMLESS_STEPS) return job();
    const before = this.slowTime.get(pattern) ?? 0;
    if (before >= MOST_MILLISECONDS) throw TOO_COSTLY;
    let took = MOST_MILLISECONDS;
    try {
      return runWatched(() => {
        const start = performance.now();
        const result = job();
        took = performance.now() - start;
        return result;
      });
    } catch {
      throw TOO_COSTLY;
    } finally {
      if (took > SLOW_MILLISECONDS) this.slowTime.set(pattern, before + took);
    }
  }
}
