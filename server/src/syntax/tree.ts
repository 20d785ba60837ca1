// The syntax tree. Nodes are immutable, and every span counts UTF-16 units from the start of its run.
import type { SyntaxProblem } from './problems';

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A name, id, URL or alias, as written. */
export interface Word extends Span {
  readonly text: string;
}

export interface SyntaxTree {
  readonly text: string;
  /** In order, and without gaps: their lengths add up to the text's. */
  readonly items: readonly Item[];
}

export type ItemKind =
  | 'Alias'
  | 'Profile'
  | 'Extension'
  | 'Logical'
  | 'Resource'
  | 'Instance'
  | 'Invariant'
  | 'ValueSet'
  | 'CodeSystem'
  | 'RuleSet'
  | 'Mapping';

/** An item reaches from its keyword to the next item's. It keeps its identity while its text is unchanged. */
export interface Item {
  /** `Preamble` is whatever comes before a file's first item. */
  readonly kind: ItemKind | 'Preamble';
  /** The declaration, such as `Profile: Name`. Its spans, and those of the fields below, lie in the first run. */
  readonly header: Span;
  readonly name?: Word;
  readonly aliasValue?: Word;
  /** Present on a rule set with parameters. Its rules are a best guess, and it holds no problems for them. */
  readonly parameters?: readonly Word[];
  /** One run, except in a long code system, value set, instance or profile. */
  readonly runs: readonly Run[];
  readonly length: number;
}

/** A stretch of an item that is parsed, and reused, as one. */
export interface Run {
  readonly text: string;
  readonly metadata: readonly Metadata[];
  readonly rules: readonly Rule[];
  readonly comments: readonly Span[];
  readonly problems: readonly SyntaxProblem[];
}

interface Statement extends Span {
  /** It has a syntax error, which is reported. The parts before the error are kept. */
  readonly broken: boolean;
}

export type MetadataKeyword =
  | 'Parent'
  | 'Id'
  | 'Title'
  | 'Description'
  | 'Expression'
  | 'XPath'
  | 'Severity'
  | 'InstanceOf'
  | 'Usage'
  | 'Source'
  | 'Target'
  | 'Context'
  | 'Characteristics';

/** Any keyword parses in any item and at any place: the analysis says where it belongs. */
export interface Metadata extends Statement {
  readonly keyword: MetadataKeyword;
  /** With its colon. */
  readonly keywordSpan: Span;
  /** `Parent`, `Id`, `InstanceOf` and `Source`. */
  readonly name?: Word;
  /** `Title`, `Description`, `Expression`, `XPath` and `Target`. */
  readonly string?: StringValue;
  /** One for `Severity` and `Usage`, several for `Characteristics`. */
  readonly codes?: readonly CodeValue[];
  readonly contexts?: readonly ContextEntry[];
}

export type ContextEntry = StringValue | ContextTarget;

/** `Name.path`, or `URL#path`. Ids and aliases may hold dots, so the analysis may split `text` anew. */
export interface ContextTarget extends Word {
  readonly kind: 'target';
  readonly target: Word;
  readonly path?: Path;
}

/** `.` has no segments. `name.` ends in a segment whose name is empty. */
export interface Path extends Word {
  readonly segments: readonly Segment[];
}

export interface Segment extends Span {
  /** With its `[x]`, if it has one. */
  readonly name: Word;
  /** The text inside each pair of brackets. An unclosed one reaches to the end of the path. */
  readonly brackets: readonly Word[];
}

export type Value =
  | StringValue
  | NumberValue
  | BooleanValue
  | DateTimeValue
  | NameValue
  | CodeValue
  | QuantityValue
  | RatioValue
  | ReferenceValue
  | CanonicalValue;

export interface StringValue extends Span {
  readonly kind: 'string';
  /** Without quotes and escapes; a multi-line string also without its common indent. */
  readonly value: string;
  readonly multiline: boolean;
}

export interface NumberValue extends Word {
  readonly kind: 'number';
}

export interface BooleanValue extends Word {
  readonly kind: 'boolean';
}

/** An unquoted date, dateTime or time. Four or two bare digits are a number. */
export interface DateTimeValue extends Word {
  readonly kind: 'dateTime';
}

/** An instance or an alias. */
export interface NameValue extends Word {
  readonly kind: 'name';
}

export interface CodeValue extends Span {
  readonly kind: 'code';
  /** With its `|version`. */
  readonly system?: Word;
  /** The span is all that follows the `#`; the text has no quotes or escapes. It is empty in `system#`. */
  readonly code: Word;
  readonly display?: StringValue;
}

export interface QuantityValue extends Span {
  readonly kind: 'quantity';
  readonly number?: Word;
  /** A UCUM unit, without its quotes. */
  readonly unit?: Word;
  /** A coded unit. */
  readonly code?: CodeValue;
  readonly display?: StringValue;
}

export interface RatioValue extends Span {
  readonly kind: 'ratio';
  readonly numerator: QuantityValue;
  readonly denominator?: QuantityValue;
}

export interface ReferenceValue extends Span {
  readonly kind: 'reference';
  readonly targets: readonly Word[];
  readonly display?: StringValue;
}

export interface CanonicalValue extends Span {
  readonly kind: 'canonical';
  /** Each with its `|version`. */
  readonly targets: readonly Word[];
}

export interface Cardinality extends Span {
  readonly min?: number;
  /** `*` is Infinity. */
  readonly max?: number;
}

export type FlagName = 'MS' | 'SU' | '?!' | 'TU' | 'N' | 'D';

export interface Flag extends Span {
  readonly text: FlagName;
}

/** One choice of a type list: `Quantity` has one name and no wrapper, `Reference(A or B)` has two names. */
export interface TypeChoice extends Span {
  readonly wrapper?: 'Reference' | 'Canonical' | 'CodeableReference';
  readonly names: readonly Word[];
}

/** Any rule parses in any item: the analysis says where it belongs. A rule's span starts at its `*`. */
export type Rule =
  | PathRule
  | CardinalityRule
  | FlagRule
  | BindingRule
  | AssignmentRule
  | ContainsRule
  | OnlyRule
  | ObeysRule
  | CaretRule
  | InsertRule
  | AddElementRule
  | MappingRule
  | ConceptRule
  | ComponentRule;

interface RuleBase extends Statement {
  /** The number of characters before the `*` on its line. */
  readonly indent: number;
  readonly path?: Path;
}

/** Also a broken rule that shows no other kind, such as a lone `*`. */
export interface PathRule extends RuleBase {
  readonly kind: 'path';
}

export interface CardinalityRule extends RuleBase {
  readonly kind: 'cardinality';
  readonly cardinality: Cardinality;
  readonly flags: readonly Flag[];
}

export interface FlagRule extends RuleBase {
  readonly kind: 'flag';
  /** The paths after each `and`. */
  readonly morePaths: readonly Path[];
  readonly flags: readonly Flag[];
}

export interface BindingRule extends RuleBase {
  readonly kind: 'binding';
  readonly valueSet?: Word;
  /** The span has the parentheses; the text has none. */
  readonly strength?: Word;
}

export interface AssignmentRule extends RuleBase {
  readonly kind: 'assignment';
  readonly value?: Value;
  readonly exactly: boolean;
}

export interface ContainsItem extends Span {
  /** What comes before `named`. */
  readonly extension?: Word;
  readonly name?: Word;
  readonly cardinality?: Cardinality;
  readonly flags: readonly Flag[];
}

export interface ContainsRule extends RuleBase {
  readonly kind: 'contains';
  readonly items: readonly ContainsItem[];
}

export interface OnlyRule extends RuleBase {
  readonly kind: 'only';
  readonly types: readonly TypeChoice[];
}

export interface ObeysRule extends RuleBase {
  readonly kind: 'obeys';
  readonly invariants: readonly Word[];
}

export interface CaretRule extends RuleBase {
  readonly kind: 'caret';
  /** The concept path, which replaces `path`. */
  readonly codes: readonly CodeValue[];
  /** Without the `^`. */
  readonly caretPath: Path;
  readonly value?: Value;
}

/** The span is the argument without its `[[ ]]` and outer spaces; the text also has no escapes. */
export type Argument = Word;

export interface InsertRule extends RuleBase {
  readonly kind: 'insert';
  readonly codes: readonly CodeValue[];
  readonly ruleSet?: Word;
  /** From `(` to `)`, or to the end of the rule while it is unclosed. */
  readonly argumentList?: Span;
  readonly arguments: readonly Argument[];
}

export interface AddElementRule extends RuleBase {
  readonly kind: 'addElement';
  readonly cardinality: Cardinality;
  readonly flags: readonly Flag[];
  readonly types: readonly TypeChoice[];
  readonly contentReference?: Word;
  readonly short?: StringValue;
  readonly definition?: StringValue;
}

export interface MappingRule extends RuleBase {
  readonly kind: 'mapping';
  readonly map?: StringValue;
  readonly comment?: StringValue;
  readonly language?: CodeValue;
}

/** Codes and strings alone: a concept of a code system, or one code of a value set. Its codes have no display. */
export interface ConceptRule extends RuleBase {
  readonly kind: 'concept';
  readonly codes: readonly CodeValue[];
  readonly display?: StringValue;
  readonly definition?: StringValue;
}

export interface RegexValue extends Word {
  /** The text has no slashes around it. */
  readonly kind: 'regex';
}

export interface Filter extends Span {
  readonly property: Word;
  readonly operator?: Word;
  readonly value?: CodeValue | StringValue | BooleanValue | RegexValue;
}

/** A value set rule with `include`, `exclude`, `codes` or `from`. */
export interface ComponentRule extends RuleBase {
  readonly kind: 'component';
  readonly exclude: boolean;
  /** Absent in `codes from …`. */
  readonly code?: CodeValue;
  readonly system?: Word;
  readonly valueSets: readonly Word[];
  readonly filters: readonly Filter[];
}
