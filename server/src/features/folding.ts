import type { TextDocument } from 'vscode-languageserver-textdocument';
import { FoldingRangeKind, type FoldingRange } from 'vscode-languageserver-types';
import { blocksOf, contentEnd, sectionsOf, type Block } from '../syntax/blocks';
import { lineEnd, skipSpacesBack } from '../syntax/characters';
import { runsOf } from '../syntax/locate';
import type { Run, Span, SyntaxTree } from '../syntax/tree';

/** Items, lists of aliases, rules with what is indented below them, statements of several lines, and comments. */
export function foldingRanges(tree: SyntaxTree, document: TextDocument): FoldingRange[] {
  // An editor keeps one fold a line, so the outermost, which is added first, wins.
  const byLine = new Map<number, FoldingRange>();
  const add = (base: number, span: Span, kind?: string): void => {
    const startLine = document.positionAt(base + span.start).line;
    const endLine = document.positionAt(base + span.end).line;
    if (endLine > startLine && !byLine.has(startLine))
      byLine.set(startLine, { startLine, endLine, ...(kind && { kind }) });
  };
  const addBlock = (base: number, block: Block): void => {
    add(base, block);
    for (const child of block.children) addBlock(base, child);
  };

  for (const list of aliasLists(tree)) add(0, list, FoldingRangeKind.Imports);
  const sections = new Map(tree.items.flatMap(sectionsOf).map((section) => [section[0], section]));
  for (const { item, run, runStart } of runsOf(tree)) {
    if (run === item.runs[0] && item.kind !== 'Preamble') add(runStart, { start: 0, end: contentEnd(item) });
    for (const metadata of run.metadata) add(runStart, metadata);
    for (const block of blocksOf(sections.get(run) ?? [])) addBlock(runStart, block);
    for (const group of commentGroups(run)) add(runStart, group, FoldingRangeKind.Comment);
  }
  return [...byLine.values()].sort((a, b) => a.startLine - b.startLine);
}

function aliasLists({ items }: SyntaxTree): Span[] {
  const lists: Span[] = [];
  let offset = 0;
  items.forEach((item, index) => {
    if (item.kind === 'Alias') {
      const continued = items[index - 1]?.kind === 'Alias' ? lists.pop() : undefined;
      lists.push({ start: continued?.start ?? offset, end: offset + item.header.end });
    }
    offset += item.length;
  });
  return lists;
}

/** Each block comment, and each series of lines that hold nothing but a line comment. */
function commentGroups({ text, comments }: Run): Span[] {
  const groups: Span[] = [];
  let series: Span | undefined;
  for (const comment of comments) {
    const textEnd = skipSpacesBack(text, comment.start);
    const fillsLine = textEnd === 0 || lineEnd(text, textEnd, comment.start) < comment.start;
    const isLine = fillsLine && text.startsWith('//', comment.start);
    const joins = isLine && series && /^\r?\n[^\S\n]*$/.test(text.slice(series.end, comment.start));
    const group = { start: (joins ? groups.pop() : undefined)?.start ?? comment.start, end: comment.end };
    groups.push(group);
    series = isLine ? group : undefined;
  }
  return groups;
}
