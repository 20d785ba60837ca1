// What is known of a system's codes: from the system itself, or else from those who use them.
import { codesOf } from '../../compiler/for-features';
import { isLocal } from '../../compiler/core/definitions';
import type { CodeMention } from '../../compiler/core/record';
import { withoutVersion } from '../../fhir/canonicals';
import { UCUM } from '../../fhir/well-known-systems';
import type { Model } from '../../project/model';
import type { Cursor } from '../../project/record-queries';
import type { Declaration } from '../../source/declaration';
import type { Run } from '../../syntax/tree';
import type { Code } from '../../terminology/code';
import { grammarOf } from '../../terminology/grammars';
import { terminologyOf } from '../../terminology/terminology';
import { codesUsedIn } from '../../terminology/used-codes';

interface Written {
  /** An alias, a name or a URL. */
  readonly system: string;
  readonly code: string;
  readonly display?: string;
  readonly start: number;
  readonly end: number;
}

export interface SystemCodes {
  /** Whether a code that is not here does not exist. */
  readonly isComplete: boolean;
  get(code: string): Code | undefined;
  all(): Iterable<Code>;
}

/** A code with its system and display, or a unit after a number. Comments and other strings are passed over. */
const WRITTEN =
  /(?<=\s)\/\/.*|(?<![^\s(,])([^\s"#(),]+)#([^\s",)]+)(?:[ \t]+"((?:[^"\\\n]|\\.)*)")?|(?<=[\d=] ?)'([^'\n]+)'|"(?:[^"\\\n]|\\.)*"/g;
const written = new WeakMap<Run, readonly Written[]>();

/** It has a rule set's parameter in it. */
function isTemplate(text: string | undefined): boolean {
  return text?.includes('{') ?? false;
}

/** It reads the text, since that needs no item to be checked. */
function writtenIn(run: Run): readonly Written[] {
  let found = written.get(run);
  if (!found) {
    found = [...run.text.matchAll(WRITTEN)].flatMap(
      ({ 0: whole, 1: system = UCUM, 2: hashed, 3: display, 4: unit, index }) => {
        const code = hashed ?? unit;
        return code
          ? {
              system,
              code,
              display: display?.replace(/\\(.)/g, '$1'),
              start: index,
              end: index + whole.length,
            }
          : [];
      },
    );
    written.set(run, found);
  }
  return found;
}

/** The well-formed codes of a system that the guide's FSH has, but for the one at the cursor. The most used comes first. */
export function codesUsedInGuide(model: Model, system: string, cursor: Cursor): Code[] {
  const uses = new Map<string, { count: number; display?: string }>();
  const urls = new Map<string, string>();
  for (const { kind, item } of model.declarations()) {
    for (const run of kind === 'CodeSystem' ? [] : item.runs) {
      for (const { system: name, code, display, start, end } of writtenIn(run)) {
        if (!urls.has(name)) urls.set(name, withoutVersion(model.withoutAlias(name)));
        const isAtCursor = run === cursor.run && start <= cursor.offset && cursor.offset <= end;
        if (urls.get(name) !== system || isAtCursor || (system !== UCUM && isTemplate(code))) continue;
        const use = uses.get(code);
        uses.set(code, {
          count: (use?.count ?? 0) + 1,
          display: use?.display ?? (isTemplate(display) ? undefined : display),
        });
      }
    }
  }
  return [...uses]
    .filter(([code]) => !grammarOf(system)?.faultOf(code))
    .sort(([, a], [, b]) => b.count - a.count)
    .map(([code, { display }]) => ({ system, code, display }));
}

/** The predefined resources first, and FHIR's own value sets last. */
export function codesUsedInPackages(model: Model, system: string): ReadonlyMap<string, Code>[] {
  return (['predefined', 'dependency', 'core'] as const).flatMap((role) =>
    model.library.packages
      .filter((source) => source.role === role)
      .map((source) => codesUsedIn(source, system)),
  );
}

/** The URL of the system that is written before a code, which starts at `codeStart` in the text. */
export function systemOf(model: Model, { system }: CodeMention, text: string, codeStart: number): string {
  let start = codeStart - 1;
  while (start > 0 && !/[\s(,]/.test(text[start - 1])) start--;
  return system?.url ?? withoutVersion(model.withoutAlias(text.slice(start, codeStart - 1)));
}

export function systemCodes(
  model: Model,
  { system: definition }: CodeMention,
  url: string,
): SystemCodes | undefined {
  if (definition && isLocal(definition)) {
    // The compiler's table follows each edit without building the whole code system.
    const list = codesOf(model, definition);
    const get = (code: string): Code | undefined => {
      const info = list.get(code);
      return info && { ...info, system: url };
    };
    return { isComplete: list.isComplete, get, all: () => list.all() as Iterable<Code> };
  }
  const system = terminologyOf(model.store).codeSystem(url);
  return (
    system && { isComplete: system.isComplete, get: (code) => system.get(code), all: () => system.codes() }
  );
}

/** The language that the item states, or else the guide's. */
export function languageOf(model: Model, { item }: Declaration): string {
  const stated = /^\* +\^?language += +#(\S+)/m.exec(item.runs[0]?.text ?? '')?.[1];
  return stated ?? terminologyOf(model.store).guideLanguages()[0];
}
