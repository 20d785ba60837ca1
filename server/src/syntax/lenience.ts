// Slips that SUSHI builds all the same. They are read as SUSHI reads them, so that none shows as an error.
import { lineEnd, matchEnd, wordEnd } from './characters';
import { problem, quote, replacement, type SyntaxProblem } from './problems';
import * as T from './tokens';
import type { Token } from './tokens';
import type { Item, Rule } from './tree';

const STRUCTURES: readonly Item['kind'][] = ['Profile', 'Extension', 'Logical', 'Resource'];
const DROP_PATH_RULES: readonly Item['kind'][] = [...STRUCTURES, 'Invariant', 'RuleSet'];
const REST_OF_LINE = /[^\S\r\n]*(?:$|[\r\n]|\/[/*])/y;
/** It opens with a quote but is no string, and no string could reach past its end. */
const MISQUOTED = /^(?:[“”„‘’]|"(?!"")(?:[^"\\]|\\[urnt"\\])*(?:".|\\[^urnt"\\]))/;
const LONGEST_MISQUOTED = 10_000;

/** Whether the rule is one word, such as `* active=true`. SUSHI takes that for a path, and drops it. */
export function isIdleWord(text: string, tokens: readonly Token[], kind: Item['kind']): boolean {
  const [star, first] = tokens;
  if (!DROP_PATH_RULES.includes(kind) || star.tokenType !== T.Star || star.fault || !first) return false;
  const end = wordEnd(text, first.start);
  return (
    tokens[tokens.length - 1].end === end &&
    first.tokenType === T.Word &&
    !text.slice(first.start, end).includes('#')
  );
}

/** Where a bare name is assigned as text. What a rule set's rule is about is known only where it is inserted. */
function takesNameAsText(rule: Rule, kind: Item['kind']): boolean {
  if (rule.kind === 'assignment') return kind === 'Invariant';
  if (rule.kind !== 'caret' || rule.codes.length > 0) return false;
  return kind === 'RuleSet' || (STRUCTURES.includes(kind) && (rule.path !== undefined || rule.indent > 0));
}

/** The rule's tokens, with a value such as `"a"b"c"` or `“text”` as the one name that SUSHI sees in it. */
export function withValueAsName(
  text: string,
  tokens: readonly Token[],
  rule: Rule,
  kind: Item['kind'],
): Token[] | undefined {
  const at = tokens.findIndex(({ tokenType }) => tokenType === T.Equal) + 1;
  if (at === 0 || at === tokens.length || !takesNameAsText(rule, kind)) return undefined;
  const { start, first } = tokens[at];
  const end = wordEnd(text, start, lineEnd(text, start, Math.min(text.length, start + LONGEST_MISQUOTED)));
  const word = text.slice(start, end);
  const isLast = tokens[tokens.length - 1].end <= end && matchEnd(REST_OF_LINE, text, end) >= 0;
  if (!isLast || word.includes('#') || !MISQUOTED.test(word)) return undefined;
  return [...tokens.slice(0, at), T.tokenOf(T.Word, start, end, first, undefined)];
}

/** A comma or a colon at its end, or curly quotes around it. */
const STRAY_MARKS = /^[“”„‘’]|[“”‘’,:]$/g;

/** Whether SUSHI builds whatever word is here: an alias's value, a slice's name, or a URL that need not resolve. */
function takesAnyWord(before: Token, word: string, after: Token | undefined): boolean {
  if (before.tokenType === T.Equal) return after === undefined;
  if ([T.From, T.System, T.ValueSet].includes(before.tokenType)) return /^[a-z]+:/.test(word);
  return [T.Contains, T.And, T.Named].includes(before.tokenType) && after?.tokenType === T.Cardinality;
}

/** The statement's tokens with such a word as one, and what is wrong with that word. */
export function withStrayMarkAbsorbed(
  text: string,
  tokens: readonly Token[],
): { tokens: Token[]; slip: SyntaxProblem } | undefined {
  const isAlias = tokens[0].tokenType === T.AliasKeyword;
  for (let at = 1, next = 2; at < tokens.length; at = next++) {
    const { start, first } = tokens[at];
    const end = wordEnd(text, start);
    while (next < tokens.length && tokens[next].start < end) next++;
    const word = text.slice(start, end);
    const before = tokens[at - 1];
    const isOneAlready = next === at + 1 && T.is(tokens[at], T.Name);
    if (isOneAlready || tokens[next - 1].end !== end || word.includes('#')) continue;
    const meant = word.replace(STRAY_MARKS, '');
    if (meant === word || !meant || (before.tokenType === T.Equal) !== isAlias) continue;
    if (!takesAnyWord(before, word, tokens.at(next))) continue;
    const span = { start, end };
    const message = `SUSHI reads ${quote(text, span)} as one word, including its punctuation. Write ${meant}.`;
    const slip = problem('unexpected-text', span, message, replacement(`Change to ${meant}`, span, meant));
    const merged = tokens.toSpliced(at, next - at, T.tokenOf(T.Word, start, end, first, undefined));
    return { tokens: merged, slip: { ...slip, isAbsorbed: true } };
  }
  return undefined;
}
