// FHIR's JSON. `JSON.parse` is quick, but its errors have no dependable position and it hides a repeated key.
import { printParseErrorCode, visit, type ParseErrorCode } from 'jsonc-parser';
import { nearest, quote } from '../../wording/phrases';
import { isObject } from '../assigned-values';
import type { Json, JsonObject } from '../resources';
import { unparsable, type FormatFault, type Reading, type ReadOptions } from './reading';

const DEEPEST = 1000;
const CAUSES: Readonly<Record<string, string>> = {
  InvalidCommentToken: 'JSON allows no comments',
  CommaExpected: 'a comma is missing before this',
  ColonExpected: 'a colon is missing before this',
  CloseBraceExpected: 'a "}" is missing',
  CloseBracketExpected: 'a "]" is missing',
  PropertyNameExpected: 'a property name in double quotes is needed here',
  ValueExpected: 'a value is missing',
  EndOfFileExpected: 'this comes after the end of the resource',
  UnexpectedEndOfString: 'this string is not closed on its line',
  InvalidEscapeCharacter: 'this string has an unknown escape. Write a backslash as \\\\',
  InvalidCharacter: 'this string has a control character. Write a tab as \\t',
  InvalidSymbol: 'this is not a value or a name. Put text in double quotes',
};

/** Ends a visit. */
class Stop extends Error {
  constructor(readonly fault: FormatFault) {
    super(fault.message);
  }
}

function syntaxFault(text: string, code: ParseErrorCode, start: number, length: number): FormatFault {
  const before = text.slice(0, start).trimEnd();
  const comma = before.length - 1;
  if (before.endsWith(',') && /[}\]]/.test(text.charAt(start))) {
    const message = 'This is not valid JSON: no comma is allowed before a closing bracket.';
    return { start: comma, end: comma + 1, message };
  }
  const cause = CAUSES[printParseErrorCode(code)];
  const span = length > 0 ? { start, end: start + length } : { start: Math.max(0, comma), end: comma + 1 };
  return { ...span, message: `This is not valid JSON${cause ? `: ${cause}` : ''}.` };
}

/** Goes through the text with positions. Throws `Stop` at the first syntax error. */
function faultsIn(text: string, isUntyped: boolean, { onNumber }: ReadOptions): FormatFault[] {
  const faults: FormatFault[] = [];
  const open: Set<string>[] = [];
  const begin = (start: number): void => {
    if (open.push(new Set()) > DEEPEST)
      throw new Stop({ start, end: start + 1, message: `This is nested more than ${DEEPEST} levels deep.` });
  };
  const end = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: end,
      onArrayEnd: end,
      onObjectProperty(key, start, length) {
        const keys = open[open.length - 1];
        const span = { start, end: start + length };
        if (keys.has(key))
          faults.push({
            ...span,
            message: `${quote(key)} appears twice in this object. Remove one, or merge the two.`,
          });
        else if (isUntyped && open.length === 1 && isMeantAsType(key))
          faults.push({
            ...span,
            message: `This resource has no "resourceType". Write that in place of ${quote(key)}.`,
          });
        keys.add(key);
      },
      onLiteralValue(value, start, length, _line, _column, path) {
        if (typeof value === 'number') onNumber?.(path(), text.slice(start, start + length));
      },
      onError(code, start, length) {
        throw new Stop(syntaxFault(text, code, start, length));
      },
    },
    { disallowComments: true },
  );
  return faults;
}

/** Other formats than FHIR's, such as a tracker's or a cloud's, have keys like "resource_type". */
function isMeantAsType(key: string): boolean {
  return /^[a-z]+ ?$/i.test(key) && nearest(key, ['resourceType']).length > 0;
}

/** Infinite past the deepest level that is read. */
function keyCount(value: Json | undefined, depth = 1): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (depth > DEEPEST) return Infinity;
  let keys = 0;
  if (Array.isArray(value)) for (const entry of value) keys += keyCount(entry, depth + 1);
  else for (const key in value) keys += 1 + keyCount(value[key], depth + 1);
  return keys;
}

/** Whether text that parses may be nested too deep, or repeat a key. */
function mayHaveFault(text: string, json: Json, { isSummary }: ReadOptions): boolean {
  const keys = keyCount(json);
  // Each key ends so. Where a string holds the same characters, the slow visit finds nothing.
  return keys === Infinity || (!isSummary && (text.match(/"\s*:/g)?.length ?? 0) > keys);
}

export function readJson(text: string, options: ReadOptions): Reading {
  let json: Json | undefined;
  try {
    json = JSON.parse(text) as Json;
  } catch {
    // The visit below finds the place.
  }
  if (json !== undefined && !isObject(json)) return { faults: [] };
  const object = json as JsonObject | undefined;
  const isUntyped = object !== undefined && object.resourceType === undefined;
  if (object && isUntyped && !Object.keys(object).some(isMeantAsType) && !options.onNumber)
    return { json: object, faults: [] };
  if (object && !isUntyped && !options.onNumber && !mayHaveFault(text, object, options))
    return { json: object, faults: [] };
  try {
    const faults = faultsIn(text, isUntyped, options);
    return object
      ? { json: object, faults }
      : unparsable(text, { start: 0, end: 0, message: 'This is not valid JSON.' });
  } catch (error) {
    if (error instanceof Stop) return unparsable(text, error.fault);
    throw error;
  }
}
