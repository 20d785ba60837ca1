// Turns single tokens into nodes.
import { DelimitedScanner } from './delimited';
import { parsePath } from './path';
import { TripleQuoted, type Token } from './tokens';
import type { Argument, Cardinality, CodeValue, ContextTarget, Span, StringValue, Word } from './tree';

const ESCAPED: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const MOST_ARGUMENTS = 100_000;

export function wordAt(text: string, { start, end }: Span): Word {
  return { start, end, text: text.slice(start, end) };
}

/** The text between a token's first and last character. */
export function innerWord(text: string, { start, end }: Span): Word {
  return wordAt(text, { start: start + 1, end: Math.max(start + 1, end - 1) });
}

function unescape(text: string, escapes: RegExp): string {
  if (!text.includes('\\')) return text;
  return text.replace(escapes, (_, escape: string) =>
    escape.length > 1 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : (ESCAPED[escape] ?? escape),
  );
}

function withoutCommonIndent(content: string): string {
  const lines = content.split(/\r?\n/).map((line) => (/\S/.test(line) ? line : ''));
  if (lines[0] === '') lines.shift();
  if (lines.at(-1) === '') lines.pop();
  const indent = lines.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(indent)).join('\n');
}

export function stringAt(text: string, { start, end, tokenType, fault }: Token): StringValue {
  const multiline = tokenType === TripleQuoted;
  const quotes = multiline ? 3 : 1;
  const content = text.slice(start + quotes, fault === 'unclosed' ? end : end - quotes);
  const value = multiline
    ? unescape(withoutCommonIndent(content), /\\(u[\da-fA-F]{4}|[nrt])/g)
    : unescape(content, /\\(u[\da-fA-F]{4}|[nrt"\\])/g);
  return { kind: 'string', start, end, value, multiline };
}

/** The first `#` that no backslash escapes parts the system from the code. */
function codeSeparator(written: string): number {
  if (!written.includes('\\')) return written.indexOf('#');
  for (let at = 0; at < written.length; at++) {
    if (written[at] === '#') return at;
    if (written[at] === '\\') at++;
  }
  return written.lastIndexOf('#');
}

/** A word with no `#` is all code. */
export function codeAt(text: string, { start, end }: Span): CodeValue {
  const written = text.slice(start, end);
  const hash = codeSeparator(written);
  let code = written.slice(hash + 1);
  if (code.length > 1 && code.startsWith('"') && code.endsWith('"')) {
    code = unescape(code.slice(1, -1), /\\(["\\])/g);
  }
  const system = written.slice(0, Math.max(hash, 0));
  return {
    kind: 'code',
    start,
    end,
    system: system ? { start, end: start + hash, text: unescape(system, /\\([\\#])/g) } : undefined,
    code: { start: start + hash + 1, end, text: code },
    display: undefined,
  };
}

export function withDisplay({ start, system, code }: CodeValue, display: StringValue): CodeValue {
  return { kind: 'code', start, end: display.end, system, code, display };
}

export function cardinalityAt(text: string, { start, end }: Span): Cardinality {
  const [min, max] = text.slice(start, end).split('..');
  return {
    start,
    end,
    min: min ? Number(min) : undefined,
    max: max === '*' ? Infinity : max ? Number(max) : undefined,
  };
}

export function contextAt(text: string, span: Span): ContextTarget {
  const { start, end, text: written } = wordAt(text, span);
  const split = contextSeparator(written);
  if (split < 0) return { kind: 'target', start, end, text: written, target: wordAt(text, span) };
  const target = wordAt(text, { start, end: start + split });
  return {
    kind: 'target',
    start,
    end,
    text: written,
    target,
    path: parsePath(written.slice(split + 1), target.end + 1),
  };
}

function contextSeparator(written: string): number {
  // A URL inside brackets belongs to the path.
  const [head] = written.split('[', 1);
  // The last # splits, since a canonical URL may hold one.
  if (head.includes(':')) return written.lastIndexOf('#');
  return head.includes('#') ? head.lastIndexOf('#') : head.indexOf('.');
}

export function argumentsAt(text: string, list: Span): Argument[] {
  const found: Argument[] = [];
  const written = text.slice(list.start, list.end);
  new DelimitedScanner(written).argumentList(0, ({ start, end, bracketed }) => {
    if (found.length >= MOST_ARGUMENTS) return;
    const escapes = bracketed ? /(\\\\)|(\]\]\s*)\\(?=[,)])/g : /()()\\(?=[,)])/g;
    const raw = written.slice(start, end);
    const value = raw.includes('\\') ? raw.replace(escapes, '$1$2') : raw;
    found.push({ start: list.start + start, end: list.start + end, text: value });
  });
  return found;
}
