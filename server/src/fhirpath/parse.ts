// FHIRPath's syntax, through the fhirpath library.
import { LRUCache } from 'lru-cache';
import { readCommonForm } from './common-forms';
import { closersOf, foreignSpelling, masked, tokensOf, unknownEscape, type PlacedToken } from './dialect';
import type { Expression, PathFault, Token } from './expression';

interface Position {
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
}

interface LibraryNode {
  readonly type: string;
  readonly text?: string;
  /** Of a variable whose name is in single quotes. */
  readonly delimitedText?: string;
  readonly start?: Position;
  readonly length?: number;
  readonly children?: readonly LibraryNode[];
}

/** An expression that is too long or too deep to read has neither. */
export interface ParsedFhirPath {
  /** After a fault, the tree of the expression with its brackets closed, if that parses. */
  readonly tree?: Expression;
  readonly fault?: PathFault;
}

/** The library's parser recurses, and slows down sharply on long input. */
const LONGEST_EXPRESSION = 20_000;
const DEEPEST = 1000;
const LITERAL_TYPES: Record<string, string | undefined> = {
  BooleanLiteral: 'System.Boolean',
  StringLiteral: 'System.String',
  DateLiteral: 'System.DateTime',
  DateTimeLiteral: 'System.DateTime',
  TimeLiteral: 'System.Time',
  QuantityLiteral: 'System.Quantity',
};
const parsed = new LRUCache<string, ParsedFhirPath>({ max: 2000 });

/** The parser alone: the evaluator and its table of units take as long again to load. */
function libraryParse(expression: string): LibraryNode {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and many guides have no FHIRPath
  return (require('fhirpath/src/parser/index.js') as { parse(text: string): LibraryNode }).parse(expression);
}

/** Turns the library's tree, which has a node for every rule of the grammar, into an `Expression`. */
class TreeReader {
  private readonly lineStarts: number[];

  constructor(private readonly text: string) {
    this.lineStarts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  }

  offsetOf({ line, column }: Position): number {
    return (this.lineStarts[line - 1] ?? this.text.length) + column - 1;
  }

  read(node: LibraryNode, depth = 0, input?: Expression): Expression {
    if (depth > DEEPEST) throw new RangeError('The expression is nested too deeply.');
    const children = node.children ?? [];
    const [first, second] = children;
    const below = (child: LibraryNode): Expression => this.read(child, depth + 1);
    switch (node.type) {
      case 'EntireExpression':
      case 'TermExpression':
      case 'ParenthesizedTerm':
      case 'InvocationTerm':
      case 'SortDirectionArgument':
        return below(first);
      case 'InvocationExpression':
        return this.read(second, depth + 1, below(first));
      case 'MemberInvocation':
        return { kind: 'member', input, name: this.tokenOf(node) };
      case 'FunctionInvocation': {
        const parts = first.children?.filter(({ type }) => type !== 'Identifier') ?? [];
        const listed = parts.flatMap((part) => (part.type === 'ParamList' ? (part.children ?? []) : part));
        return { kind: 'call', input, name: this.tokenOf(node), parameters: listed.map(below) };
      }
      case 'ThisInvocation':
        return { kind: 'this', input };
      case 'IndexInvocation':
      case 'TotalInvocation':
        return { kind: 'opaque', text: this.tokenOf(node).text };
      case 'ExternalConstantTerm':
        return this.variable(node);
      case 'LiteralTerm':
        return this.literal(node, first.type);
      case 'TypeExpression': {
        const names = (second.children?.[0].children ?? []).map((name) => this.tokenOf(name));
        const text = names.map((name) => name.text).join('.');
        const type = { start: names[0].start, end: names[names.length - 1].end, text };
        return { kind: 'cast', input: below(first), operator: node.text ?? '', type };
      }
      default:
        return node.start && node.type.endsWith('Expression')
          ? { kind: 'operation', operator: this.operatorOf(node), operands: children.map(below) }
          : { kind: 'opaque' };
    }
  }

  private tokenOf({ start: position, length = 0 }: LibraryNode): Token {
    const start = position ? this.offsetOf(position) : 0;
    const end = start + length;
    return { start, end, text: this.text.slice(start, end).replace(/^`|`$/g, '') };
  }

  private operatorOf(node: LibraryNode): Token {
    return this.tokenOf(node.type === 'IndexerExpression' ? { ...node, length: 1 } : node);
  }

  private variable(node: LibraryNode): Expression {
    const identifier = node.children?.[0].children?.[0];
    if (identifier) return { kind: 'variable', name: this.tokenOf(identifier) };
    return { kind: 'opaque', text: node.delimitedText && `%${node.delimitedText.slice(1, -1)}` };
  }

  private literal({ text = '' }: LibraryNode, rule: string): Expression {
    const number = text.includes('.') ? 'System.Decimal' : 'System.Integer';
    const type = rule === 'NumberLiteral' ? number : LITERAL_TYPES[rule];
    return { kind: 'literal', type, text: rule === 'StringLiteral' ? text.slice(1, -1) : text };
  }
}

function faultOf(reader: TreeReader, tokens: readonly PlacedToken[], error: unknown): PathFault | undefined {
  const [, line, column] = /^line: (\d+); column: (\d+); message: /.exec((error as Error).message) ?? [];
  if (line === undefined) return undefined;
  const offset = reader.offsetOf({ line: Number(line), column: Number(column) + 1 });
  const token = tokens.find(({ end }) => end > offset);
  const closers = closersOf(tokens);
  const reason = token
    ? token.text.startsWith("'") && !/.'$/s.test(token.text)
      ? 'this string is never closed'
      : `"${token.text.slice(0, 30)}" is out of place`
    : closers
      ? `it ends before its "${closers[0]}"`
      : 'it ends too early';
  const { start, end } = token ?? { start: 0, end: offset };
  return { start, end, message: `This is not valid FHIRPath: ${reason}.`, fixes: [] };
}

function parseAnew(expression: string): ParsedFhirPath {
  if (expression.length > LONGEST_EXPRESSION) return {};
  const tokens = tokensOf(expression);
  const text = masked(expression, tokens);
  const tree = readCommonForm(expression, text);
  return tree ? { tree, fault: unknownEscape(tokens) } : parseByLibrary(expression, text, tokens);
}

export function parseByLibrary(
  expression: string,
  text: string,
  tokens: readonly PlacedToken[],
): ParsedFhirPath {
  const reader = new TreeReader(expression);
  try {
    return { tree: reader.read(libraryParse(text)), fault: unknownEscape(tokens) };
  } catch (error) {
    const fault = foreignSpelling(tokens) ?? faultOf(reader, tokens, error);
    const closers = closersOf(tokens);
    try {
      return { fault, tree: closers ? reader.read(libraryParse(text + closers)) : undefined };
    } catch {
      return { fault };
    }
  }
}

export function parseFhirPath(expression: string): ParsedFhirPath {
  // `get` would reorder the cache for each value that an invariant is tried on.
  let result = parsed.peek(expression);
  if (!result) parsed.set(expression, (result = parseAnew(expression)));
  return result;
}
