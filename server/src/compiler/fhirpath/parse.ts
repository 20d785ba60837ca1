// FHIRPath's syntax, through the fhirpath library.

export interface FhirPathNode {
  readonly type: string;
  readonly text?: string;
  readonly start?: { readonly line: number; readonly column: number };
  readonly length?: number;
  readonly children?: readonly FhirPathNode[];
}

export interface ParsedFhirPath {
  /** After a fault, the tree of the expression with its brackets closed, if that parses. */
  readonly tree?: FhirPathNode;
  readonly fault?: { readonly offset: number; readonly message: string };
}

const MOST_KEPT = 1000;
/** The library's parser recurses, and slows down sharply on long input. */
const LONGEST_EXPRESSION = 20_000;
const parsed = new Map<string, ParsedFhirPath>();

/** The parser alone: the evaluator and its table of units take as long again to load. */
function libraryParse(expression: string): FhirPathNode {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and many guides have no FHIRPath
  return (require('fhirpath/src/parser/index.js') as { parse(text: string): FhirPathNode }).parse(expression);
}

/** Lines and columns count from 1. */
export function offsetIn(expression: string, { line, column }: NonNullable<FhirPathNode['start']>): number {
  const lines = expression.split('\n', line);
  const before = lines.slice(0, -1).reduce((sum, { length }) => sum + length + 1, 0);
  return before + [...(lines.at(-1) ?? '')].slice(0, column - 1).join('').length;
}

function faultOf(expression: string, error: unknown): ParsedFhirPath['fault'] {
  const [, line, column, detail] =
    /^line: (\d+); column: (\d+); message: (.*)/.exec((error as Error).message) ?? [];
  if (detail === undefined) return undefined;
  const offset = offsetIn(expression, { line: Number(line), column: Number(column) + 1 });
  const rest = expression.slice(offset).trim();
  return {
    offset,
    message: rest === '' ? 'it ends too early' : `"${rest.split(/\s/, 1)[0].slice(0, 30)}" is out of place`,
  };
}

function withClosedBrackets(expression: string): FhirPathNode | undefined {
  const open = expression.split('(').length - expression.split(')').length;
  try {
    return open > 0 ? libraryParse(expression + ')'.repeat(open)) : undefined;
  } catch {
    return undefined;
  }
}

function parseAnew(expression: string): ParsedFhirPath {
  try {
    return expression.length > LONGEST_EXPRESSION ? {} : { tree: libraryParse(expression) };
  } catch (error) {
    return { fault: faultOf(expression, error), tree: withClosedBrackets(expression) };
  }
}

export function parseFhirPath(expression: string): ParsedFhirPath {
  if (parsed.size > MOST_KEPT) parsed.clear();
  const result = parsed.get(expression) ?? parseAnew(expression);
  parsed.set(expression, result);
  return result;
}
