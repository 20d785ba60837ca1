// The lowest layer of the grammar: names, literals and values. In all layers, whatever may be missing is an
// option that reports its absence. So the parser never throws, and a half-typed statement keeps its nodes.
import { EmbeddedActionsParser, EOF, type IOrAlt, type TokenType } from './chevrotain';
import { spacedOut } from './characters';
import { cardinalityAt, codeAt, innerWord, stringAt, withDisplay, wordAt } from './literals';
import { parsePath, pathProblem } from './path';
import {
  certain,
  insertion,
  problem,
  quote,
  replacement,
  type SyntaxEdit,
  type SyntaxFix,
  type SyntaxProblem,
} from './problems';
import * as T from './tokens';
import type { Token } from './tokens';
import type * as Tree from './tree';
import { printCode, printString } from './print-values';

export const NONE: readonly never[] = [];

/** Used for every token while Chevrotain records the grammar. NaN offsets would make V8 box all later ones. */
const BLANK = T.tokenOf(EOF, 0, 0, false, undefined);

export abstract class ValueGrammar extends EmbeddedActionsParser {
  protected text = '';
  /** The statement's first problem. Later ones may only follow from it. */
  protected problem: SyntaxProblem | undefined;

  protected peek(distance = 1): Token {
    return this.RECORDING_PHASE ? BLANK : (this.LA(distance) as Token);
  }

  protected sees(type: TokenType, distance = 1): boolean {
    return T.is(this.LA(distance), type);
  }

  protected take(index: number, type: TokenType): Token {
    const token = this.consume(index, type) as Token;
    return this.RECORDING_PHASE ? BLANK : token;
  }

  protected maybe(index: number, type: TokenType): Token | undefined {
    // Most optional tokens are absent, and a look at the next token is much cheaper than an option.
    if (!this.RECORDING_PHASE && !this.sees(type)) return undefined;
    const token = this.option(index, () => this.take(index, type));
    return this.RECORDING_PHASE ? BLANK : token;
  }

  /** Where the last token that was read ends. */
  protected get end(): number {
    return this.peek(0).end;
  }

  /** The next token, if it is on the same line. */
  protected get neighbour(): Token | undefined {
    return this.sees(EOF) || this.peek().first ? undefined : this.peek();
  }

  protected report(found: SyntaxProblem | undefined): undefined {
    this.problem ??= found;
    return undefined;
  }

  protected missing(what: string, ...fixes: SyntaxFix[]): undefined {
    if (this.problem || this.RECORDING_PHASE) return undefined;
    const { text, neighbour } = this;
    const instead = neighbour ? `, not by ${quote(text, neighbour)}` : '';
    const message = `${quote(text, this.peek(0))} must be followed by ${what}${instead}.`;
    return this.report(problem('missing-part', neighbour ?? this.peek(0), message, ...fixes));
  }

  protected pathAt(start: number, end: number): Tree.Path {
    const path = parsePath(this.text.slice(start, end), start);
    this.report(pathProblem(this.text, path));
    return path;
  }

  /** Takes any separator, so that a list with the wrong one keeps its entries.  */
  protected separator(index: number, right: 'and' | 'or', narrows = false): void {
    const token = this.take(index, T.Separator);
    if (this.RECORDING_PHASE || token.tokenType === T.WORD_TYPES.get(right)) return;
    const fix = replacement(`Use "${right}"`, token, spacedOut(this.text, token, right));
    // Where each entry narrows the whole, the author may have meant either of them.
    const meansSame = !narrows && token.tokenType !== T.Or && (this.sees(T.Name) || this.sees(T.Wrapper));
    const message = `Join the entries of this list with "${right}", not with ${quote(this.text, token)}.`;
    this.reportInList(token, message, certain(fix, meansSame));
  }

  /** The first problem's fix corrects all the later ones of a list too. */
  protected reportInList(span: Tree.Span, message: string, fix: SyntaxFix): void {
    if (this.problem?.code !== 'list-separator')
      return this.report(problem('list-separator', span, message, fix));
    const [first] = this.problem.fixes;
    const edits = first.edits as SyntaxEdit[];
    // Joining two lists replaces the separator between them, which may have an edit of its own.
    while (edits.length > 0 && edits[edits.length - 1].start >= fix.edits[0].start) edits.pop();
    edits.push(...fix.edits);
    if (!fix.certain) this.problem = { ...this.problem, fixes: [certain(first, false)] };
  }

  protected readonly name = this.RULE('name', (what: string): Tree.Word | undefined => {
    const token = this.maybe(0, T.Name);
    return token ? wordAt(this.text, token) : this.missing(what);
  });

  protected readonly url = this.RULE('url', (what: string): Tree.Word | undefined => {
    const token = this.maybe(0, T.Url);
    if (token) return wordAt(this.text, token);
    return this.sees(T.Quoted) ? this.missingUnquoted(what) : this.missing(what);
  });

  protected missingUnquoted(what: string): undefined {
    const string = this.peek();
    const { text } = innerWord(this.text, string);
    return this.missing(what, certain(replacement('Remove the quotes', string, text), /^\S+$/.test(text)));
  }

  protected readonly string = this.RULE('string', (): Tree.StringValue => {
    return stringAt(this.text, this.take(0, T.AnyString));
  });

  /** A string where FSH takes no triple quotes. */
  protected readonly shortString = this.RULE('shortString', (): Tree.StringValue => {
    const string = stringAt(this.text, this.take(0, T.AnyString));
    if (string.multiline) {
      const fix = replacement('Use plain quotes', string, printString(string.value));
      const opening = { start: string.start, end: string.start + 3 };
      this.report(
        problem(
          'invalid-literal',
          opening,
          'Triple quotes are not allowed here. Use plain quotes (").',
          certain(fix),
        ),
      );
    }
    return string;
  });

  protected missingString(what: string, isAllOfStatement = false): undefined {
    const { neighbour } = this;
    if (!neighbour) return this.missing(`${what} in double quotes`);
    let count = 1;
    while (!this.sees(EOF, count + 1) && !this.peek(count + 1).first) count++;
    const words = wordAt(this.text, { start: neighbour.start, end: this.peek(count).end });
    const text = words.text.replace(/^'(.*)'$|^([^"]*)"$/, '$1$2');
    const fix = replacement('Put it in double quotes', words, printString(text));
    const isWhole = isAllOfStatement && this.sees(EOF, count + 1) && !/["\\]|\s\/\*/.test(text);
    return this.missing(`${what} in double quotes`, certain(fix, isWhole));
  }

  protected readonly bareCode = this.RULE('bareCode', (): Tree.CodeValue => {
    const token = this.take(0, T.AnyCode);
    if (token.tokenType === T.EmptyCode) this.missing('a code, with no space between');
    return codeAt(this.text, token);
  });

  /** A code that must be there. A word in its place is read as the code that was meant. */
  protected readonly requiredCode = this.RULE('requiredCode', (): Tree.CodeValue | undefined =>
    this.OR({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => this.SUBRULE(this.bareCode) },
        { GATE: () => !this.peek().first, ALT: () => this.codeWithoutHash(this.take(0, T.Name)) },
        { GATE: () => !this.peek().first, ALT: () => this.codeWithoutHash(this.take(0, T.Quoted)) },
        { ALT: () => this.missing('a code that starts with "#"') },
      ],
    }),
  );

  private codeWithoutHash(token: Token): Tree.CodeValue {
    const word = token.tokenType === T.Quoted ? innerWord(this.text, token) : wordAt(this.text, token);
    const meant = printCode(word.text.replace(/^#/, ''));
    const message = `A code starts with "#" and has no quotes: write ${quote(meant, { start: 0, end: meant.length })}.`;
    this.report(
      problem(
        'missing-part',
        token,
        message,
        certain(replacement(`Change to ${meant}`, token, meant), !/\s/.test(meant)),
      ),
    );
    return codeAt(this.text, word);
  }

  protected readonly code = this.RULE('code', (): Tree.CodeValue => {
    const code = this.SUBRULE(this.bareCode);
    const display = this.OPTION(() => this.SUBRULE(this.shortString));
    return display ? withDisplay(code, display) : code;
  });

  protected readonly cardinality = this.RULE('cardinality', (): Tree.Cardinality => {
    const cardinality = cardinalityAt(this.text, this.take(0, T.Cardinality));
    if (cardinality.min === undefined && cardinality.max === undefined) {
      const message = 'A cardinality needs a minimum, a maximum or both, such as 1.., ..1 or 0..*.';
      this.report(problem('missing-part', cardinality, message));
    }
    return cardinality;
  });

  protected readonly wrapped = this.RULE('wrapped', (): Tree.TypeChoice => {
    const open = this.take(0, T.Wrapper);
    const wrapper = this.text.slice(open.start, open.end - 1).trimEnd() as Tree.TypeChoice['wrapper'];
    const names = [this.SUBRULE(this.name, { ARGS: ['a name'] })];
    this.MANY(() => {
      this.separator(0, 'or');
      names.push(this.SUBRULE1(this.name, { ARGS: ['a name'] }));
    });
    if (!this.maybe(1, T.Close)) {
      if (this.neighbour && this.sees(T.Name)) this.missing('"or" or ")"');
      const message = `"${wrapper}(" is not closed. Add ) at its end.`;
      const span = { start: open.start, end: this.end };
      this.report(
        problem('unclosed', span, message, certain(insertion('Add )', this.end, ')'), !this.neighbour)),
      );
    }
    return { start: open.start, end: this.end, wrapper, names: names.filter((name) => name !== undefined) };
  });

  private readonly pointer = this.RULE('pointer', (): Tree.Value => {
    const type = this.SUBRULE(this.wrapped);
    const { start, wrapper, names: targets } = type;
    if (wrapper === 'CodeableReference') {
      const span = { start, end: start + wrapper.length };
      const message = 'CodeableReference(…) names a type. As a value, write Reference(…) or a code.';
      this.report(
        problem(
          'unexpected-text',
          span,
          message,
          certain(replacement('Change to Reference', span, 'Reference')),
        ),
      );
    }
    const display = this.OPTION({
      GATE: () => wrapper !== 'Canonical',
      DEF: () => this.SUBRULE(this.shortString),
    });
    return wrapper === 'Canonical'
      ? { kind: 'canonical', start, end: this.end, targets }
      : { kind: 'reference', start, end: this.end, targets, display };
  });

  /** Also a lone number or code, which only a colon after it makes a part of a ratio. */
  private readonly quantity = this.RULE('quantity', (): Tree.QuantityValue => {
    const { start } = this.peek();
    const numeral = this.maybe(0, T.Numeral);
    const unit = this.maybe(1, T.Unit);
    const code = this.OPTION2({ GATE: () => !unit, DEF: () => this.SUBRULE(this.bareCode) });
    const display = this.OPTION3({ GATE: () => !!(unit ?? code), DEF: () => this.SUBRULE(this.shortString) });
    const number = numeral && wordAt(this.text, numeral);
    return {
      kind: 'quantity',
      start,
      end: this.end,
      number,
      unit: unit && innerWord(this.text, unit),
      code,
      display,
    };
  });

  private seesQuantity(): boolean {
    return this.sees(T.Numeral) || this.sees(T.Unit) || this.sees(T.AnyCode);
  }

  /** A short cut for the commonest value, which `measure` would read too. */
  private seesPlainCode(): boolean {
    return this.sees(T.Code) && !this.sees(T.Colon, 2) && !this.sees(T.Colon, 3);
  }

  private readonly measure = this.RULE('measure', (): Tree.Value => {
    const quantity = this.SUBRULE(this.quantity);
    const { start, end, number, unit, code, display } = quantity;
    const ratio = this.OPTION((): Tree.RatioValue => {
      this.CONSUME(T.Colon);
      const present = this.seesQuantity();
      const denominator = this.SUBRULE1(this.quantity);
      if (!present) this.missing('a number or a quantity');
      return {
        kind: 'ratio',
        start,
        end: this.end,
        numerator: quantity,
        denominator: present ? denominator : undefined,
      };
    });
    if (ratio) return ratio;
    if (number && !unit && !code) return { kind: 'number', start, end, text: number.text };
    return code && !number ? { ...code, end, display } : quantity;
  });

  private wordValue(kind: 'boolean' | 'dateTime' | 'name', { start, end }: Token): Tree.Value {
    return { kind, start, end, text: this.text.slice(start, end) };
  }

  private readonly values: IOrAlt<Tree.Value | undefined>[] = [
    { ALT: () => this.SUBRULE(this.string) },
    { GATE: () => this.seesPlainCode(), ALT: () => this.SUBRULE(this.code) },
    { ALT: () => this.SUBRULE(this.pointer) },
    { ALT: () => this.wordValue('boolean', this.take(0, T.Bool)) },
    { ALT: () => this.wordValue('dateTime', this.take(0, T.DateTime)) },
    { GATE: () => !this.seesQuantity(), ALT: () => this.wordValue('name', this.take(0, T.Name)) },
    { GATE: () => this.seesQuantity(), ALT: () => this.SUBRULE(this.measure) },
    { ALT: () => this.missing('a value') },
  ];

  protected readonly value = this.RULE('value', (): Tree.Value | undefined =>
    this.OR({ IGNORE_AMBIGUITIES: true, DEF: this.values }),
  );
}
