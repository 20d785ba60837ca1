// FHIR values in a line, as a reader would say them.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { Json, JsonObject } from '../../fhir/resources';
import { h, separated, type Content } from './html';
import type { Links } from './links';
import { code, dim } from './widgets';

const LONGEST_TEXT = 2000;

export const objectsIn = (value: Json | undefined): JsonObject[] => entriesOf(value).filter(isObject);

export const textsIn = (value: Json | undefined): string[] =>
  entriesOf(value).filter((each) => typeof each === 'string');

/** A primitive as text. */
export function textOf(value: Json | undefined): string | undefined {
  return value === undefined || typeof value === 'object' ? undefined : String(value);
}

/** The value of a choice, such as `value[x]`, with the key that names its type. */
export function choiceIn(holder: object, stem: string): [key: string, value: Json] | undefined {
  for (const key in holder)
    if (key.startsWith(stem) && /[A-Z]/.test(key.charAt(stem.length)))
      return [key, (holder as JsonObject)[key]!];
  return undefined;
}

export function extensionsIn(holder: { readonly extension?: unknown }, url: RegExp | string): JsonObject[] {
  return objectsIn(holder.extension as Json | undefined).filter((one) =>
    typeof url === 'string' ? one.url === url : url.test(String(one.url)),
  );
}

/** The primitive values of the extensions with this URL. */
export function extensionTexts(holder: { readonly extension?: unknown }, url: RegExp | string): string[] {
  return extensionsIn(holder, url).flatMap((one) => textOf(choiceIn(one, 'value')?.[1]) ?? []);
}

function hasOnly(value: JsonObject, ...keys: string[]): boolean {
  return Object.keys(value).every((key) => keys.includes(key));
}

function coding(links: Links, { system, version, code: symbol, display }: JsonObject): Content {
  const source = typeof system === 'string' && [
    links.toCanonical(system),
    version !== undefined && ` ${textOf(version)}`,
  ];
  return separated([textOf(display), code(textOf(symbol)), source && dim(['(', source, ')'])], ' ');
}

function text(links: Links, value: string): Content {
  if (value.length > LONGEST_TEXT) return [value.slice(0, 200), dim(`… (${value.length} characters)`)];
  const resource = /^(https?|urn):\S+$/.test(value) && links.hasCanonical(value);
  return resource ? links.toCanonical(value, value) : value;
}

/** Undefined for a value that needs more than a line. */
export function valueInLine(links: Links, value: Json, toReference = links.toReference.bind(links)): Content {
  if (typeof value === 'string') return text(links, value);
  if (!isObject(value)) return Array.isArray(value) ? undefined : String(value);
  if (Object.values(value).some((part) => isObject(part))) return undefined;
  if ('code' in value && hasOnly(value, 'system', 'version', 'code', 'display') && !Array.isArray(value.code))
    return coding(links, value);
  if (hasOnly(value, 'coding', 'text') && Array.isArray(value.coding)) {
    const codings = value.coding.map((one) => valueInLine(links, one));
    if (codings.includes(undefined)) return undefined;
    return separated([value.text !== undefined && `“${textOf(value.text)}”`, ...codings], h('br', ''));
  }
  if (typeof value.reference === 'string' && hasOnly(value, 'reference', 'display'))
    return separated([toReference(value.reference) ?? value.reference, dim(textOf(value.display))], ' ');
  if (typeof value.value === 'number' && hasOnly(value, 'value', 'comparator', 'unit', 'system', 'code')) {
    const amount = separated([textOf(value.comparator), value.value, textOf(value.unit)], ' ');
    return separated([amount, coding(links, { system: value.system, code: value.code })], ' ');
  }
  return undefined;
}

/** Any value, as nested lines where it needs them. */
export function valueInFull(links: Links, value: Json | undefined): Content {
  if (value === undefined) return undefined;
  if (Array.isArray(value))
    return separated(
      value.map((one) => valueInFull(links, one)),
      '; ',
    );
  const inLine = valueInLine(links, value);
  if (inLine !== undefined || !isObject(value)) return inLine;
  const members = Object.entries(value).map(([key, part]) =>
    h('div', '', dim(`${key}: `), valueInFull(links, part)),
  );
  return h('div', 'nested', members);
}
