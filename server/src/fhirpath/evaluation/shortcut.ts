// Nearly every invariant holds for a plain reason, such as an element that is absent. A shortcut finds that out
// without the library, whose load and parser would cost more than all the rest of a guide's validation.
// It gives up at anything that it does not know, but only if evaluation gets there.
import { UNDECIDED } from './limits';
import type { Items } from './plain-values';
import { variable } from './setting';
import { FUNCTIONS, member, OPERATORS, typeTest, unknown, type Step } from './shortcut-steps';

const TOKEN =
  /\s*('(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|%?`[^`]*`|[%$]?\w+(?:(?<=\b\d+)\.\d+)?|@[\w:+-]+|[<>!]=|!~|\/[/*]|\S)/gs;
/** The loosest first. */
const PRECEDENCE = [
  ['implies'],
  ['or', 'xor'],
  ['and'],
  ['in', 'contains'],
  ['=', '!=', '~', '!~'],
  ['<', '<=', '>', '>='],
  ['|'],
  ['is', 'as'],
  ['+', '-', '&'],
  ['*', '/', 'div', 'mod'],
];
const TYPE_FUNCTIONS = new Set(['is', 'as', 'ofType']);
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', f: '\f' };
const MOST_TOKENS = 2000;

function unquoted(token: string): string {
  return token
    .slice(1, -1)
    .replace(/\\(?:u([0-9a-f]{4})|(.))/gis, (_, hex?: string, letter: string = '') =>
      hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[letter] ?? letter),
    );
}

function constant(items: Items): Step {
  return () => items;
}

function followedBy(first: Step, second: Step): Step {
  return (input, self, setting) => {
    const between = first(input, self, setting);
    const result = second(between, self, setting);
    // Picking the children of one value costs nothing, however many they are.
    if (between.length > 1 && result.length !== 1) setting.budget.spendOn(between);
    return result;
  };
}

class Reader {
  private at = 0;

  constructor(private readonly tokens: readonly string[]) {}

  whole(): Step {
    const step = this.expression(0);
    if (this.at < this.tokens.length) throw UNDECIDED;
    return step;
  }

  private take(token: string): boolean {
    const isThere = this.tokens[this.at] === token;
    if (isThere) this.at++;
    return isThere;
  }

  private expect(token: string): void {
    if (!this.take(token)) throw UNDECIDED;
  }

  private name(): string {
    const token = this.tokens[this.at++] ?? '';
    if (!/^[A-Za-z_`]/.test(token)) throw UNDECIDED;
    return token.replaceAll('`', '');
  }

  private typeName(): string {
    const name = this.name();
    return this.take('.') ? `${name}.${this.name()}`.replace(/^FHIR\./, '') : name;
  }

  private expression(level: number): Step {
    if (level === PRECEDENCE.length) return this.path();
    let left = this.expression(level + 1);
    while (PRECEDENCE[level].includes(this.tokens[this.at])) {
      const operator = this.tokens[this.at++];
      if (TYPE_FUNCTIONS.has(operator)) left = followedBy(left, typeTest(operator, this.typeName()));
      else {
        const right = this.expression(level + 1);
        left = OPERATORS.get(operator)?.(left, right) ?? unknown;
      }
    }
    return left;
  }

  private path(): Step {
    let step = this.term();
    for (;;) {
      if (this.take('.')) step = followedBy(step, this.invocation(false));
      else if (this.take('[')) {
        this.expression(0);
        this.expect(']');
        step = unknown;
      } else return step;
    }
  }

  private term(): Step {
    const token = this.tokens[this.at++] ?? '';
    if (token === '(') {
      const inner = this.expression(0);
      this.expect(')');
      return inner;
    }
    if (token === '$this') return (_, self) => self;
    if (token === 'true' || token === 'false') return constant([token === 'true']);
    if (/^['"]./s.test(token)) return constant([unquoted(token)]);
    if (/^\d+(\.\d+)?$/.test(token)) return constant([Number(token)]);
    if (/^[@$]./.test(token)) return unknown;
    if (/^%./.test(token)) {
      const name = token.slice(1).replaceAll('`', '');
      return (input, self, setting) => {
        const value = variable(name, setting);
        return value === undefined ? unknown(input, self, setting) : [value];
      };
    }
    this.at--;
    return this.invocation(true);
  }

  private invocation(isFirst: boolean): Step {
    const name = this.name();
    if (!this.take('(')) return member(name, isFirst && /^[A-Z]/.test(name));
    if (TYPE_FUNCTIONS.has(name)) {
      const type = this.typeName();
      this.expect(')');
      return typeTest(name, type);
    }
    const operands: Step[] = [];
    while (!this.take(')')) {
      if (operands.length > 0) this.expect(',');
      operands.push(this.expression(0));
    }
    const step = FUNCTIONS.get(`${name} ${operands.length}`)?.(...operands) ?? unknown;
    return (input, self, setting) => {
      const result = step(input, self, setting);
      setting.budget.spendOn(result);
      return result;
    };
  }
}

export function compileShortcut(expression: string): Step {
  const tokens = Array.from(expression.matchAll(TOKEN), ([, token]) => token);
  try {
    return tokens.length > MOST_TOKENS ? unknown : new Reader(tokens).whole();
  } catch {
    return unknown;
  }
}
