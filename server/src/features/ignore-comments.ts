// `// fsh-ignore CODE: reason` accepts a finding in the rule or the item below it. Pages and YAML have their own comments.
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Range, TextEdit } from 'vscode-languageserver-types';
import { lastAtOrBefore } from '../syntax/characters';
import { runsOf } from '../syntax/locate';
import type { Span, SyntaxTree } from '../syntax/tree';

const MARKER = 'fsh-ignore';
const CODES =
  /^(?:\/\/|\/\*|<!--|#)\s*fsh-ignore(?![\w-])[ \t]*((?:[a-z\d]+(?:-[a-z\d]+)*(?:[ \t]*,[ \t]*)?)*)/;

export interface IgnoreComment extends Span {
  readonly codes: readonly string[];
  /** A finding is accepted if it starts here. */
  readonly scope: Span;
}

/** How comments are written in one kind of file, and what each applies to. */
export interface CommentSyntax {
  comments(): Span[];
  /** The starts of what a comment may be put above, with the end of each. */
  blocks(): Span[];
  write(words: string, lineBreak: string): string;
}

const spansOf = (text: string, pattern: RegExp): Span[] =>
  [...text.matchAll(pattern)].map(({ 0: found, index }) => ({ start: index, end: index + found.length }));

/** Items, keywords, and rules with the rules that are indented below them. */
function statementsOf(tree: SyntaxTree): Span[] {
  const blocks: { start: number; end: number; depth: number }[] = [];
  for (const { item, run, runStart } of runsOf(tree)) {
    const add = ({ start }: Span, depth: number): number =>
      blocks.push({ start: runStart + start, end: tree.text.length, depth });
    if (run === item.runs[0] && item.kind !== 'Preamble') add(item.header, -1);
    for (const metadata of run.metadata) add(metadata, 0);
    for (const rule of run.rules) add(rule, rule.indent);
  }
  blocks.sort((a, b) => a.start - b.start);
  const open: typeof blocks = [];
  for (const block of blocks) {
    while (open.length > 0 && open.at(-1)!.depth >= block.depth) open.pop()!.end = block.start;
    open.push(block);
  }
  return blocks;
}

export function fshComments(tree: SyntaxTree): CommentSyntax {
  return {
    comments: () =>
      runsOf(tree).flatMap(({ run, runStart }) =>
        run.comments.map(({ start, end }) => ({ start: runStart + start, end: runStart + end })),
      ),
    blocks: () => statementsOf(tree),
    write: (words, lineBreak) => `// ${words}${lineBreak}`,
  };
}

/** Undefined for a kind of file that has no comments. */
export function textComments(uri: string, text: string): CommentSyntax | undefined {
  if (/\.ya?ml$/i.test(uri))
    return {
      comments: () => spansOf(text, /(?<=^|[ \t])#.*/gm),
      blocks: () => spansOf(text, /[^#\s].*/g).filter(({ start }) => startsLine(text, start)),
      write: (words, lineBreak) => `# ${words}${lineBreak}`,
    };
  const isMarkdown = /\.md$/i.test(uri);
  if (!isMarkdown && !/\.(xml|x?html?)$/i.test(uri)) return undefined;
  const comments = (): Span[] => spansOf(text, /<!--\s*fsh-ignore(?:(?!-->).)*(?:-->)?/g);
  // A paragraph, or a line that starts with a tag and the lines that go on from it.
  const block = isMarkdown
    ? /(?!<!--\s*fsh-ignore)\S.*(?:\r?\n[ \t]*\S.*)*|<!--.*/g
    : /<.*(?:\r?\n(?![ \t]*<).*)*/g;
  return {
    comments,
    blocks: () =>
      spansOf(text, block).filter(({ start }) => !/^<(!--|\?)/.test(text.slice(start, start + 4))),
    // Markdown starts a table or a list only after an empty line.
    write: (words, lineBreak) => `<!-- ${words} -->${lineBreak}${isMarkdown ? lineBreak : ''}`,
  };
}

const lineStart = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
const startsLine = (text: string, offset: number): boolean =>
  !/\S/.test(text.slice(lineStart(text, offset), offset));

export function ignoreComments(text: string, syntax: CommentSyntax): IgnoreComment[] {
  if (!text.includes(MARKER)) return [];
  const blocks = syntax.blocks();
  return syntax.comments().flatMap(({ start, end }) => {
    const list = CODES.exec(text.slice(start, end))?.[1];
    if (list === undefined) return [];
    const before = lastAtOrBefore(blocks, start, (block) => block.start);
    const below = blocks[blocks[before]?.start <= start ? before + 1 : 0];
    // After other text, it is about its own line.
    const scope = startsLine(text, start)
      ? (below ?? { start: end, end })
      : { start: lineStart(text, start), end };
    return { start, end, scope, codes: list.match(/[a-z\d-]+/g) ?? [] };
  });
}

/** Puts a comment above the innermost block that holds the offset. */
export function addingComment(
  document: TextDocument,
  syntax: CommentSyntax,
  offset: number,
  code: string,
): TextEdit | undefined {
  const text = document.getText();
  const block = syntax
    .blocks()
    .findLast(({ start, end }) => start <= offset && offset <= end && startsLine(text, start));
  if (!block) return undefined;
  const start = lineStart(text, block.start);
  const comment = syntax.write(`${MARKER} ${code}: say why`, text.includes('\r\n') ? '\r\n' : '\n');
  return TextEdit.insert(document.positionAt(start), text.slice(start, block.start) + comment);
}

/** Takes the comment's line too, where it is alone on it. */
export function removingComment(document: TextDocument, { start, end }: Span): TextEdit {
  const text = document.getText();
  const lineBreak = startsLine(text, start)
    ? /^[ \t]*\r?\n/.exec(text.slice(end, end + 100))?.[0]
    : undefined;
  const span = lineBreak ? [lineStart(text, start), end + lineBreak.length] : [start, end];
  return TextEdit.del(Range.create(document.positionAt(span[0]), document.positionAt(span[1])));
}
