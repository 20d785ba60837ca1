// Nine rules in ten have one of a few faultless shapes. Their nodes are made here, at a fifth of the grammar's cost.
import { lineStart } from './characters';
import { codeAt, stringAt, withDisplay, wordAt } from './literals';
import { parsePath, pathProblem } from './path';
import * as T from './tokens';
import type { Token } from './tokens';
import type { Path, Rule, Value } from './tree';
import { NONE } from './value-grammar';

const WORD_VALUES = new Map([
  [T.Bool, 'boolean'],
  [T.DateTime, 'dateTime'],
  [T.Numeral, 'number'],
  [T.Word, 'name'],
] as const);

function soundPath(text: string, start: number, end: number): Path | undefined {
  const path = parsePath(text.slice(start, end), start);
  return start < end && !pathProblem(text, path) ? path : undefined;
}

function referenceValue(text: string, [open, target, close]: readonly Token[]): Value | undefined {
  const isPlain = open.tokenType === T.Wrapper && target.tokenType === T.Word && close.tokenType === T.Close;
  if (!isPlain || !text.startsWith('Reference', open.start)) return undefined;
  return {
    kind: 'reference',
    start: open.start,
    end: close.end,
    targets: [wordAt(text, target)],
    display: undefined,
  };
}

/** The value that follows the `=` at `at`, and ends the statement. */
function assignedValue(text: string, tokens: readonly Token[], at: number): Value | undefined {
  const left = tokens.length - at - 1;
  if (left < 1 || left > 3 || tokens[at].tokenType !== T.Equal) return undefined;
  if (left === 3) return referenceValue(text, tokens.slice(at + 1));
  const token = tokens[at + 1];
  const { tokenType, start, end } = token;
  if (left === 2) {
    const isCoding = tokenType === T.Code && tokens[at + 2].tokenType === T.Quoted;
    return isCoding ? withDisplay(codeAt(text, token), stringAt(text, tokens[at + 2])) : undefined;
  }
  if (tokenType === T.Quoted || tokenType === T.TripleQuoted) return stringAt(text, token);
  if (tokenType === T.Code) return codeAt(text, token);
  const kind = WORD_VALUES.get(tokenType);
  return kind && { kind, start, end, text: text.slice(start, end) };
}

function conceptRule(text: string, tokens: readonly Token[], indent: number): Rule | undefined {
  const strings = tokens.slice(2);
  if (strings.length > 2 || strings.some(({ tokenType }) => tokenType !== T.Quoted)) return undefined;
  const [display, definition] = strings.map((token) => stringAt(text, token));
  const [{ start }, code] = tokens;
  const { end } = tokens[tokens.length - 1];
  return {
    kind: 'concept',
    start,
    end,
    indent,
    broken: false,
    codes: [codeAt(text, code)],
    display,
    definition,
  };
}

/** The node that the grammar would give, or undefined where only the grammar can tell. */
export function plainRule(text: string, tokens: readonly Token[]): Rule | undefined {
  if (tokens[0].tokenType !== T.Star || tokens.length < 2 || tokens.length > 6) return undefined;
  for (let at = 0; at < tokens.length; at++)
    if (tokens[at].fault || (at > 0 && tokens[at].first)) return undefined;
  const { start } = tokens[0];
  const { end } = tokens[tokens.length - 1];
  const indent = start - lineStart(text, start);
  const head = tokens[1];
  if (head.tokenType === T.Code) return conceptRule(text, tokens, indent);
  const hasPath = head.tokenType === T.Word || head.tokenType === T.System;
  const next = hasPath ? 2 : 1;
  const caret = tokens.at(next)?.tokenType === T.Caret ? tokens[next] : undefined;
  const value = assignedValue(text, tokens, caret ? next + 1 : next);
  if (!value && (tokens.length > 2 || head.tokenType !== T.Word)) return undefined;
  const path = hasPath ? soundPath(text, head.start, head.end) : undefined;
  if (hasPath && !path) return undefined;
  if (caret) {
    const caretPath = soundPath(text, caret.start + 1, caret.end);
    return (
      caretPath && { kind: 'caret', start, end, indent, broken: false, path, codes: NONE, caretPath, value }
    );
  }
  if (!value) return { kind: 'path', start, end, indent, broken: false, path };
  return path && { kind: 'assignment', start, end, indent, broken: false, path, value, exactly: false };
}
