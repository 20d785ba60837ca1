import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Position, SelectionRange } from 'vscode-languageserver-types';
import { blocksOf, contentEnd, sectionsOf, type Block } from '../syntax/blocks';
import { runAt, runsOf, type PlacedRun } from '../syntax/locate';
import type { Item, Path, Run, Span, StringValue, SyntaxTree } from '../syntax/tree';

/** For each position, the nodes around it: from a name by way of its path, rule, block and item to the file. */
export function selectionRanges(
  tree: SyntaxTree,
  document: TextDocument,
  positions: readonly Position[],
): SelectionRange[] {
  return positions.map((position) => {
    const offset = document.offsetAt(position);
    const placed = runAt(tree, offset);
    const spans = placed ? spansAround(tree, placed, offset) : [];
    const rangeOf = ({ start, end }: Span): SelectionRange['range'] => ({
      start: document.positionAt(start),
      end: document.positionAt(end),
    });
    let outer: Span = { start: 0, end: tree.text.length };
    let selection: SelectionRange = { range: rangeOf(outer) };
    for (const span of spans.sort((a, b) => b.end - b.start - (a.end - a.start))) {
      const isInside = span.start >= outer.start && span.end <= outer.end;
      if (!isInside || span.start === span.end || (span.start === outer.start && span.end === outer.end))
        continue;
      selection = { range: rangeOf(span), parent: selection };
      outer = span;
    }
    return selection;
  });
}

function spansAround(tree: SyntaxTree, { item, run, runStart }: PlacedRun, offset: number): Span[] {
  const itemStart = runsOf(tree).find((placed) => placed.item === item)?.runStart ?? runStart;
  const holds = ({ start, end }: Span): boolean => runStart + start <= offset && offset <= runStart + end;
  const declaration =
    runStart === itemStart ? [item.header, item.name, item.aliasValue, item.parameters] : [];
  const nodes = [declaration, run.metadata, run.comments, run.rules.find(holds)];
  const whole = { start: itemStart - runStart, end: itemStart - runStart + contentEnd(item) };
  return [whole, ...blocksAround(item, run, holds), ...nodesAround(nodes, holds)]
    .filter(holds)
    .map(({ start, end }) => ({ start: runStart + start, end: runStart + end }));
}

/** Their spans count from the start of the run, which they may reach out of. */
function blocksAround(item: Item, run: Run, holds: (span: Span) => boolean): Span[] {
  const section = sectionsOf(item).find((runs) => runs.includes(run)) ?? [run];
  const base = section.slice(0, section.indexOf(run)).reduce((sum, { text }) => sum + text.length, 0);
  const spanOf = ({ start, end }: Block): Span => ({ start: start - base, end: end - base });
  const isAround = (block: Block): boolean => holds(spanOf(block));
  const spans: Span[] = [];
  for (let block = blocksOf(section).find(isAround); block; block = block.children.find(isAround))
    spans.push(spanOf(block));
  return spans;
}

/** Walks the fields of nodes, so that a new kind of node needs no code here. */
function nodesAround(value: unknown, holds: (span: Span) => boolean): Span[] {
  if (typeof value !== 'object' || value === null) return [];
  const below = (): Span[] => Object.values(value).flatMap((field) => nodesAround(field, holds));
  if (Array.isArray(value)) return below();
  const node = value as Span | Path | StringValue;
  return holds(node) ? [node, ...partsOf(node), ...below()] : [];
}

/** What is worth selecting but is no node: a string's content, and a path up to each of its segments. */
function partsOf(node: Span | Path | StringValue): Span[] {
  if ('segments' in node) return node.segments.map(({ end }) => ({ start: node.start, end }));
  if (!('multiline' in node)) return [];
  const quotes = node.multiline ? 3 : 1;
  return [{ start: node.start + quotes, end: node.end - quotes }];
}
