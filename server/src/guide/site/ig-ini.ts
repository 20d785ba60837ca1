// Reads ig.ini, which tells the Publisher the guide's resource and its template.
import type { Span } from '../config/configuration';

export const IG_INI = 'ig.ini';

/** The span is that of the value. */
export interface IniEntry extends Span {
  readonly value: string;
  readonly key: Span;
}

export interface IgIni {
  /** The line `[IG]`. */
  readonly section?: Span;
  readonly entries: ReadonlyMap<string, IniEntry>;
}

export function readIgIni(text: string): IgIni {
  const entries = new Map<string, IniEntry>();
  let [section, isInside]: [Span?, boolean?] = [];
  for (const { index, 0: line } of text.matchAll(/\S.*/g)) {
    const equals = line.indexOf('=');
    if (line.startsWith('[')) {
      isInside = line.startsWith('[IG]');
      if (isInside) section ??= { start: index, end: index + '[IG]'.length };
    } else if (isInside && equals > 0 && !/^[;#]/.test(line)) {
      const [name, rest] = [line.slice(0, equals).trimEnd(), line.slice(equals + 1).split(';')[0]];
      const [value, start] = [rest.trim(), index + equals + 1 + rest.length - rest.trimStart().length];
      entries.set(name, {
        value,
        start,
        end: start + value.length,
        key: { start: index, end: index + name.length },
      });
    }
  }
  return { section, entries };
}
