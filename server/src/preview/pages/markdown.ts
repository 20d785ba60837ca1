// A page's Markdown as HTML, with those habits of Kramdown that guides rely on. The result is not yet sanitised.
import type MarkdownIt from 'markdown-it';
import { headingId } from '../../guide/pages/headings';
import { markdownLibrary } from '../../guide/pages/libraries';
import { htmlBlock } from '../../guide/pages/markdown';
import { h, markupOf } from '../core/html';
import { kramdownBlocks, lineOf } from './kramdown-blocks';

type Parser = InstanceType<typeof MarkdownIt>;
type BlockRule = Parameters<Parser['block']['ruler']['at']>[1];
type Token = ReturnType<Parser['parse']>[number];

const wholeHtmlBlock: BlockRule = (state, line, lastLine, onlyAsks) => {
  if (!htmlBlock(state, line, lastLine, onlyAsks)) return false;
  if (!onlyAsks) state.tokens.at(-1)!.content = state.getLines(line, state.line, state.blkIndent, true);
  return true;
};

/** A line such as `{:.stu-note}` gives attributes to the block above it. */
const attributeLine: BlockRule = (state, line, _, onlyAsks) => {
  const text = lineOf(state, line);
  if (!/^\{:.*\}$/.test(text)) return false;
  if (onlyAsks) return true;
  state.line = line + 1;
  const { tokens, level } = state;
  const start = tokens.findLastIndex((token) => token.level === level && token.nesting === 1);
  if (start < 0 || tokens.at(-1)!.nesting !== -1) return true;
  if (/^\{:\s*toc\s*\}$/.test(text)) tokens.splice(start, Infinity, new state.Token('contents', '', 0));
  else
    for (const [, sign, name] of text.matchAll(/([.#])([\w-]+)/g))
      if (sign === '#') tokens[start].attrSet('id', name);
      else tokens[start].attrJoin('class', name);
  return true;
};

let parser: Parser | undefined;

function kramdown(): Parser {
  if (parser) return parser;
  parser = new (markdownLibrary())({ html: true }).use(kramdownBlocks);
  const alt = ['paragraph', 'reference', 'blockquote', 'list'];
  parser.block.ruler.at('html_block', wholeHtmlBlock, { alt });
  parser.block.ruler.before('table', 'attributes', attributeLine, { alt });
  return parser;
}

/** Gives each heading its id, and a table of contents for those. */
function nameHeadings(tokens: readonly Token[]): string {
  const counts = new Map<string, number>();
  const entries = tokens.flatMap((token, at) => {
    if (token.type !== 'heading_open') return [];
    const parts = (tokens[at + 1].children ?? []).filter(
      ({ type }) => type === 'text' || type === 'code_inline',
    );
    const last = parts.at(-1);
    const [written = '', given] = /\s\{#([A-Za-z][\w:-]*)\}$/.exec(last?.content ?? '') ?? [];
    if (last && given) last.content = last.content.slice(0, -written.length);
    const title = parts.map(({ content }) => content).join('');
    const name = headingId(title.replace(/---?/g, ''));
    const count = counts.get(name) ?? 0;
    counts.set(name, count + 1);
    const id = String(token.attrGet('id') ?? given ?? (count > 0 ? `${name}-${count}` : name));
    token.attrSet('id', id);
    return String(token.attrGet('class')).includes('no_toc')
      ? []
      : h('li', '', h('a', { href: `#${id}` }, title));
  });
  return markupOf(h('ul', '', entries));
}

export function pageMarkdown(text: string): string {
  const environment = {};
  const tokens = kramdown().parse(text, environment);
  const contents = nameHeadings(tokens);
  for (const token of tokens) {
    if (token.type === 'contents') Object.assign(token, { type: 'html_block', content: contents });
    for (const part of token.children ?? [])
      if (part.type === 'text') part.content = part.content.replace(/^\{:[^{}]*\}/, '');
  }
  return kramdown().renderer.render(tokens, kramdown().options, environment);
}
