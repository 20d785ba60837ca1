// The rules that constrain or add an element.
import { indentAt } from './characters';
import { isPlainSlip, nearestWord } from './keywords';
import { EOF } from './chevrotain';
import { notAFlag } from './leftovers';
import { wordAt } from './literals';
import { certain, insertion, problem, quote, replacement } from './problems';
import { TerminologyGrammar } from './terminology-grammar';
import { lineBreakOf } from './token-problems';
import { joinsTypes } from './wrappers';
import * as T from './tokens';
import type * as Tree from './tree';
import { NONE } from './value-grammar';

const STRENGTHS = ['required', 'extensible', 'preferred', 'example'];

export abstract class ElementGrammar extends TerminologyGrammar {
  protected path: Tree.Path | undefined;

  private readonly flags = this.RULE('flags', (beforeTypes?: boolean): readonly Tree.Flag[] => {
    const flags: Tree.Flag[] = [];
    this.MANY({
      // A new element's type may be spelt like a flag.
      GATE: () => !(beforeTypes && this.sees(T.Name) && (this.sees(T.Quoted, 2) || this.sees(T.Or, 2))),
      DEF: () => flags.push(wordAt(this.text, this.take(0, T.Flag)) as Tree.Flag),
    });
    return flags.length > 0 ? flags.slice() : NONE;
  });

  private readonly type = this.RULE('type', (): Tree.TypeChoice | undefined =>
    this.OR([
      { ALT: () => this.SUBRULE(this.wrapped) },
      {
        ALT: () => {
          const name = this.SUBRULE(this.name, { ARGS: ['a type'] });
          return name && { start: name.start, end: name.end, names: [name] };
        },
      },
    ]),
  );

  private readonly types = this.RULE('types', (): Tree.TypeChoice[] => {
    const types = [this.SUBRULE(this.type)];
    this.MANY(() => {
      this.separator(0, 'or');
      const before = types.at(-1);
      const type = this.SUBRULE1(this.type);
      if (before && type?.wrapper && type.wrapper === before.wrapper) this.repeatedWrapper(before, type);
      types.push(type);
    });
    return types.filter((type) => type !== undefined);
  });

  private repeatedWrapper(first: Tree.TypeChoice, second: Tree.TypeChoice): void {
    const [left, right] = [first.names.at(-1), second.names.at(0)];
    if (!left || !right || !joinsTypes(this.text, first, second) || this.text[second.end - 1] !== ')') return;
    const fix = replacement('Join the lists', { start: left.end, end: right.start }, ' or ');
    const message = `Write all targets in one list: ${second.wrapper}(A or B).`;
    this.reportInList(second, message, certain(fix));
  }

  /** On a new line, a word is a type only if the rest of an element follows: else a keyword is being typed. */
  private seesNewElement(): boolean {
    if (this.sees(T.Separator) || !(this.sees(T.Name) || this.sees(T.Wrapper))) return false;
    if (!this.peek().first || this.sees(T.Wrapper) || this.sees(T.ContentReference)) return true;
    return this.sees(T.AnyString, 2) || this.sees(T.Or, 2);
  }

  protected readonly cardinalityRule = this.RULE('cardinalityRule', (): Tree.Rule => {
    const { start, indent, path } = this;
    const cardinality = this.SUBRULE(this.cardinality);
    const flags = this.SUBRULE(this.flags, { ARGS: [true] });
    const sliced = this.OPTION1({
      GATE: () => (this.sees(T.Contains) && !this.sees(T.AnyString, 2)) || this.seesSlices(),
      DEF: () => this.SUBRULE(this.slicesAlone),
    });
    const added = this.OPTION({
      GATE: () => !sliced && this.seesNewElement(),
      DEF: () => this.SUBRULE(this.newElement, { ARGS: [cardinality, flags] }),
    });
    return (
      sliced ??
      added ?? { kind: 'cardinality', start, end: this.end, indent, broken: false, path, cardinality, flags }
    );
  });

  private readonly newElement = this.RULE(
    'newElement',
    (cardinality: Tree.Cardinality, flags: readonly Tree.Flag[]): Tree.AddElementRule => {
      const { start, indent, path } = this;
      const first = this.peek();
      let contentReference: Tree.Word | undefined;
      const types = this.OR<readonly Tree.TypeChoice[]>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            GATE: () => !this.sees(T.AnyString, 2),
            ALT: () => {
              this.CONSUME(T.ContentReference);
              contentReference = this.SUBRULE(this.url, { ARGS: ['the URL of an element'] });
              return NONE;
            },
          },
          { ALT: () => this.SUBRULE(this.types) },
        ],
      });
      const short = this.OPTION(() => this.SUBRULE(this.shortString));
      if (!short && (this.itemKind === 'Profile' || this.itemKind === 'Extension'))
        this.report(notAFlag(this.text, first));
      if (!short) this.missingString('a short description');
      const definition = this.OPTION1(() => this.SUBRULE(this.string));
      const { end } = this;
      return {
        kind: 'addElement',
        start,
        end,
        indent,
        broken: false,
        path,
        cardinality,
        flags,
        types,
        contentReference,
        short,
        definition,
      };
    },
  );

  protected readonly flagRule = this.RULE('flagRule', (): Tree.FlagRule => {
    const { start, indent, path } = this;
    const morePaths: Tree.Path[] = [];
    this.MANY(() => {
      this.separator(0, 'and');
      const more = this.SUBRULE(this.name, { ARGS: ['a path'] });
      if (more) this.ACTION(() => morePaths.push(this.pathAt(more.start, more.end)));
    });
    const flags = this.SUBRULE(this.flags);
    if (flags.length === 0) this.missing('a flag, such as MS (only flags apply to several paths at once)');
    return { kind: 'flag', start, end: this.end, indent, broken: false, path, morePaths, flags };
  });

  protected readonly bindingRule = this.RULE('bindingRule', (): Tree.BindingRule => {
    const { start, indent, path } = this;
    this.CONSUME(T.From);
    const valueSet = this.SUBRULE(this.name, { ARGS: ['a value set'] });
    const right = this.maybe(0, T.Strength);
    const wrong = this.OPTION1({ GATE: () => !right && !this.peek().first, DEF: () => this.take(0, T.Word) });
    const token = right ?? wrong;
    const strength = token && {
      ...wordAt(this.text, token),
      text: this.text.slice(token.start, token.end).replace(/[()\s]/g, ''),
    };
    if (strength && wrong) {
      const meant = nearestWord(strength.text, STRENGTHS);
      const fixes = meant
        ? [
            certain(
              replacement(`Change to (${meant})`, token, `(${meant})`),
              isPlainSlip(strength.text, meant),
            ),
          ]
        : [];
      const message = `${quote(this.text, token)} is not a binding strength. Write (${STRENGTHS.join('), (')}) or none.`;
      this.report(problem('unexpected-text', token, message, ...fixes));
    }
    return { kind: 'binding', start, end: this.end, indent, broken: false, path, valueSet, strength };
  });

  private readonly slice = this.RULE('slice', (): Tree.ContainsItem => {
    const first = wordAt(this.text, this.take(1, T.Name));
    const named = this.maybe(0, T.Named);
    const second = this.OPTION1({ GATE: () => !!named, DEF: () => this.take(0, T.Name) });
    if (named && !second) this.missing('a slice name');
    const name = named ? second && wordAt(this.text, second) : first;
    const cardinality = this.OPTION3(() => this.SUBRULE(this.cardinality));
    if (name && !cardinality) this.sliceWithoutCardinality(name);
    const flags = this.SUBRULE(this.flags);
    return { start: first.start, end: this.end, extension: named && first, name, cardinality, flags };
  });

  private readonly nextSlice = this.RULE(
    'nextSlice',
    (): Tree.ContainsItem | undefined =>
      this.OPTION(() => this.SUBRULE(this.slice)) ?? this.missing('a slice name'),
  );

  private sliceWithoutCardinality(name: Tree.Word): void {
    if (this.neighbour && !this.sees(T.Flag) && !this.sees(T.Separator)) {
      return this.missing('a cardinality, such as 0..1, or by "named"');
    }
    if (name.text.includes('://')) {
      const message =
        'After its URL, an extension needs a name and a cardinality, as in "named reason 0..1".';
      return this.report(problem('missing-part', name, message));
    }
    const fixes = ['0..1', '1..1', '0..*'].map((bounds) =>
      insertion(`Add ${bounds}`, name.end, ` ${bounds}`),
    );
    const message = `The slice ${quote(this.text, name)} needs a cardinality, such as 0..1.`;
    this.report(problem('missing-part', name, message, ...fixes));
  }

  /** On a new line, `name 0..1` alone is more likely a rule without its star. */
  protected seesSlices(): boolean {
    if (!this.sees(T.Word) || nearestWord(wordAt(this.text, this.peek()).text, ['contains'])) return false;
    if (this.sees(T.Named, 2)) return true;
    if (!this.sees(T.Cardinality, 2)) return false;
    let next = 3;
    while (this.sees(T.Flag, next)) next++;
    return (
      this.sees(T.And, next) || (!this.peek().first && this.sees(EOF, next) && this.itemKind === 'Profile')
    );
  }

  /** Slices with no `contains` before them, or with one in the rule that gives their list its cardinality. */
  protected readonly slicesAlone = this.RULE('slicesAlone', (): Tree.ContainsRule => {
    const { text, path, end } = this;
    const keyword = this.maybe(0, T.Contains);
    const isOwnRule = end === path?.end;
    const start = isOwnRule ? '' : `${lineBreakOf(text)}${indentAt(text, this.start)}* ${path?.text}`;
    const fix = keyword
      ? certain(insertion('Start a rule for the slices', end, start))
      : insertion(isOwnRule ? 'Add "contains"' : 'Add a "contains" rule', end, `${start} contains`);
    const message = isOwnRule
      ? `Write "contains" before the slice ${quote(text, this.peek())}.`
      : `Declare the slices in a separate rule that starts with "* ${path?.text} contains".`;
    this.report(problem('missing-part', keyword ?? this.peek(), message, fix));
    return this.SUBRULE(this.slices);
  });

  protected readonly containsRule = this.RULE('containsRule', (): Tree.ContainsRule => {
    this.CONSUME(T.Contains);
    return this.SUBRULE(this.slices);
  });

  private readonly slices = this.RULE('slices', (): Tree.ContainsRule => {
    const { start, indent, path } = this;
    const slices = [this.SUBRULE(this.nextSlice)];
    this.MANY({
      GATE: () => this.sees(T.Separator) || this.sees(T.Cardinality, 2) || this.sees(T.Named, 2),
      DEF: () =>
        this.OR({
          IGNORE_AMBIGUITIES: true,
          DEF: [
            {
              ALT: () => {
                this.separator(0, 'and');
                slices.push(this.SUBRULE1(this.nextSlice));
              },
            },
            {
              ALT: () => {
                const message = `Write "and" before the slice ${quote(this.text, this.peek())}.`;
                this.report(
                  problem(
                    'missing-part',
                    this.peek(),
                    message,
                    certain(
                      insertion('Add "and"', this.end, ' and'),
                      !this.peek().first || indentAt(this.text, this.peek().start).length > this.indent,
                    ),
                  ),
                );
                slices.push(this.SUBRULE(this.slice));
              },
            },
          ],
        }),
    });
    const items = slices.filter((slice) => slice !== undefined);
    return { kind: 'contains', start, end: this.end, indent, broken: false, path, items };
  });

  protected readonly onlyRule = this.RULE('onlyRule', (): Tree.OnlyRule => {
    const { start, indent, path } = this;
    this.CONSUME(T.Only);
    const types = this.SUBRULE(this.types);
    return { kind: 'only', start, end: this.end, indent, broken: false, path, types };
  });

  protected readonly obeysRule = this.RULE('obeysRule', (): Tree.ObeysRule => {
    const { start, indent, path } = this;
    this.CONSUME(T.Obeys);
    const names = [this.SUBRULE(this.name, { ARGS: ['an invariant'] })];
    this.MANY(() => {
      this.separator(0, 'and');
      names.push(this.SUBRULE1(this.name, { ARGS: ['an invariant'] }));
    });
    const invariants = names.filter((name) => name !== undefined);
    return { kind: 'obeys', start, end: this.end, indent, broken: false, path, invariants };
  });
}
