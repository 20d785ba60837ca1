// The rules of value sets.
import { EMPTY_ALT, EOF } from './chevrotain';
import { innerWord, wordAt } from './literals';
import { problem, quote } from './problems';
import * as T from './tokens';
import type { Token } from './tokens';
import type * as Tree from './tree';
import { ValueGrammar } from './value-grammar';

type Sources = Pick<Tree.ComponentRule, 'system' | 'valueSets'>;

export abstract class TerminologyGrammar extends ValueGrammar {
  /** The kind of item settles what a half-typed rule is meant to be. */
  protected itemKind: Tree.Item['kind'] = 'Preamble';
  /** Where the rule's `*` is. */
  protected start = 0;
  protected indent = 0;

  /** `include`, `exclude` and `codes` are paths too, in other items. */
  protected seesComponent(): boolean {
    const inValueSet = this.itemKind === 'ValueSet';
    if (this.sees(T.Inclusion)) return inValueSet || this.sees(T.AnyCode, 2) || this.sees(T.Codes, 2);
    if (!this.sees(T.Codes)) return false;
    const namesSource = (this.sees(T.System, 3) || this.sees(T.ValueSet, 3)) && this.sees(T.Name, 4);
    return inValueSet || (this.sees(T.From, 2) && namesSource);
  }

  protected readonly sources = this.RULE('sources', (): Sources => {
    let system: Tree.Word | undefined;
    const valueSets: (Tree.Word | undefined)[] = [];
    let listsValueSets = false;
    const source = (index: number): void =>
      this.or(index, {
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            GATE: () => !system && !(listsValueSets && this.sees(EOF, 2)),
            ALT: () => {
              this.take(index, T.System);
              system = this.subrule(index, this.name, { ARGS: ['a code system'] });
              listsValueSets = false;
            },
          },
          {
            GATE: () => valueSets.length === 0,
            ALT: () => {
              this.take(index, T.ValueSet);
              valueSets.push(this.subrule(index + 1, this.name, { ARGS: ['a value set'] }));
              listsValueSets = true;
            },
          },
          {
            GATE: () => listsValueSets,
            ALT: () => void valueSets.push(wordAt(this.text, this.take(index, T.Name))),
          },
          {
            ALT: () =>
              this.missing(listsValueSets ? 'a value set' : system ? '"valueset"' : '"system" or "valueset"'),
          },
        ],
      });
    this.CONSUME(T.From);
    source(0);
    this.MANY(() => {
      this.separator(0, 'and', true);
      source(2);
    });
    return { system, valueSets: valueSets.filter((name) => name !== undefined) };
  });

  private regex(token: Token): Tree.RegexValue {
    const { text } = innerWord(this.text, token);
    try {
      new RegExp(text);
    } catch (error) {
      const reason = String(error).split(': ').at(-1);
      this.report(
        problem(
          'invalid-literal',
          token,
          `${quote(this.text, token)} is not a regular expression: ${reason}.`,
        ),
      );
    }
    return { kind: 'regex', start: token.start, end: token.end, text };
  }

  private readonly filter = this.RULE('filter', (): Tree.Filter | undefined => {
    const property = this.SUBRULE(this.name, { ARGS: ['a property, such as "concept"'] });
    const operator = this.maybe(0, T.Operator) ?? this.missing('an operator, such as "=" or "is-a"');
    const value = this.OR<Tree.Filter['value']>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => this.SUBRULE(this.code) },
        { ALT: () => this.SUBRULE(this.shortString) },
        { ALT: () => ({ kind: 'boolean', ...wordAt(this.text, this.take(0, T.Bool)) }) },
        { ALT: () => this.regex(this.take(0, T.Regex)) },
        { ALT: EMPTY_ALT(undefined) },
      ],
    });
    const meant = this.OPTION1({
      GATE: () => !value && !!this.neighbour && this.sees(T.Name) && !this.sees(T.Separator),
      DEF: () => this.SUBRULE(this.requiredCode),
    });
    if (!property) return undefined;
    const { start } = property;
    return {
      start,
      end: this.end,
      property,
      operator: operator && wordAt(this.text, operator),
      value: value ?? meant,
    };
  });

  protected readonly componentRule = this.RULE('componentRule', (): Tree.ComponentRule => {
    const inclusion = this.maybe(0, T.Inclusion);
    const code = this.OPTION1(() => this.SUBRULE(this.code));
    const codes = this.OPTION2({ GATE: () => !code, DEF: () => this.CONSUME(T.Codes) });
    if (!code && !codes) this.missing('a code, or "codes from"');
    const sources = this.OPTION3(() => this.SUBRULE(this.sources));
    if (codes && !sources) this.missing('"from system" or "from valueset"');
    const filters: (Tree.Filter | undefined)[] = [];
    this.OPTION4({
      GATE: () => !code,
      DEF: () => {
        this.CONSUME(T.Where);
        filters.push(this.SUBRULE(this.filter));
        this.MANY(() => {
          this.separator(0, 'and', true);
          filters.push(this.SUBRULE1(this.filter));
        });
      },
    });
    const exclude = !!inclusion && this.text.startsWith('exclude', inclusion.start);
    return this.component(
      exclude,
      code,
      sources,
      filters.filter((filter) => filter !== undefined),
    );
  });

  protected component(
    exclude: boolean,
    code: Tree.CodeValue | undefined,
    sources: Sources | undefined,
    filters: readonly Tree.Filter[],
  ): Tree.ComponentRule {
    const { start, end, indent } = this;
    const { system, valueSets = [] } = sources ?? {};
    return {
      kind: 'component',
      start,
      end,
      indent,
      broken: false,
      exclude,
      code,
      system,
      valueSets,
      filters,
    };
  }
}
