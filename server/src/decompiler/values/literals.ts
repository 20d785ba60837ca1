// The JSON values that FSH writes in one piece.
import { isObject } from '../../fhir/assigned-values';
import { NUMBER_FORMATS } from '../../fhir/primitives';
import type { Json, JsonObject } from '../../fhir/resources';
import { UCUM } from '../../fhir/well-known-systems';
import {
  canPrintCode,
  canPrintUnit,
  canPrintWord,
  printCode,
  printQuantity,
  printRatio,
  printReference,
  printString,
  type QuantityParts,
} from '../../syntax/print-values';
import { textOf } from '../core/source';

export interface LiteralNames {
  /** What to write before the `#`, or undefined if nothing can be. A unit's system must be a URL or an alias. */
  system(url: string, place: 'code' | 'unit'): string | undefined;
  /** What to write inside `Reference(…)`. The default is the reference itself. */
  target?(reference: string): string | undefined;
  /** A number as it was first written. */
  digits?(holder: JsonObject, key: string): string | undefined;
}

export interface Literal {
  readonly text: string;
  /** The members that it gives. The others need rules of their own. */
  readonly keys: readonly string[];
}

const QUANTITIES = ['Quantity', 'Age', 'Count', 'Distance', 'Duration', 'SimpleQuantity', 'MoneyQuantity'];

export function primitiveLiteral(type: string | undefined, value: string | number | boolean): string {
  if (typeof value !== 'string') return String(value);
  if (type === 'code' && canPrintCode(value)) return printCode(value);
  return NUMBER_FORMATS.has(type ?? '') && /^-?\d+$/.test(value) ? value : printString(value);
}

function keysGiven(parts: Readonly<Record<string, unknown>>): string[] {
  return Object.keys(parts).filter((key) => parts[key] !== undefined);
}

export function isWhole(literal: Literal | undefined, json: JsonObject): literal is Literal {
  return literal !== undefined && Object.keys(json).every((key) => literal.keys.includes(key));
}

function codingLiteral(json: JsonObject, names: LiteralNames): Literal | undefined {
  const [url, code, display] = [json.system, json.code, json.display].map(textOf);
  if (code === undefined || !canPrintCode(code)) return undefined;
  const system = url && names.system(url, 'code');
  const given = textOf(json.version);
  const version = system && given && canPrintWord(given) && !/[|#"]/.test(given) ? given : undefined;
  const parts = { system, version, code, display };
  return { text: printCode(parts), keys: keysGiven(parts) };
}

function quantityParts(json: JsonObject, names: LiteralNames): [QuantityParts, keys: string[]] | undefined {
  const [url, code, display] = [json.system, json.code, json.unit].map(textOf);
  const number =
    typeof json.value === 'number' ? (names.digits?.(json, 'value') ?? String(json.value)) : undefined;
  if (code === undefined || url === undefined || !canPrintCode(code)) return undefined;
  const isUcum = url === UCUM && canPrintUnit(code);
  const system = isUcum ? undefined : names.system(url, 'unit');
  if (!isUcum && system === undefined) return undefined;
  return [
    { number, unit: { system, code }, display },
    keysGiven({ value: number, system: url, code, unit: display }),
  ];
}

function ratioLiteral(json: JsonObject, names: LiteralNames): Literal | undefined {
  const keys = ['numerator', 'denominator'];
  const [above, below] = keys.map((key): QuantityParts | undefined => {
    const part = json[key];
    if (!isObject(part) || typeof part.value !== 'number') return undefined;
    const [parts, given] = quantityParts(part, names) ?? [
      { number: names.digits?.(part, 'value') ?? String(part.value) },
      ['value'],
    ];
    return Object.keys(part).length === given.length ? parts : undefined;
  });
  return above && below && { text: printRatio(above, below), keys };
}

function referenceLiteral(json: JsonObject, names: LiteralNames): Literal | undefined {
  const [reference, display] = [json.reference, json.display].map(textOf);
  const target = reference && (names.target ? names.target(reference) : reference);
  if (!target || !canPrintWord(target) || /[#|()]/.test(target)) return undefined;
  return { text: printReference(target, display), keys: keysGiven({ reference, display }) };
}

/** For a value with parts. It may give only some of them. */
export function complexLiteral(
  type: string | undefined,
  json: JsonObject,
  names: LiteralNames,
): Literal | undefined {
  if (type === 'Coding') return codingLiteral(json, names);
  if (type === 'Reference') return referenceLiteral(json, names);
  if (type === 'Ratio') return ratioLiteral(json, names);
  if (type === 'CodeableConcept') {
    const [coding, ...others] = Array.isArray(json.coding) ? json.coding : [];
    if (!isObject(coding) || others.length > 0) return undefined;
    const literal = codingLiteral(coding, names);
    return isWhole(literal, coding) ? { text: literal.text, keys: ['coding'] } : undefined;
  }
  const [parts, keys] = (QUANTITIES.includes(type ?? '') && quantityParts(json, names)) || [];
  return parts && keys && { text: printQuantity(parts), keys };
}

/** Undefined where one literal cannot say all of the value. */
export function literalOf(type: string | undefined, json: Json, names: LiteralNames): string | undefined {
  if (typeof json !== 'object') return primitiveLiteral(type, json);
  if (!isObject(json)) return undefined;
  const literal = complexLiteral(type, json, names);
  return isWhole(literal, json) ? literal.text : undefined;
}
