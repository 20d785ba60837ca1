import type { Declaration } from '../../source/declaration';
import type { Cursor } from '../../project/record-queries';
import { lineEnd, lineStart, skipSpaces } from '../../syntax/characters';
import * as T from '../../syntax/tokens';
import type { Metadata, Rule, Span } from '../../syntax/tree';
import { statementAt } from '../common/statement-at';
import type { Typed } from './candidate';

/** A statement cannot end in one of these, so it goes on in the next line. */
const UNFINISHED = [
  T.Separator,
  T.Equal,
  T.Contains,
  T.Named,
  T.Only,
  T.From,
  T.Obeys,
  T.Where,
  T.Wrapper,
  T.ContextKeyword,
];

/** The cursor's place in the syntax. */
export class Spot {
  readonly declaration: Declaration;
  /** The run's text, in which all offsets count. */
  readonly text: string;
  readonly offset: number;
  readonly rule?: Rule;
  readonly metadata?: Metadata;
  readonly before: readonly T.Token[];
  readonly touched?: T.Token;
  readonly inComment: boolean;

  constructor(
    readonly cursor: Cursor,
    readonly takesSnippets = false,
  ) {
    const statement = statementAt(cursor);
    this.declaration = cursor.declaration;
    this.text = cursor.run.text;
    this.offset = cursor.offset;
    this.rule = statement.rule;
    this.metadata = statement.metadata;
    this.before = statement.before;
    this.touched = statement.touched;
    this.inComment = statement.inComment;
  }

  get previous(): T.Token | undefined {
    return this.before.at(-1);
  }

  /** The token at the cursor, or the gap where one would be. */
  get word(): Span {
    const { touched, offset } = this;
    return touched && touched.tokenType !== T.Close ? touched : { start: offset, end: offset };
  }

  get inString(): boolean {
    const { touched, offset } = this;
    if (!touched || !T.is(touched, T.AnyString)) return false;
    return offset > touched.start && (offset < touched.end || touched.fault === 'unclosed');
  }

  get inFhirPath(): boolean {
    const { metadata, rule } = this;
    if (metadata) return metadata.keyword === 'Expression' || metadata.keyword === 'Context';
    const path = rule?.kind === 'caret' ? rule.caretPath : rule?.path;
    return path?.segments.at(-1)?.name.text === 'expression';
  }

  get indent(): number {
    return this.word.start - lineStart(this.text, this.word.start);
  }

  /** The word is the first of its line, and the statement above is complete. */
  get startsLine(): boolean {
    const { previous, text, word } = this;
    if (this.inString || skipSpaces(text, lineStart(text, word.start)) < word.start) return false;
    const isPath = this.before.length === 2 && this.rule?.path !== undefined;
    return !previous || isPath || !UNFINISHED.some((type) => T.is(previous, type));
  }

  /** A new concept's code is the author's to make up. */
  get declaresConcept(): boolean {
    const { rule, declaration, offset } = this;
    return (
      declaration.kind === 'CodeSystem' &&
      rule?.kind === 'concept' &&
      rule.codes.length === 1 &&
      offset <= rule.codes[0].end
    );
  }

  /** Nothing more is needed, and a space after it does not ask for a list. */
  get isComplete(): boolean {
    const { rule, metadata } = this;
    if (!rule) return metadata?.broken === false && metadata.end < this.offset;
    const awaitsStrength = rule.kind === 'binding' && !rule.strength;
    const isLast = rule.end < this.offset;
    return isLast && !rule.broken && rule.kind !== 'path' && !awaitsStrength && !this.mayGetType;
  }

  /** In a new element, a type follows the cardinality. */
  get mayGetType(): boolean {
    return (
      ['Logical', 'Resource', 'RuleSet'].includes(this.declaration.kind) && this.rule?.kind === 'cardinality'
    );
  }

  restOfLine(offset: number): string {
    return this.text.slice(offset, lineEnd(this.text, offset));
  }

  follows(...types: T.Token['tokenType'][]): boolean {
    const { previous } = this;
    return previous !== undefined && types.some((type) => T.is(previous, type));
  }

  /** What accepting a candidate replaces: the word without its `|version`. Undefined inside the version. */
  typed({ start, end }: Span = this.word): Typed | undefined {
    const { text, offset } = this;
    const written = text.slice(start, offset);
    if (written.includes('|') || start > offset) return undefined;
    const rest = text.slice(offset, lineEnd(text, offset, Math.max(end, offset)));
    // An unclosed bracket reaches to the end of the path, which is not all one word.
    const isUnclosed = text[start - 1] === '[' && !']/'.includes(text[end] ?? ' ');
    const stop = written === '' || isUnclosed ? offset : offset + rest.split('|')[0].length;
    const statementEnd = (this.rule ?? this.metadata)?.end ?? stop;
    const isLast = statementEnd <= stop && skipSpaces(text, stop) >= lineEnd(text, stop);
    return { start, end: stop, text: written, isLast };
  }
}
