// A rule as a whole: what follows the `*` decides its kind.
import { EOF, type IOrAlt } from './chevrotain';
import { lineStart } from './characters';
import { ElementGrammar } from './element-grammar';
import { argumentsAt, withDisplay, wordAt } from './literals';
import { certain, insertion, problem, replacement } from './problems';
import * as T from './tokens';
import type * as Tree from './tree';
import { NONE } from './value-grammar';

export abstract class RuleGrammar extends ElementGrammar {
  /** The concept path before a caret or an insert. */
  private codes: readonly Tree.CodeValue[] = NONE;

  /** The `=` and its value. A value with no `=` before it is kept too. */
  private readonly assignedValue = this.RULE('assignedValue', (): Tree.Value | undefined => {
    const equal = this.maybe(0, T.Equal);
    if (!equal) {
      const isValueNext = [T.AnyString, T.Code, T.Bool, T.Numeral, T.Wrapper].some((type) => this.sees(type));
      const fix = certain(insertion('Add "="', this.end, ' ='), isValueNext);
      this.missing('"=" and a value', ...(this.neighbour ? [fix] : []));
    }
    return (
      this.OPTION1({ GATE: () => !!(equal ?? this.neighbour), DEF: () => this.SUBRULE(this.value) }) ??
      this.missing('a value')
    );
  });

  private readonly assignmentRule = this.RULE('assignmentRule', (): Tree.AssignmentRule => {
    const { start, indent, path } = this;
    this.CONSUME(T.Equal);
    const value = this.SUBRULE(this.value);
    const exactly = !!this.maybe(0, T.Exactly);
    return { kind: 'assignment', start, end: this.end, indent, broken: false, path, value, exactly };
  });

  private readonly caretRule = this.RULE('caretRule', (): Tree.CaretRule => {
    const { start, indent, path, codes } = this;
    const caret = this.take(0, T.Caret);
    const caretPath = this.pathAt(caret.start + 1, caret.end);
    if (caretPath.text === '') this.missing('a path, with no space between');
    const value = this.SUBRULE(this.assignedValue);
    return { kind: 'caret', start, end: this.end, indent, broken: false, path, codes, caretPath, value };
  });

  private readonly insertRule = this.RULE('insertRule', (): Tree.InsertRule => {
    const { start, indent, path, codes } = this;
    this.CONSUME(T.Insert);
    const ruleSet = this.SUBRULE(this.name, { ARGS: ['the name of a rule set'] });
    const list = this.maybe(0, T.ArgumentList);
    const argumentList = list && { start: list.start, end: list.end };
    const values = list ? argumentsAt(this.text, list) : NONE;
    return {
      kind: 'insert',
      start,
      end: this.end,
      indent,
      broken: false,
      path,
      codes,
      ruleSet,
      argumentList,
      arguments: values,
    };
  });

  private readonly mappingRule = this.RULE('mappingRule', (): Tree.MappingRule => {
    const { start, indent, path } = this;
    this.CONSUME(T.Arrow);
    const map = this.OPTION(() => this.SUBRULE(this.shortString)) ?? this.missingString('the target');
    const comment = this.OPTION1(() => this.SUBRULE(this.string));
    const language = this.OPTION2(() => this.SUBRULE(this.bareCode));
    return { kind: 'mapping', start, end: this.end, indent, broken: false, path, map, comment, language };
  });

  private readonly conceptRule = this.RULE('conceptRule', (): Tree.ConceptRule | Tree.ComponentRule => {
    const { start, indent, codes } = this;
    const display = this.OPTION({
      GATE: () => this.sees(T.Quoted) || this.sees(T.AnyString, 2),
      DEF: () => this.SUBRULE(this.shortString),
    });
    const definition = this.OPTION1(() => this.SUBRULE(this.string));
    const component = this.OPTION2({
      GATE: () => codes.length === 1 && !definition,
      DEF: () => {
        const code = this.ACTION(() => (display ? withDisplay(codes[0], display) : codes[0]));
        return this.component(false, code, this.SUBRULE(this.sources), NONE);
      },
    });
    return (
      component ?? {
        kind: 'concept',
        start,
        end: this.end,
        indent,
        broken: false,
        codes,
        display,
        definition,
      }
    );
  });

  private readonly afterCodes: IOrAlt<Tree.Rule>[] = [
    { ALT: () => this.SUBRULE(this.caretRule) },
    { ALT: () => this.SUBRULE(this.insertRule) },
    { ALT: () => this.SUBRULE(this.conceptRule) },
  ];

  private readonly ruleWithCodes = this.RULE('ruleWithCodes', (): Tree.Rule => {
    const codes = [this.SUBRULE(this.bareCode)];
    this.MANY(() => codes.push(this.SUBRULE1(this.bareCode)));
    this.codes = codes;
    return this.OR(this.afterCodes);
  });

  private pathRule(): Tree.PathRule {
    const { start, end, indent, path } = this;
    if (!path) this.missing(this.itemKind === 'CodeSystem' ? 'a code' : 'a path');
    return { kind: 'path', start, end, indent, broken: false, path };
  }

  private readonly hasPath = (): boolean => this.path !== undefined;

  private readonly afterPath: IOrAlt<Tree.Rule>[] = [
    { GATE: this.hasPath, ALT: () => this.SUBRULE(this.assignmentRule) },
    { ALT: () => this.SUBRULE(this.caretRule) },
    { ALT: () => this.SUBRULE(this.insertRule) },
    { GATE: this.hasPath, ALT: () => this.SUBRULE(this.cardinalityRule) },
    { ALT: () => this.SUBRULE(this.bindingRule) },
    { ALT: () => this.SUBRULE(this.containsRule) },
    { ALT: () => this.SUBRULE(this.onlyRule) },
    { ALT: () => this.SUBRULE(this.obeysRule) },
    { ALT: () => this.SUBRULE(this.mappingRule) },
    {
      GATE: () => this.hasPath() && (this.sees(T.Flag) || this.sees(T.Separator)),
      ALT: () => this.SUBRULE(this.flagRule),
    },
    { GATE: () => this.hasPath() && this.seesSlices(), ALT: () => this.SUBRULE(this.slicesAlone) },
    { ALT: () => this.pathRule() },
  ];

  /** `obeys` is a path only where no invariant's name follows it. */
  private seesPath(): boolean {
    if (this.sees(T.Obeys))
      return !this.sees(T.Name, 2) || (this.sees(T.Name, 3) && !this.sees(T.Separator, 3));
    // A lone word below a lone `*` is a keyword being typed.
    return !(this.peek().first && this.peek(0).fault);
  }

  private readonly ruleWithPath = this.RULE('ruleWithPath', (): Tree.Rule => {
    const token = this.OPTION({ GATE: () => this.seesPath(), DEF: () => this.take(0, T.Name) });
    this.path = this.ACTION(() => token && this.pathAt(token.start, token.end));
    this.OPTION1({
      GATE: () => this.sees(T.Word) && wordAt(this.text, this.peek()).text === 'units' && !this.sees(EOF, 2),
      DEF: () => {
        const span = { start: this.end, end: this.take(0, T.Word).end };
        const message = '"units" was removed in FSH 2. Remove it: the rule means the same.';
        this.report(
          problem('unexpected-text', this.peek(0), message, certain(replacement('Remove "units"', span, ''))),
        );
      },
    });
    return this.OR({ IGNORE_AMBIGUITIES: true, DEF: this.afterPath });
  });

  private readonly ruleKinds: IOrAlt<Tree.Rule>[] = [
    { ALT: () => this.SUBRULE(this.ruleWithCodes) },
    { GATE: () => this.seesComponent(), ALT: () => this.SUBRULE(this.componentRule) },
    { GATE: () => !this.sees(EOF), ALT: () => this.SUBRULE(this.ruleWithPath) },
    { ALT: () => this.pathRule() },
  ];

  protected readonly rule = this.RULE('rule', (): Tree.Rule => {
    const star = this.take(0, T.Star);
    this.start = star.start;
    this.indent = star.fault === 'not-first' ? 0 : star.start - lineStart(this.text, star.start);
    this.path = undefined;
    this.codes = NONE;
    return this.OR({ IGNORE_AMBIGUITIES: true, DEF: this.ruleKinds });
  });
}
