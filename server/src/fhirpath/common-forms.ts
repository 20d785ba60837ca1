// Reads the well-formed expressions that guides and core mostly hold. The library's parser takes a sixth of a
// second to load and warm up, so it gets only the rest: dates, quantities, comments, and all that is faulty.
import type { Expression, Token } from './expression';

const TOKEN =
  /[ \r\n\t]*([A-Za-z_]\w*|\d+(?:\.\d+)?|'(?:\\.|[^'\\])*'|`[\w -]+`|\$(?:this|index|total)\b|[<>!]=|!~|[^ \r\n\t])/gy;
const NAME = /^([A-Za-z_]\w*|`.+`)$/;
/** Words that are never a name, and `sort`, whose arguments have a grammar of their own. */
const KEYWORD =
  /^(and|or|xor|implies|true|false|div|mod|`?sort`?|(year|month|week|day|hour|minute|second|millisecond)s?)$/;
const MOST_TOKENS = 800;

/** The operators, those that bind loosest first. */
const LEVELS = [
  ['implies'],
  ['or', 'xor'],
  ['and'],
  ['in', 'contains'],
  ['=', '~', '!=', '!~'],
  ['<=', '<', '>', '>='],
  ['|'],
  ['is', 'as'],
  ['+', '-', '&'],
  ['*', '/', 'div', 'mod'],
  ['.', '['],
];
const LEVEL_OF = new Map(
  LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level])),
);
const END: Token = { start: 0, end: 0, text: '' };
const UNCOMMON = new Error('This is left to the library.');

class Reader {
  private at = 0;

  constructor(
    private readonly written: string,
    private readonly tokens: readonly Token[],
  ) {}

  whole(): Expression {
    const tree = this.expression(0);
    if (this.next !== END) throw UNCOMMON;
    return tree;
  }

  private get next(): Token {
    return this.tokens[this.at] ?? END;
  }

  private takes(text: string): boolean {
    if (this.next.text !== text) return false;
    this.at++;
    return true;
  }

  private expect(text: string): void {
    if (!this.takes(text)) throw UNCOMMON;
  }

  /** The next token as the author wrote it. */
  private take(): Token {
    const { start, end } = this.tokens[this.at++];
    return { start, end, text: this.written.slice(start, end) };
  }

  private name(): Token {
    if (!NAME.test(this.next.text) || KEYWORD.test(this.next.text)) throw UNCOMMON;
    const token = this.take();
    return token.text[0] === '`' ? { ...token, text: token.text.slice(1, -1) } : token;
  }

  private expression(loosest: number): Expression {
    let left = this.operand();
    for (;;) {
      const level = LEVEL_OF.get(this.next.text);
      if (level === undefined || level < loosest) return left;
      const operator = this.take();
      if (operator.text === '.') left = this.invocation(left);
      else if (operator.text === 'is' || operator.text === 'as')
        left = { kind: 'cast', input: left, operator: operator.text, type: this.typeName() };
      else {
        const isIndex = operator.text === '[';
        left = { kind: 'operation', operator, operands: [left, this.expression(isIndex ? 0 : level + 1)] };
        if (isIndex) this.expect(']');
      }
    }
  }

  private typeName(): Token {
    const names = [this.name()];
    while (this.takes('.')) names.push(this.name());
    return {
      start: names[0].start,
      end: names[names.length - 1].end,
      text: names.map(({ text }) => text).join('.'),
    };
  }

  private operand(): Expression {
    const { text } = this.next;
    if (text === '+' || text === '-')
      return { kind: 'operation', operator: this.take(), operands: [this.expression(LEVELS.length - 1)] };
    if (text === 'true' || text === 'false')
      return { kind: 'literal', type: 'System.Boolean', text: this.take().text };
    if (/^\d/.test(text))
      return {
        kind: 'literal',
        type: text.includes('.') ? 'System.Decimal' : 'System.Integer',
        text: this.take().text,
      };
    if (/^'./s.test(text))
      return { kind: 'literal', type: 'System.String', text: this.take().text.slice(1, -1) };
    if (this.takes('%')) return { kind: 'variable', name: this.name() };
    if (!this.takes('(')) return this.invocation(undefined);
    const inner = this.expression(0);
    this.expect(')');
    return inner;
  }

  private invocation(input: Expression | undefined): Expression {
    if (this.takes('$this')) return { kind: 'this', input };
    if (/^\$(index|total)$/.test(this.next.text)) return { kind: 'opaque', text: this.take().text };
    const name = this.name();
    if (!this.takes('(')) return { kind: 'member', input, name };
    const parameters: Expression[] = [];
    while (!this.takes(')')) {
      if (parameters.length > 0) this.expect(',');
      parameters.push(this.expression(0));
    }
    return { kind: 'call', input, name, parameters };
  }
}

/** `masked` is the expression as the library would be given it, with each token at the same offset. */
export function readCommonForm(written: string, masked: string): Expression | undefined {
  const tokens: Token[] = [];
  for (const { 0: spaced, 1: text, index } of masked.matchAll(TOKEN)) {
    const end = index + spaced.length;
    if (tokens.push({ start: end - text.length, end, text }) > MOST_TOKENS) return undefined;
  }
  try {
    return new Reader(written, tokens).whole();
  } catch (error) {
    if (error === UNCOMMON) return undefined;
    throw error;
  }
}
