// The words and fixes for text that remains when a statement is complete.
import { indentAt, lineEnd } from './characters';
import { isPlainSlip, KEYWORDS, nearestWord } from './keywords';
import {
  certain,
  insertion,
  problem,
  quote,
  replacement,
  type SyntaxFix,
  type SyntaxProblem,
} from './problems';
import { lineBreakOf, tokenProblem } from './token-problems';
import * as T from './tokens';
import type { Token } from './tokens';
import type { Item, Metadata, Rule, Span } from './tree';

const FLAGS = ['MS', 'SU', 'TU', 'N', 'D', '?!'];
const TAKE_FLAGS: readonly Item['kind'][] = ['Profile', 'Extension', 'Logical', 'Resource', 'RuleSet'];
const RULE_WORDS = ['from', 'contains', 'only', 'obeys', 'insert', ...FLAGS];
const RULE_MARKS = [
  T.Equal,
  T.Cardinality,
  T.Flag,
  T.From,
  T.Only,
  T.Contains,
  T.Insert,
  T.Obeys,
  T.AnyCode,
  T.Arrow,
];

const WHAT_MAY_FOLLOW: Readonly<Record<Rule['kind'], string>> = {
  path: 'After a path, write a cardinality, a flag, "=", "^", "from", "only", "contains", "obeys" or "insert".',
  cardinality: `Only flags can follow a cardinality: ${FLAGS.join(', ')}.`,
  flag: `Only more flags can follow a flag: ${FLAGS.join(', ')}.`,
  binding: 'A binding ends with its strength: (required), (extensible), (preferred) or (example).',
  assignment: 'A rule assigns one value, and text with spaces goes in double quotes.',
  caret: 'A caret rule assigns one value, and text with spaces goes in double quotes.',
  contains: 'A slice has a name, a cardinality and flags, and "and" joins slices.',
  only: 'An "only" rule lists types, joined by "or".',
  obeys: 'An "obeys" rule lists invariants, joined by "and".',
  insert: 'An "insert" rule names one rule set. In its arguments, write \\) for ")" and \\, for ",".',
  addElement: 'A new element ends with its short description and its definition.',
  mapping: 'A mapping rule has a target, then an optional comment and language code.',
  concept: 'A code can have a display and a definition, each in double quotes. Write one code in each rule.',
  component:
    'A value set rule looks like this: include codes from system S and valueset V where property is-a #code.',
};

/** The problem of the tokens that follow a complete statement on its last line. */
export function unexpectedText(
  text: string,
  line: readonly Token[],
  previous: Token,
  statement: Rule | Metadata | undefined,
  itemKind: Item['kind'],
): SyntaxProblem {
  const [token] = line;
  const span = { start: token.start, end: line[line.length - 1].end };
  const written = text.slice(token.start, token.end);
  const rule = statement && 'kind' in statement ? statement : undefined;
  const kind = rule?.kind;
  const unexpected = `${quote(text, token)} is not expected here.`;
  if (written === '*' && line.length > 1) {
    const fix = replacement(
      'Start a new line',
      { start: previous.end, end: token.start },
      lineBreakOf(text) + indentAt(text, statement?.start ?? 0),
    );
    return problem('unexpected-text', token, 'Each rule must start on a new line.', fix);
  }
  if (T.is(previous, T.AnyString) && previous.end === token.start && token.tokenType !== T.Comma) {
    return problem(
      'unexpected-text',
      span,
      `The string ends before ${quote(text, token)}. Write \\" for a quote inside it.`,
    );
  }
  if (written.startsWith("'") && previous.tokenType === T.Numeral && !written.includes("'", 1)) {
    return problem(
      'unclosed',
      token,
      "This unit is not closed. Add ' at its end.",
      certain(insertion("Add '", token.end, "'"), line.length === 1),
    );
  }
  if (kind === 'path' && itemKind === 'CodeSystem' && T.is(token, T.AnyString)) {
    return problem(
      'missing-part',
      previous,
      `A code starts with "#". Write #${text.slice(previous.start, previous.end)}.`,
      certain(insertion('Add "#"', previous.start, '#')),
    );
  }
  if (kind === 'path') return afterPath(text, line, previous, span, itemKind);
  if (
    kind &&
    previous.tokenType === T.Numeral &&
    token.tokenType === T.Word &&
    line.length === 1 &&
    !written.includes("'")
  ) {
    const fix = replacement(`Change to '${written}'`, token, `'${written}'`);
    return problem('unexpected-text', token, `A unit needs single quotes. Write '${written}'.`, fix);
  }
  const removal = replacement(`Remove ${quote(text, span)}`, { start: previous.end, end: span.end }, '');
  if (rule && rule.kind !== 'flag' && T.is(token, T.Flag)) {
    const moves = TAKE_FLAGS.includes(itemKind) ? flagMoves(text, line, previous, rule) : [];
    return problem(
      'unexpected-text',
      span,
      `${unexpected} Write the flags in a separate rule.`,
      ...moves,
      removal,
    );
  }
  if (token.tokenType === T.Exactly && kind === 'caret') {
    return problem(
      'unexpected-text',
      span,
      'A caret rule does not take "(exactly)". Remove it.',
      certain(removal, line.length === 1),
    );
  }
  const advice = kind ? WHAT_MAY_FOLLOW[kind] : 'The keyword takes one value, and a name has no spaces.';
  return (
    misspeltWord(text, token, kind === 'flag' ? FLAGS : []) ??
    problem('unexpected-text', span, `${unexpected} ${advice}`)
  );
}

/** The new rule has the same path and indent, so the rules below it keep their context. */
function flagMoves(text: string, flags: readonly Token[], previous: Token, rule: Rule): SyntaxFix[] {
  if (!rule.path || !flags.every((token) => T.is(token, T.Flag))) return [];
  const { end } = flags[flags.length - 1];
  const moved = `* ${rule.path.text.replaceAll('[+]', '[=]')} ${text.slice(flags[0].start, end)}`;
  const start = text.slice(previous.end, flags[0].start).trimEnd().length + previous.end;
  const fix = replacement(
    'Move the flags to a separate rule',
    { start, end },
    lineBreakOf(text) + indentAt(text, rule.start) + moved,
  );
  // After a number, N or D may be a unit without its quotes.
  return [certain(fix, previous.tokenType !== T.Numeral)];
}

function afterPath(
  text: string,
  line: readonly Token[],
  path: Token,
  span: Span,
  itemKind: Item['kind'],
): SyntaxProblem {
  const [token] = line;
  if (token.tokenType === T.Wrapper && TAKE_FLAGS.includes(itemKind)) {
    const message = `After ${quote(text, path)}, write "only" to constrain its type, or "=" to assign a value.`;
    const fixes = ['only', '='].map((word) => insertion(`Add "${word}"`, token.start, `${word} `));
    return problem('missing-part', token, message, ...fixes);
  }
  const isValue = [T.AnyString, T.Code, T.Bool, T.Numeral, T.DateTime, T.Wrapper].some((type) =>
    T.is(token, type),
  );
  if (isValue) {
    const message = `Write "=" between ${quote(text, path)} and its value.`;
    // Elsewhere a caret, a cardinality or an arrow may be what is missing.
    const onlyAssigns = itemKind === 'Instance' || itemKind === 'Invariant';
    return problem(
      'missing-part',
      token,
      message,
      certain(insertion('Add "="', token.start, '= '), onlyAssigns),
    );
  }
  if (token.tokenType === T.Word && line[1]?.tokenType === T.Equal) {
    const message = `To set a property of the element's definition, write "^" before ${quote(text, token)}. For a child element, join the names with a dot.`;
    const dot = replacement('Join them with a dot', { start: path.end, end: token.start }, '.');
    return problem('missing-part', token, message, insertion('Add "^"', token.start, '^'), dot);
  }
  const bounds = /^(\d+)(?:\.|\.{3}|-)(\d+|\*)$|^(\d+)\.\.[nN]$/.exec(text.slice(token.start, token.end));
  if (bounds) {
    const meant = `${bounds[1] ?? bounds[3]}..${bounds[2] ?? '*'}`;
    const message = `${quote(text, token)} is not a cardinality. Did you mean "${meant}"?`;
    return problem(
      'unexpected-text',
      token,
      message,
      certain(replacement(`Change to "${meant}"`, token, meant)),
    );
  }
  return (
    misspeltWord(text, token, RULE_WORDS) ??
    misspeltWord(text, path, ['insert', 'obeys', 'include', 'exclude']) ??
    problem('unexpected-text', span, `${quote(text, token)} is not expected here. ${WHAT_MAY_FOLLOW.path}`)
  );
}

export function misspeltWord(text: string, span: Span, words: readonly string[]): SyntaxProblem | undefined {
  const written = text.slice(span.start, span.end);
  const meant = nearestWord(written, words);
  if (!meant || meant === written) return undefined;
  const message = `${quote(text, span)} is not expected here. Did you mean "${meant}"?`;
  return problem(
    'unexpected-text',
    span,
    message,
    certain(replacement(`Change to "${meant}"`, span, meant), isPlainSlip(written, meant)),
  );
}

export function notAFlag(text: string, span: Span): SyntaxProblem {
  const message = `${quote(text, span)} is not expected here. ${WHAT_MAY_FOLLOW.cardinality}`;
  return misspeltWord(text, span, FLAGS) ?? problem('unexpected-text', span, message);
}

/** The problem of a line that belongs to no statement. */
export function strayLine(text: string, line: readonly Token[]): SyntaxProblem {
  const [token] = line;
  const slip = tokenProblem(text, token);
  if (slip) return slip;
  const span = { start: token.start, end: lineEnd(text, token.start, token.end) };
  const start = `${quote(text, span)} is not a rule or a keyword.`;
  if (
    line.slice(0, 2).some((next) => RULE_MARKS.some((mark) => T.is(next, mark))) &&
    token.tokenType !== T.Cardinality
  ) {
    const fix = insertion('Add "* "', token.start, '* ');
    return { ...problem('stray-text', span, `${start} A rule starts with "* ".`, fix), losesRule: true };
  }
  const meant = nearestWord(text.slice(token.start, token.end), KEYWORDS);
  if (!meant)
    return problem('stray-text', span, `${start} A rule starts with "* ", and a comment with "//".`);
  const fix = replacement(`Change to "${meant}:"`, span, `${meant}:`);
  return problem('stray-text', span, `${start} Did you mean "${meant}:"?`, fix);
}

/** Whether a stray line is a slip of its own, even below a broken statement or another stray line. */
export function standsAlone(text: string, line: readonly Token[]): boolean {
  const [token] = line;
  return (
    token.tokenType === T.Junk ||
    (line.length === 1 && /^[A-Za-z]+$/.test(text.slice(token.start, token.end)))
  );
}
