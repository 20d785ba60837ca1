// Two things that Kramdown reads and CommonMark does not: tables with no heading, and footnotes.
import type MarkdownIt from 'markdown-it';

type Parser = InstanceType<typeof MarkdownIt>;
type BlockRule = Parameters<Parser['block']['ruler']['at']>[1];
type InlineRule = Parameters<Parser['inline']['ruler']['at']>[1];
type State = Parameters<BlockRule>[0];

const SEPARATOR = /^[|+: \t]*[-=][-=|+: \t]*$/;
const FOOTNOTE_MARK = /\[\^([\w-]{1,100})\]/y;

export const lineOf = (state: State, line: number): string =>
  state.src.slice(state.bMarks[line] + state.tShift[line], state.eMarks[line]).trim();

function pushText(state: State, tag: string, content: string, id?: string): void {
  const start = state.push(`${tag}_open`, tag, 1);
  if (id) start.attrSet('id', id);
  Object.assign(state.push('inline', '', 0), { content, children: [] });
  state.push(`${tag}_close`, tag, -1);
}

/** It takes what markdown-it's own rule has refused, such as a separator with too few columns. */
const looseTable: BlockRule = (state, line, lastLine) => {
  const rows: string[] = [];
  while (line + rows.length < lastLine && lineOf(state, line + rows.length).startsWith('|'))
    rows.push(lineOf(state, line + rows.length));
  if (rows.length === 0) return false;
  const headingRows = rows.findIndex((row) => SEPARATOR.test(row));
  state.push('table_open', 'table', 1);
  for (const [at, row] of rows.entries()) {
    if (SEPARATOR.test(row)) continue;
    state.push('tr_open', 'tr', 1);
    for (const cell of row.replace(/^\||(?<!\\)\|$/g, '').split(/(?<!\\)\|/))
      pushText(state, at < headingRows ? 'th' : 'td', cell.trim());
    state.push('tr_close', 'tr', -1);
  }
  state.push('table_close', 'table', -1);
  state.line = line + rows.length;
  return true;
};

/** The note stays where it is written, under its own label. */
const footnote: BlockRule = (state, line, _, onlyAsks) => {
  const [, label, text] = /^\[\^([\w-]{1,100})\]:(.*)$/s.exec(lineOf(state, line)) ?? [];
  if (label === undefined || onlyAsks) return label !== undefined;
  pushText(state, 'p', `<sup>${label}</sup>${text}`, `fn:${label}`);
  state.line = line + 1;
  return true;
};

const footnoteMark: InlineRule = (state, onlyAsks) => {
  FOOTNOTE_MARK.lastIndex = state.pos;
  const [written, label] = FOOTNOTE_MARK.exec(state.src) ?? [];
  if (!written) return false;
  if (!onlyAsks) state.push('html_inline', '', 0).content = `<sup><a href="#fn:${label}">${label}</a></sup>`;
  state.pos += written.length;
  return true;
};

export function kramdownBlocks({ block, inline }: Parser): void {
  block.ruler.before('lheading', 'loose_table', looseTable);
  block.ruler.before('reference', 'footnote', footnote, { alt: ['paragraph', 'reference'] });
  inline.ruler.after('link', 'footnote_mark', footnoteMark);
}
