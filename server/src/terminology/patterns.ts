// The regular expressions of filters, which run under a budget since a guide may hold one that explodes.
import { createContext, Script, type Context } from 'node:vm';

const BUDGET_MS = 500;

const exploded = new Set<string>();
let runner: { script: Script; context: Context } | undefined;

export function hasExploded(pattern: string): boolean {
  return exploded.has(pattern);
}

/** The texts that match as a whole. Undefined where the pattern cannot be read or takes too long. */
export function wholeMatches(pattern: string, texts: readonly string[]): ReadonlySet<string> | undefined {
  if (exploded.has(pattern)) return undefined;
  // Java and XML Schema have classes, anchors and quoting that would mean something else here.
  if (/\\[AZzQhHiIcCR]|\[\[:|&&|-\[/.test(pattern)) return undefined;
  runner ??= { script: new Script('run()'), context: createContext() };
  try {
    const whole = new RegExp(`^(?:${pattern})$`, /\\[pP]\{/.test(pattern) ? 'u' : '');
    runner.context.run = (): string[] => texts.filter((text) => whole.test(text));
    return new Set(runner.script.runInContext(runner.context, { timeout: BUDGET_MS }) as string[]);
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') exploded.add(pattern);
    return undefined;
  }
}
