// The words and fixes for the slips that the lexer reads past.
import { indentAt, isSpaceAt, lineEnd, skipSpacesBack, spacedOut, wordEnd } from './characters';
import { STRING_ESCAPES } from './delimited';
import { isPlainSlip } from './keywords';
import {
  certain,
  insertion,
  problem,
  quote,
  replacement,
  type SyntaxEdit,
  type SyntaxProblem,
} from './problems';
import * as T from './tokens';
import type { Fault, Token } from './tokens';

type Explanation = (text: string, token: Token) => SyntaxProblem;

const EXPLANATIONS: Readonly<Record<Fault, Explanation>> = {
  'space-around': spaceAround,
  'space-after': spaceAfter,
  'not-first': (text, token) =>
    problem(
      'unexpected-text',
      token,
      'Only spaces can come before the "*" of a rule, not even a comment. Start the rule on a new line.',
      certain(insertion('Start a new line', token.start, lineBreakOf(text) + indentAt(text, token.start))),
    ),
  misspelt,
  'no-colon': (text, token) =>
    problem(
      'unknown-keyword',
      token,
      `${quote(text, token)} needs a colon.`,
      certain(insertion('Add ":"', token.end, ':')),
    ),
  curly,
  escape,
  unclosed,
  'after-comment': (text, token) =>
    problem(
      'unexpected-text',
      token,
      `A comment cannot come before ${quote(text, token)} here. Move it to the end of the statement.`,
    ),
  'hash-in-path': (_, token) =>
    problem('invalid-path', token, 'A "#" turns this path into a code. Give the URL an alias, and use that.'),
};

export function tokenProblem(text: string, token: Token): SyntaxProblem | undefined {
  return token.fault && EXPLANATIONS[token.fault](text, token);
}

export function lineBreakOf(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n';
}

function spaceAround(text: string, token: Token): SyntaxProblem {
  const operator = text.slice(token.start, token.end);

  const fix = replacement(`Put spaces around "${operator}"`, token, spacedOut(text, token, operator));
  return problem('missing-space', token, `"${operator}" needs a space on each side.`, certain(fix));
}

function spaceAfter(text: string, token: Token): SyntaxProblem {
  if (token.tokenType === T.Star && lineEnd(text, token.end) === token.end) {
    return problem('missing-part', token, 'This rule is empty: write a space and a path after the "*".');
  }
  const gap = { start: token.end, end: token.end + (text[token.end] === '\t' ? 1 : 0) };
  const span = { start: token.start, end: wordEnd(text, token.end) };
  const message = `${quote(text, token)} needs a space after it${gap.end > gap.start ? ', not a tab' : ''}.`;
  return problem('missing-space', span, message, certain(replacement('Add a space', gap, ' ')));
}

function misspelt(text: string, token: Token): SyntaxProblem {
  const meant = T.keywordOf(token);
  if (meant) {
    const message = `${quote(text, token)} is not a keyword. Did you mean "${meant}:"?`;
    return problem(
      'unknown-keyword',
      token,
      message,
      certain(
        replacement(`Change to "${meant}:"`, token, `${meant}:`),
        isPlainSlip(text.slice(token.start, token.end - 1), meant),
      ),
    );
  }
  if (text.slice(token.start, token.end) !== 'Mixins:') {
    const message = `${quote(text, token)} is not a keyword. Other properties are set by rules, such as * ^status = #draft.`;
    return problem('unknown-keyword', token, message);
  }
  const list = text
    .slice(token.end, lineEnd(text, token.end))
    .split(/\/[/*]/)[0]
    .trimEnd();
  const line = { start: token.start, end: token.end + list.length };
  const names = list.split(/[\s,]+/);
  const rules = names.filter((name) => name && name !== 'and').map((name) => `* insert ${name}`);
  const fix = replacement('Change to insert rules', line, rules.join(lineBreakOf(text)));
  return problem(
    'unknown-keyword',
    token,
    '"Mixins:" was removed in FSH 2. Write "* insert Name" for each rule set.',
    fix,
  );
}

function curly(text: string, token: Token): SyntaxProblem {
  const straight = token.tokenType === T.Unit ? "'" : '"';
  const content = text.slice(token.start + 1, token.end).replace(/[“”"‘’']$/, '');
  const fix = replacement('Use straight quotes', token, `${straight}${content}${straight}`);
  // A quote inside the text ends the token early.
  const isWhole = content.length === token.end - token.start - 2 && isSpaceAt(text, token.end);
  const message = `FSH needs straight quotes (${straight}), not curly ones.`;
  return problem('invalid-literal', token, message, certain(fix, isWhole && !/[“„]/.test(content)));
}

function escape(text: string, token: Token): SyntaxProblem {
  const edits: SyntaxEdit[] = [];
  for (let at = token.start; at < token.end && edits.length < 1000; at++) {
    if (text[at] !== '\\') continue;
    if (STRING_ESCAPES.includes(text[at + 1])) at++;
    else edits.push({ start: at, end: at, text: '\\' });
  }
  const span = { start: edits[0].start, end: edits[0].start + 2 };
  const message = `${quote(text, span)} is not a valid escape. In a string, use \\", \\n, \\r, \\t and \\u, and \\\\ for a backslash.`;
  // Other languages escape these, so the author may not want a backslash in the text.
  const mayBeEscape = edits.some(({ start }) => /['`/\s]/.test(text[start + 1] ?? ''));
  return problem(
    'invalid-literal',
    span,
    message,
    certain({ title: 'Double the backslash', edits }, !mayBeEscape),
  );
}

function unclosed(text: string, token: Token): SyntaxProblem {
  const end = skipSpacesBack(text, token.end, token.start);
  const span = { start: token.start, end: lineEnd(text, token.start, end) };
  if (token.tokenType === T.Quoted && /[“”]/.test(text[end - 1])) return curly(text, token);
  const [what, closer] =
    token.tokenType === T.ArgumentList
      ? ['list', ')']
      : token.tokenType === T.Junk
        ? ['comment', '*/']
        : ['string', token.tokenType === T.Quoted ? '"' : '"""'];
  const message = `This ${what} is not closed. Add ${closer} at its end.`;
  return problem('unclosed', span, message, insertion(`Add ${closer}`, end, closer));
}
