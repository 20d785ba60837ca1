// Values for an example that FSH writes in one piece. Each function gives the ways to try, the best first.
import { isLocal } from '../../compiler/core/definitions';
import { BASE64_TODO } from '../../compiler/for-features';
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { Binding } from '../../fhir/facts';
import { NUMBER_FORMATS, STRING_FORMATS } from '../../fhir/primitives';
import type { Json } from '../../fhir/resources';
import { UCUM } from '../../fhir/well-known-systems';
import type { Model } from '../../project/model';
import type { Code } from '../../terminology/code';
import { terminologyOf } from '../../terminology/terminology';
import type { ValueSet } from '../../terminology/value-set';
import type { Literal } from './decisions';
import { canPrintUnit, printCode, printQuantity, printString } from '../../syntax/print-values';

const MOST_OPTIONS = 40;
const MOST_TRIED_CODES = 4;
const MOMENTS = ['2024-01-01T12:00:00Z', '2024-01-01'];

const TEXTS: Readonly<Partial<Record<string, readonly string[]>>> = {
  date: ['2024-01-01'],
  dateTime: MOMENTS,
  instant: [MOMENTS[0]],
  time: ['12:00:00'],
  oid: ['urn:oid:2.999.1'],
  uuid: ['urn:uuid:53fefa32-fcbb-4ff8-8a92-55ee120877b7'],
  base64Binary: [BASE64_TODO],
  id: ['TODO'],
  string: ['TODO', 'Todo', '1'],
  markdown: ['TODO'],
};

/** For a value set that includes all of a system that is not loaded. */
const SOME_CODE: Readonly<Partial<Record<string, string>>> = {
  'http://snomed.info/sct': '138875005',
  'http://loinc.org': '8867-4',
  [UCUM]: '1',
  'urn:ietf:bcp:13': 'text/plain',
  'urn:ietf:bcp:47': 'en',
  'urn:iso:std:iso:3166': 'US',
  'urn:iso:std:iso:4217': 'EUR',
};

const UNITS: Readonly<Partial<Record<string, string>>> = {
  Age: 'a',
  Duration: 'd',
  Distance: 'm',
  Count: '1',
};

export function primitiveLiterals({ settings }: Model, type: string): Literal[] {
  if (type === 'boolean') return ['true', 'false'].map((text) => [{ text, options: ['true', 'false'] }]);
  if (NUMBER_FORMATS.has(type)) return ['1', '2'].map((text) => [{ text }]);
  if (type === 'code') return [['#', { text: 'TODO' }]];
  if (type === 'xhtml')
    return [['"<div xmlns=\\"http://www.w3.org/1999/xhtml\\">', { text: 'TODO' }, '</div>"']];
  // The Publisher rejects example.org, and addresses of the guide's own that nothing defines.
  const addresses = ['https://address.invalid/TODO', 'urn:oid:2.999.1', `${settings.canonical}/TODO`];
  return STRING_FORMATS.has(type) ? (TEXTS[type] ?? addresses).map((text) => ['"', { text }, '"']) : [];
}

/** By the name that the guide has for it. */
function systemName(model: Model, url: string): string {
  const local = model.definitions.find(url, ['codeSystem']);
  if (local && isLocal(local) && model.definitions.findAll(local.name, ['codeSystem']).length === 1)
    return local.name;
  return model.declarations('Alias').find(({ item }) => item.aliasValue?.text === url)?.name ?? url;
}

/** What a value set that cannot be listed has for sure. With `mayGuess`, also what it most likely has. */
function likelyCodes(valueSet: ValueSet, mayGuess: boolean, depth = 0): Code[] {
  return valueSet.includes.flatMap(({ json: { system, filter }, imports }): Code[] => {
    if (system === undefined)
      return depth > 3
        ? []
        : imports.flatMap((one) => (one.valueSet ? likelyCodes(one.valueSet, mayGuess, depth + 1) : []));
    const code =
      filter?.find(({ op }) => op === 'is-a')?.value ??
      (mayGuess ? (SOME_CODE[system] ?? 'TODO') : undefined);
    return code === undefined ? [] : [{ system, code }];
  });
}

/** With `system`, only codes of that. */
export function boundCodesOf(model: Model, binding: Binding | undefined, system?: Json): readonly Code[] {
  const terminology = terminologyOf(model.store);
  const valueSet = terminology.valueSet(binding?.valueSet);
  const fits = (code: Code): boolean =>
    !code.isAbstract && !code.status && (system ?? code.system) === code.system;
  const listed = terminology.expand(valueSet)?.codes.filter(fits) ?? [];
  if (listed.length > 0) return listed.slice(0, MOST_OPTIONS);
  const likely = valueSet ? likelyCodes(valueSet, binding?.strength === 'required').filter(fits) : [];
  if (likely.length > 0 || typeof system !== 'string') return likely;
  const [known] = terminology.codeSystem(system)?.codes() ?? [];
  return [known ?? { system, code: SOME_CODE[system] ?? 'TODO' }];
}

export function codeLiterals(model: Model, codes: readonly Code[], type: string): Literal[] {
  const names = new Map(
    [...new Set(codes.map(({ system }) => system))].map((url) => [url, systemName(model, url)]),
  );
  const written = ({ system, code, display }: Code, hasDisplay: boolean): string =>
    type === 'code' || type === 'string' || type === 'uri'
      ? printCode(code)
      : printCode({ system: names.get(system), code, display: (hasDisplay && display) || undefined });
  const options = codes.map((code) => written(code, true));
  const texts = [
    ...options.slice(0, 1),
    ...codes.slice(0, 1).map((code) => written(code, false)),
    ...options.slice(1, MOST_TRIED_CODES),
  ];
  return [...new Set(texts)].map((text) => [{ text, options }]);
}

export function quantityLiterals(codes: readonly Code[], type: string): Literal[] {
  const bound = codes.filter(({ system }) => system === UCUM).map(({ code }) => code);
  const options = (bound.length > 0 ? bound : [UNITS[type] ?? '1']).map((code) =>
    printQuantity({ unit: canPrintUnit(code) ? { code } : { system: UCUM, code } }),
  );
  return options.slice(0, MOST_TRIED_CODES).map((text) => [{ text: '1' }, ' ', { text, options }]);
}

/** A fixed or pattern value, where one literal says all of it. */
export function assignedLiteral(model: Model, type: string, value: Json): Literal | undefined {
  if (typeof value === 'string')
    return [type === 'code' ? printCode(value) : type === 'integer64' ? value : printString(value)];
  if (typeof value !== 'object') return [String(value)];
  const isConcept = type === 'CodeableConcept' && isObject(value) && Object.keys(value).length === 1;
  const [coding, ...others] = isConcept ? entriesOf(value.coding) : type === 'Coding' ? [value] : [];
  if (!isObject(coding) || others.length > 0) return undefined;
  const { system, code, display, ...rest } = coding;
  if (typeof system !== 'string' || typeof code !== 'string' || Object.keys(rest).length > 0)
    return undefined;
  return [
    printCode({
      system: systemName(model, system),
      code,
      display: typeof display === 'string' ? display : undefined,
    }),
  ];
}
