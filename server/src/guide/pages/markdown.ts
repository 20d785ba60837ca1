// The blocks of Markdown. markdown-it finds them, with Kramdown's rules for HTML and for link definitions.
import type MarkdownIt from 'markdown-it';
import type { Span } from '../config/configuration';
import { headingAlias, headingId } from './headings';
import { readHtml, visitTags } from './html';
import { readInline, targetIn } from './inline';
import { markdownLibrary } from './libraries';
import { COMPUTED } from './liquid';
import { labelKey, type Markup } from './outline';

type Parser = InstanceType<typeof MarkdownIt>;
type BlockRule = Parameters<Parser['block']['ruler']['at']>[1];

/** What the rules below keep in a token's `meta`. */
type Block = { readonly start: number; readonly end: number; readonly isWhole?: boolean };

const SPAN_ELEMENT =
  /^(a|abbr|acronym|b|big|bdo|br|button|cite|code|del|dfn|em|i|img|input|ins|kbd|label|mark|option|q|ruby|samp|select|small|span|strong|sub|sup|tt|u|var)$/i;
const DEFINITION = /^\[([^\]^][^\]]*)\]:(?=\s*\S)/;
const LONGEST_HEADING = 2000;

/**
 * Where a block of HTML ends: at its end tag, whatever empty lines are in it. It ends early at a tag with
 * `markdown="1"`, whose content is Markdown again.
 */
function htmlBlockEnd(text: string, start: number): number | undefined {
  let [name, depth, end]: [string?, number?, number?] = [];
  visitTags(text, { start, end: text.length }, (tag) => {
    name ??= tag.name;
    if (tag.name === name) depth = (depth ?? 0) + { open: 1, close: -1, empty: 0, comment: 0 }[tag.kind];
    if (depth! > 0 && (tag.attributes.get('markdown')?.value ?? '0') === '0') return;
    end = tag.end;
    return 'stop';
  });
  return end;
}

export const htmlBlock: BlockRule = (state, line, lastLine, onlyAsks) => {
  const start = state.bMarks[line] + state.tShift[line];
  if (state.src[start] !== '<' || state.sCount[line] - state.blkIndent >= 4) return false;
  const [opening, name] =
    /^<(?:!--|\/?([a-z][\w-]*)(?=[\s/>]|$))/i.exec(state.src.slice(start, state.eMarks[line])) ?? [];
  if (!opening || SPAN_ELEMENT.test(name ?? '')) return false;
  if (onlyAsks) return name !== undefined;
  const isOpen = state.env.isUnclosed === true;
  // After one element that is never closed, a search from each later one would take quadratic time.
  const end = isOpen ? start + 1 : htmlBlockEnd(state.src, start);
  if (end === undefined) state.env.isUnclosed = true;
  const reach = end ?? start + 1;
  state.line = line + 1;
  while (state.line < lastLine && state.bMarks[state.line] < reach) state.line++;
  // A block that outlasts its list item or quotation is cut short, and counts as unclosed for the same reason.
  if (state.eMarks[state.line - 1] < reach) state.env.isUnclosed = true;
  const token = state.push('html_block', '', 0);
  token.meta = {
    start,
    end: Math.min(reach, state.eMarks[state.line - 1]),
    isWhole: end !== undefined && !isOpen,
  };
  token.map = [line, state.line];
  return true;
};

const definition: BlockRule = (state, line) => {
  const span = { start: state.bMarks[line] + state.tShift[line], end: state.eMarks[line] };
  if (state.sCount[line] - state.blkIndent >= 4 || !DEFINITION.test(state.src.slice(span.start, span.end)))
    return false;
  state.push('definition', '', 0).meta = span;
  state.line = line + 1;
  return true;
};

let parser: Parser | undefined;

function kramdown(): Parser {
  if (parser) return parser;
  // A table's cells hold links as a paragraph does.
  parser = new (markdownLibrary())({ html: true }).disable('table');
  parser.block.ruler.at('html_block', htmlBlock, { alt: ['paragraph', 'blockquote'] });
  parser.block.ruler.at('reference', definition);
  return parser;
}

/** Without the backslash escapes and the entities. */
export function unescaped(text: string): string {
  return /[\\&]/.test(text) ? kramdown().utils.unescapeAll(text) : text;
}

function readHeading(written: string, span: Span, markup: Markup): void {
  if (written.includes(COMPUTED) || written.length > LONGEST_HEADING) {
    markup.hasUnknownAnchors = true;
    return;
  }
  const [, content, id] = /^(.*?)(?:[ \t]\{#([A-Za-z][\w:-]*)\})?$/s.exec(written)!;
  const plain = content
    .replace(/\{:[^{}]*\}/g, '')
    .replace(/[ \t]#+$/, '')
    .replace(/\]\[[^[\]]*\]/g, ']');
  const heading = (kramdown().parseInline(plain, {})[0]?.children ?? [])
    .map(({ type, content: text }) => (type === 'html_inline' || type === 'image' ? '' : text))
    .join('');
  // Kramdown makes dashes of "--" and "---", which it then leaves out of the id.
  const name = id ?? headingId(heading.replace(/---?/g, ''));
  markup.anchors.push(
    { ...span, name, heading: heading.trim(), isNumbered: !id },
    headingAlias(heading, span),
  );
}

export function readMarkdown(source: string, markup: Markup): void {
  // A space keeps the offsets, and means nothing at the end of a line.
  const text = source.replace(/\r(\n?)/g, (_, feed: string) => (feed ? ' \n' : '\n'));
  const lineStarts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lineStarts.push(at + 1);
  const tokens: ReturnType<Parser['parse']> = [];
  const env = { isUnclosed: false };
  kramdown().block.parse(text, kramdown(), env, tokens);
  markup.hasUnknownAnchors ||= env.isUnclosed;
  for (const [index, { type, map, meta, content }] of tokens.entries()) {
    const lines = { start: lineStarts[map?.[0] ?? 0], end: lineStarts[map?.[1] ?? 0] ?? text.length };
    if (type === 'fence' || type === 'code_block') markup.code.push(lines);
    else if (type === 'html_block') readHtmlBlock(text, meta as Block, lines, markup);
    else if (type === 'definition') readDefinition(text, meta as Block, markup);
    else if (type === 'inline') {
      if (tokens[index - 1].type === 'heading_open') readHeading(content, lines, markup);
      readInline(text, lines, markup);
    }
    // Kramdown indents by other rules, so what is code here may be markup there.
    if (type === 'code_block') readDoubtfulAnchors(content, lines, markup);
  }
}

function readHtmlBlock(text: string, block: Block, lines: Span, markup: Markup): void {
  const end = block.isWhole ? block.end : lines.end;
  markup.html.push({ start: block.start, end });
  readHtml(text, { start: block.start, end }, markup);
  readInline(text, { start: end, end: lines.end }, markup);
}

function readDefinition(text: string, { start, end }: Span, markup: Markup): void {
  const [head, label] = DEFINITION.exec(text.slice(start, end))!;
  const target = targetIn(text.slice(start + head.length, end), start + head.length);
  markup.links.push({ ...target, kind: 'link', isMarkdown: true, label: labelKey(label) });
}

function readDoubtfulAnchors(code: string, span: Span, markup: Markup): void {
  for (const [, heading, id] of code.matchAll(/^[ \t]*#{1,6} (.*)|\b(?:id|name)=["']([^"'\n]*)/gm))
    markup.anchors.push({ ...span, name: id ?? headingId(heading.trim()), isAlias: true });
}
