// What a hover or a completion's documentation says, apart from how a client shows it.
// Every string is text: only this file writes Markdown.
import { MarkupKind, type MarkupContent } from 'vscode-languageserver-types';

export type Inline =
  | string
  | { readonly code: string }
  | { readonly strong: string }
  | { readonly link: string; readonly text: string };

export type Line = readonly (Inline | false | undefined)[];

export interface ListEntry {
  readonly line: Line;
  readonly depth?: number;
}

export type Block =
  | { readonly lines: readonly (Line | false | undefined)[] }
  | { readonly list: readonly ListEntry[] }
  | { readonly fsh: string }
  | 'rule';

export type Card = readonly (Block | false | undefined)[];

const LONGEST_PROSE = 700;
const LONGEST_INLINE = 1000;
const MOST_LINES = 25;
const LONGEST_LINE = 300;

export function paragraph(...line: Line): Block {
  return { lines: [line] };
}

/** A line such as "Binding: required", or none where there is nothing to say. */
export function field(label: string, value: Line | undefined): Line | undefined {
  return value?.some(Boolean) ? [{ strong: `${label}:` }, ' ', ...value] : undefined;
}

export function joined(parts: readonly (Inline | false | undefined)[], separator = ', '): Line {
  return parts.filter(Boolean).flatMap((part, index) => (index > 0 ? [separator, part] : [part]));
}

/** The first few as code, and a count of the rest. */
export function someOf(texts: readonly string[], most: number): Line {
  const shown = joined(texts.slice(0, most).map((code) => ({ code })));
  return texts.length > most ? [...shown, ` and ${texts.length - most} more`] : shown;
}

export function shortened(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest).trimEnd()}…` : text;
}

export function fshBlock(lines: readonly string[]): Block {
  const shown = lines.slice(0, MOST_LINES).map((line) => shortened(line, LONGEST_LINE));
  if (lines.length > MOST_LINES) shown.push(`// and ${lines.length - MOST_LINES} more lines`);
  return { fsh: shown.join('\n') };
}

/** FHIR's descriptions are Markdown. Their code spans are kept, and their links become plain words. */
export function prose(markdown: string | undefined): Block[] {
  const unlinked = (markdown ?? '')
    .slice(0, LONGEST_PROSE * 3)
    .replace(/!?\[([^[\]]*)\]\([^()\s]*\)/g, '$1')
    .replace(/\*\*([^*]+)\*\*/g, '$1');
  return shortened(unlinked.trim(), LONGEST_PROSE)
    .split(/\n\s*\n/)
    .map((text) => ({
      lines: text
        .split(/\n(?=\s*(?:[-*]|\d+\.) )/)
        .map((line) => line.replace(/^\s*[-*] /, '• '))
        .map((line) => line.split(/`([^`]+)`/).map((part, index) => (index % 2 ? { code: part } : part))),
    }));
}

function oneLine(text: string): string {
  return shortened(text, LONGEST_INLINE).replace(/\s+/g, ' ');
}

function escaped(text: string): string {
  // Addresses too, or a renderer would make links of them.
  return oneLine(text).replace(/[\\`*_[\]<>#|~&$@]|:(?=\/\/)|(?<=www)\./gi, '\\$&');
}

function fenceFor(text: string, shortest: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0);
  return '`'.repeat(Math.max(shortest, longest + 1));
}

function inlineMarkdown(part: Inline): string {
  if (typeof part === 'string') return escaped(part);
  if ('strong' in part) return part.strong.trim() && `**${escaped(part.strong.trim())}**`;
  if ('link' in part) {
    const target = part.link.replace(/[\s()<>\\]/g, (character) =>
      character === '(' ? '%28' : character === ')' ? '%29' : encodeURIComponent(character),
    );
    return /^https?:\/\//.test(target) ? `[${escaped(part.text)}](${target})` : escaped(part.text);
  }
  const code = oneLine(part.code).trim();
  const fence = fenceFor(code, 1);
  return code && (fence.length > 1 ? `${fence} ${code} ${fence}` : fence + code + fence);
}

function inlinePlain(part: Inline): string {
  if (typeof part === 'string') return oneLine(part);
  return oneLine('code' in part ? part.code : 'strong' in part ? part.strong : `${part.text}: ${part.link}`);
}

function renderLine(line: Line, markdown: boolean): string {
  const text = line
    .map((part) => (part ? (markdown ? inlineMarkdown(part) : inlinePlain(part)) : ''))
    .join('')
    .trim();
  // What would start a list, a heading's underline or a fence.
  return markdown ? text.replace(/^(\d*)([-+=]|(?<=\d)[.)])/, '$1\\$2').replace(/^(?=```)/, '&#8203;') : text;
}

function renderBlock(block: Block, markdown: boolean): string {
  if (block === 'rule') return '---';
  if ('fsh' in block) {
    const fence = fenceFor(block.fsh, 3);
    return markdown ? `${fence}fsh\n${block.fsh}\n${fence}` : block.fsh;
  }
  if ('list' in block) {
    return block.list
      .map(({ line, depth = 0 }) => `${'  '.repeat(depth)}- ${renderLine(line, markdown)}`)
      .join('\n');
  }
  return block.lines
    .map((line) => (line ? renderLine(line, markdown) : ''))
    .filter(Boolean)
    .join(markdown ? '  \n' : '\n');
}

export function render(card: Card, markdown: boolean): MarkupContent {
  const value = card
    .map((block) => (block ? renderBlock(block, markdown) : ''))
    .filter(Boolean)
    .join('\n\n');
  return { kind: markdown ? MarkupKind.Markdown : MarkupKind.PlainText, value };
}

/** Cards one below the other, with a rule between them. */
export function stacked(...cards: (Card | false | undefined)[]): Card {
  const present = cards.filter((card): card is Card => !!card && card.some(Boolean));
  return present.flatMap((card, index): Card => (index > 0 ? ['rule', ...card] : card));
}
