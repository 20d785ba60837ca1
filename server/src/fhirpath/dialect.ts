// Where HL7's tools and the fhirpath library read FHIRPath differently, and the slips that other languages suggest.
import { changeTo, withEdits, type PathFault, type Token } from './expression';

const TOKENS =
  /'(?:\\.|[^'\\])*'?|`(?:\\.|[^`\\])*`?|"(?:\\.|[^"\\])*"|\/\/.*|\/\*[^]*?(?:\*\/|$)|[$%@]?\w+|&&|\|\||[=!]==?|<>|\S/g;
const WORD_OPERATORS = /^(and|or|xor|implies|is|as|in|contains|div|mod|memberOf)$/;
/** Keywords to the library. HL7's tools take them as names wherever a name is allowed, as in `text.div`. */
const RESERVED = /^(div|mod|(year|month|week|day|hour|minute|second|millisecond)s?)$/;
const FOREIGN_OPERATORS = new Map([
  ['&&', 'and'],
  ['||', 'or'],
  ['==', '='],
  ['===', '='],
  ['!==', '!='],
  ['<>', '!='],
]);

export interface PlacedToken extends Token {
  /** An operand has just ended, so only an operator or a unit can come here. */
  readonly followsOperand: boolean;
}

/** Without comments. */
export function tokensOf(expression: string): PlacedToken[] {
  const tokens: PlacedToken[] = [];
  let followsOperand = false;
  for (const { 0: text, index: start } of expression.matchAll(TOKENS)) {
    if (/^\/[/*]/.test(text)) continue;
    tokens.push({ text, start, end: start + text.length, followsOperand });
    followsOperand = !(followsOperand && WORD_OPERATORS.test(text)) && /^([\w$%@'"`)\]}])/.test(text);
  }
  return tokens;
}

function isReservedName({ text, followsOperand }: PlacedToken): boolean {
  return !followsOperand && RESERVED.test(text);
}

function isMemberOfOperator({ text, followsOperand }: PlacedToken): boolean {
  return followsOperand && text === 'memberOf';
}

/** Text that the library parses as HL7's tools parse the expression, with every token at the same offset. */
export function masked(expression: string, tokens: readonly PlacedToken[]): string {
  const edits = tokens.flatMap((token) => {
    if (isReservedName(token)) return { ...token, text: token.text.toUpperCase() };
    return isMemberOfOperator(token) ? { ...token, text: 'contains' } : [];
  });
  // The library counts a pair of surrogates as one column.
  return withEdits(expression, edits).replace(/[\ud800-\udfff]/g, '?');
}

/** The same expression in the form that the library can evaluate. */
export function forLibrary(expression: string): string {
  const edits = tokensOf(expression).flatMap((token, index, tokens) => {
    if (isReservedName(token)) return { ...token, text: `\`${token.text}\`` };
    const valueSet = isMemberOfOperator(token) ? tokens[index + 1] : undefined;
    return valueSet ? { start: token.start, end: valueSet.end, text: `.memberOf(${valueSet.text})` } : [];
  });
  return withEdits(expression, edits);
}

/** What closes the brackets that are still open. */
export function closersOf(tokens: readonly Token[]): string {
  const closers: string[] = [];
  for (const { text } of tokens) {
    if (text === '(' || text === '[') closers.push(text === '(' ? ')' : ']');
    else if (text === closers.at(-1)) closers.pop();
  }
  return closers.reverse().join('');
}

function respelled({ text, followsOperand }: PlacedToken): string | undefined {
  if (text.length > 1 && text.startsWith('"')) return `'${text.slice(1, -1).replaceAll("'", "\\'")}'`;
  const lower = text.toLowerCase();
  return followsOperand && lower !== text && WORD_OPERATORS.test(lower) ? lower : FOREIGN_OPERATORS.get(text);
}

/** One fault for all that is written as in another language, since one habit is behind it. */
export function foreignSpelling(tokens: readonly PlacedToken[]): PathFault | undefined {
  const edits = tokens.flatMap((token) => {
    const text = respelled(token);
    return text === undefined ? [] : { start: token.start, end: token.end, text };
  });
  if (edits.length === 0) return undefined;
  const [{ start, end, text }] = edits;
  const advice = text.startsWith("'") ? 'a string takes single quotes' : `this operator is written "${text}"`;
  const fixes = [{ title: changeTo(edits[0], text).title, edits }];
  return { start, end, message: `This is not valid FHIRPath: ${advice}.`, fixes };
}

/** The library lets any escape through, such as the `\d` of a regular expression. HL7's tools do not. */
export function unknownEscape(tokens: readonly Token[]): PathFault | undefined {
  const found = tokens
    .filter(({ text }) => text.startsWith("'") && text.includes('\\'))
    .flatMap(({ text, start }) =>
      [...text.matchAll(/\\(u[\da-fA-F]{4}|[^])/g)]
        .filter(([, escape]) => escape.length === 1 && !'trnf\'"`\\/'.includes(escape))
        .map(({ 0: written, index }) => ({
          start: start + index,
          end: start + index + 2,
          text: `\\${written}`,
        })),
    );
  if (found.length === 0) return undefined;
  const [{ start, end, text }] = found;
  const message = `FHIRPath has no escape ${text.slice(1)}. For a backslash in a string, it needs two: ${text}.`;
  return { start, end, message, fixes: [{ title: 'Double the backslashes', edits: found }] };
}
