// A FHIRPath expression as the type checker reads it. Offsets count in the expression's text.

export interface Extent {
  readonly start: number;
  readonly end: number;
}

export interface Token extends Extent {
  /** A name is without its backticks. */
  readonly text: string;
}

export interface MemberNode {
  readonly kind: 'member';
  /** Absent at the start of a path. */
  readonly input?: Expression;
  readonly name: Token;
}

export interface CallNode {
  readonly kind: 'call';
  readonly input?: Expression;
  readonly name: Token;
  readonly parameters: readonly Expression[];
}

export interface OperationNode {
  readonly kind: 'operation';
  /** `[` for an index. */
  readonly operator: Token;
  readonly operands: readonly Expression[];
}

export type Expression =
  | MemberNode
  | CallNode
  | OperationNode
  /** `is` or `as`. The type's name has any namespace before it. */
  | { readonly kind: 'cast'; readonly input: Expression; readonly operator: string; readonly type: Token }
  /** The type is a code such as `System.String`. A string's text is without its quotes. */
  | { readonly kind: 'literal'; readonly type?: string; readonly text: string }
  /** The name is without its `%`. */
  | { readonly kind: 'variable'; readonly name: Token }
  | { readonly kind: 'this'; readonly input?: Expression }
  /** Such as `$total`, of whose type nothing is assumed. */
  | { readonly kind: 'opaque'; readonly text?: string };

export interface PathFix {
  readonly title: string;
  /** In the order of the text. */
  readonly edits: readonly Token[];
}

export interface PathFault extends Extent {
  readonly message: string;
  readonly fixes: readonly PathFix[];
}

export function changeTo({ start, end }: Extent, text: string): PathFix {
  return { title: `Change to ${text}`, edits: [{ start, end, text }] };
}

export function withEdits(text: string, edits: readonly Token[]): string {
  return edits.reduceRight(
    (edited, edit) => edited.slice(0, edit.start) + edit.text + edited.slice(edit.end),
    text,
  );
}

export function operandsOf(node: Expression): readonly Expression[] {
  const input = 'input' in node && node.input ? [node.input] : [];
  if (node.kind === 'call') return [...input, ...node.parameters];
  return node.kind === 'operation' ? node.operands : input;
}

/** The node and all below it, in the order of the text but for operators. */
export function nodesOf(node: Expression, found: Expression[] = []): Expression[] {
  for (const operand of operandsOf(node)) nodesOf(operand, found);
  found.push(node);
  return found;
}
