// Where the cursor is in a YAML text. It goes by indentation alone, since a line that is being typed seldom parses.
import type { Span } from '../../guide/config/configuration';

/** The indent, any dashes of a list, and a key with its colon. */
const LINE = /^( *)((?:- +)*)(?:("[^"]*"|'[^']*'|[^\s"'#[{](?:[^#]|(?<!\s)#)*?) *:(?=\s|$))?/;
const COMMENT = /(?<=^|\s)#|$/;

interface Line {
  readonly start: number;
  readonly text: string;
  readonly isBlank: boolean;
  readonly indent: number;
  /** Where its key or value starts, after any dashes. */
  readonly column: number;
  readonly key?: string;
  /** Where what follows the key starts. */
  readonly rest: number;
}

export interface Place extends Span {
  /** The keys that lead to the cursor. For a value, its own key is the last. */
  readonly path: readonly string[];
  /** A word with no colon may become a key or, after a dash, a value. */
  readonly role: 'key' | 'value' | 'either';
  readonly hasColon: boolean;
  readonly word: string;
  /** The other keys of the same map. */
  readonly siblings: readonly string[];
}

export function placeAt(text: string, offset: number): Place | undefined {
  const lines = [...text.matchAll(/^.*$/gm)].map((match) => lineOf(match[0], match.index));
  const index = lines.findLastIndex(({ start }) => start <= offset);
  const line = lines[index];
  const cursor = offset - line.start;
  const end = line.text.search(COMMENT);
  if (cursor > end || (cursor < line.column && !line.isBlank)) return undefined;
  // On a blank line, the cursor shows what indent is meant.
  const own = line.isBlank ? { ...line, indent: cursor, column: cursor } : line;
  const path = pathTo(own, lines.slice(0, index));
  const common = { siblings: siblingsOf(own, lines, index), hasColon: line.key !== undefined };
  if (line.key !== undefined && cursor >= line.rest) {
    // A value needs a space after the colon.
    if (cursor === line.rest) return undefined;
    return { ...common, path: [...path, line.key], role: 'value', ...valueAt(line, cursor, end) };
  }
  const role = line.key === undefined && own.column > own.indent ? 'either' : 'key';
  return {
    ...common,
    path,
    role,
    ...wordIn(line, own.column, line.key === undefined ? end : line.rest - 1, cursor),
  };
}

function lineOf(text: string, start: number): Line {
  const [whole, indent, dashes, key] = LINE.exec(text)!;
  return {
    start,
    text,
    isBlank: /^\s*(#|$)/.test(text),
    indent: indent.length,
    column: indent.length + dashes.length,
    key: (key as string | undefined)?.replace(/^["']|["']$/g, ''),
    rest: whole.length,
  };
}

function pathTo(line: Line, above: readonly Line[]): string[] {
  // A list may stand at the indent of its key, so a dash counts as a step in.
  const depthOf = ({ indent, column }: Line): number => (column > indent ? indent + 1 : indent);
  const path: string[] = [];
  let depth = depthOf(line);
  for (const each of above.toReversed()) {
    if (each.isBlank || depthOf(each) >= depth) continue;
    if (each.key !== undefined && each.column < depth) path.unshift(each.key);
    depth = depthOf(each);
  }
  return path;
}

function siblingsOf(own: Line, lines: readonly Line[], index: number): string[] {
  const siblings: string[] = [];
  const gather = (run: readonly Line[], isUpwards: boolean): void => {
    for (const { isBlank, indent, column, key } of run) {
      if (isBlank) continue;
      // A dash further out starts a map: ours when looking up, and the next when looking down.
      if (column === own.column && key !== undefined && (indent === column || isUpwards)) siblings.push(key);
      if (indent < own.column) return;
    }
  };
  if (own.indent === own.column) gather(lines.slice(0, index).reverse(), true);
  gather(lines.slice(index + 1), false);
  return siblings;
}

/** The whole value, or in `[a, b]` the entry at the cursor. */
function valueAt(line: Line, cursor: number, end: number): Span & { word: string } {
  const { text, rest } = line;
  if (!text.slice(rest, cursor).trimStart().startsWith('[')) return wordIn(line, rest, end, cursor);
  const from = Math.max(text.lastIndexOf('[', cursor - 1), text.lastIndexOf(',', cursor - 1)) + 1;
  return wordIn(line, from, cursor + text.slice(cursor, end).search(/[,\]]|$/), cursor);
}

/** The text between two columns, without spaces and quotes around it. */
function wordIn({ text, start }: Line, from: number, to: number, cursor: number): Span & { word: string } {
  const [, lead, quote] = /^(\s*)(["']?)/.exec(text.slice(from, to))!;
  const first = Math.min(from + lead.length + quote.length, cursor);
  const rest = text.slice(first, to).trimEnd();
  const word = quote && rest.endsWith(quote) ? rest.slice(0, -1) : rest;
  return { start: start + first, end: start + Math.max(first + word.length, cursor), word };
}
