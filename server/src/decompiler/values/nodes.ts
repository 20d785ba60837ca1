// A tree of paths with values, and the rules that it gives.
import type { LongText } from '../../syntax/print';
import type { Block, Line } from '../core/entry';
import type { Pointer } from '../core/shortcuts';

export interface PathNode {
  /** Its segment in the first rule that goes through it, such as `name[+]`. */
  readonly first: string;
  /** In the later ones, such as `name[=]`. */
  readonly again: string;
  readonly at: Pointer;
  readonly value?: string | LongText;
  readonly children: readonly PathNode[];
}

/** From this many rules on, a line that gives them their context is easier to read than the repeated path. */
const FEWEST_INDENTED = 6;
const DEEPEST_INDENT = 12;

interface Leaf {
  readonly path: string;
  readonly node: PathNode;
  readonly depth: number;
}

function sizeOf({ value, children }: PathNode, limit: number): number {
  let size = value === undefined ? 0 : 1;
  for (const child of children) if (size < limit) size += sizeOf(child, limit - size);
  return size;
}

function leavesOf(nodes: readonly PathNode[], mayIndent: boolean): Leaf[] {
  const leaves: Leaf[] = [];
  const visit = (node: PathNode, first: string, again: string, depth: number): void => {
    const { value, children } = node;
    const isContext =
      mayIndent &&
      depth < DEEPEST_INDENT &&
      children.length > 1 &&
      sizeOf(node, FEWEST_INDENTED) >= FEWEST_INDENTED;
    const hasRule = isContext || value !== undefined;
    if (hasRule) leaves.push({ path: first + node.first, node, depth });
    const later = `${again}${node.again}.`;
    children.forEach((child, at) => {
      if (isContext) visit(child, '', '', depth + 1);
      else visit(child, at === 0 && !hasRule ? `${first}${node.first}.` : later, later, depth);
    });
  };
  for (const node of nodes) visit(node, '', '', 0);
  return leaves;
}

export function assignmentLines(nodes: readonly PathNode[], block?: Block): Line[] {
  return leavesOf(nodes, true).map(({ path, depth, node: { value, at } }) => ({
    rule: value === undefined ? { kind: 'path', path, depth } : { kind: 'assignment', path, depth, value },
    at,
    block,
  }));
}

/** `path` is the element or the concept that the rules are about. */
export function caretLines(
  nodes: readonly PathNode[],
  { block, ...subject }: { path?: string; depth?: number; block?: Block } = {},
): Line[] {
  return leavesOf(nodes, false).map(({ path: caretPath, node: { value = '', at } }) => ({
    rule: { kind: 'caret', ...subject, caretPath, value },
    at,
    block,
  }));
}
