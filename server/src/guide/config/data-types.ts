// FHIR's data types as the configuration writes them: as in JSON, with codes and quantities also as in FSH.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { Json, JsonObject } from '../../fhir/resources';
import { UCUM } from '../../fhir/well-known-systems';

/** The first "#" that no backslash escapes. */
const CODE_MARK = /(?<!\\)(?:\\\\)*#/;
const DISPLAY = /(?<=\S)\s+"((?:[^"]|(?<=\\)")*)"$/;
export const SHORT_QUANTITY = /^(\d*(?:\.\d+)?)(?:\s+'([^']+)')?$/;

/** YAML's null is as good as no value. */
export const listOf = (value: Json | undefined): Json[] | undefined =>
  value === undefined || value === null ? undefined : entriesOf(value);
export const objectOf = (value: Json | undefined): JsonObject => (isObject(value) ? value : {});
/** SUSHI takes a list, where it wants a map, for a map with the keys 0, 1 and so on. */
export const membersOf = (value: Json | undefined): [string, Json | undefined][] =>
  typeof value === 'object' && value !== null ? Object.entries(value) : [];
export const objectsOf = (value: Json | undefined): JsonObject[] => entriesOf(value).filter(isObject);
export const stringOf = (value: Json | undefined): string | undefined =>
  typeof value === 'string' ? value : undefined;
/** A number as its digits. */
export const textOf = (value: Json | undefined): string | undefined =>
  value === undefined || value === null ? undefined : String(value);

/** `system#code`. Both are empty for a text with no "#". */
export function splitCode(text: string): { system: string; code: string } {
  const mark = CODE_MARK.exec(text);
  if (!mark) return { system: '', code: '' };
  const end = mark.index + mark[0].length;
  const [system, code] = [text.slice(0, end - 1), text.slice(end)];
  return {
    system: system.replace(/\\([\\#])/g, '$1'),
    code: /^".*"$/s.test(code) ? code.slice(1, -1).replace(/\\([\\"])/g, '$1') : code,
  };
}

/** `system|version#code "display"`. Undefined for a text that is none of that. */
export function shortCoding(text: string): JsonObject | undefined {
  const display = DISPLAY.exec(text);
  const { system, code } = splitCode(display ? text.slice(0, display.index) : text);
  if (!display && !system && !code) return undefined;
  const [url, ...version] = system.split('|');
  return {
    code: code || undefined,
    system: url || undefined,
    version: version.length > 0 ? version.join('|') : undefined,
    display: display?.[1].replaceAll('\\"', '"') || undefined,
  };
}

/** `draft`, or `#draft`. */
export function codeOf(value: Json | undefined): Json | undefined {
  return typeof value === 'string' && value.startsWith('#') ? shortCoding(value)?.code : value;
}

export function codingOf(value: Json | undefined): JsonObject | undefined {
  if (typeof value === 'string') return shortCoding(value);
  return isObject(value) ? { ...value, version: textOf(value.version), code: codeOf(value.code) } : undefined;
}

/** A list whose entries all fail is left out. */
export function eachOf(
  value: Json | undefined,
  read: (entry: Json) => JsonObject | undefined,
): JsonObject[] | undefined {
  const written = listOf(value);
  const entries = written?.map(read).filter(isObject);
  return entries?.length === 0 && written!.length > 0 ? undefined : entries;
}

export function conceptOf(value: Json | undefined): JsonObject | undefined {
  if (isObject(value)) return { ...value, coding: eachOf(value.coding, codingOf) };
  const coding = codingOf(value);
  return coding && { coding: [coding] };
}

export function quantityOf(value: Json | undefined): JsonObject | undefined {
  if (isObject(value)) return { ...value, code: codeOf(value.code), comparator: codeOf(value.comparator) };
  if (typeof value === 'number') return {};
  const [, number, unit] = SHORT_QUANTITY.exec(stringOf(value) ?? '?') ?? [];
  return number === undefined ? undefined : { value: parseFloat(number), system: unit && UCUM, code: unit };
}

export function rangeOf(value: Json | undefined): JsonObject | undefined {
  return isObject(value) ? { ...value, low: quantityOf(value.low), high: quantityOf(value.high) } : undefined;
}

export function referenceOf(value: Json | undefined): JsonObject | undefined {
  if (!isObject(value)) return undefined;
  const { identifier: id } = value;
  const identifier = isObject(id)
    ? { ...id, use: codeOf(id.use), type: conceptOf(id.type), assigner: referenceOf(id.assigner) }
    : undefined;
  return { ...value, identifier };
}
