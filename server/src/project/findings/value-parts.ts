// One FSH value can give several JSON values. This finds the piece of text that gave one of them.
import { valueAtPath } from '../../fhir/json-path';
import { textAt } from '../../source/places';
import { escapeCode, escapeString, printCode, printString } from '../../syntax/print-values';
import type { CodeValue, QuantityValue, Span, StringValue, Value } from '../../syntax/tree';
import type { Landing } from './landing';

export type Primitive = string | number | boolean;

export interface ValuePart {
  readonly span: Span;
  /** The edit that puts another value in its place. */
  rewrite(value: Primitive): Span & { readonly text: string };
}

const asString = (value: Primitive): string => printString(String(value));
const asCode = (value: Primitive): string => escapeCode(String(value));

function part(span: Span | undefined, spell: (value: Primitive) => string = String): ValuePart | undefined {
  return span && { span, rewrite: (value) => ({ start: span.start, end: span.end, text: spell(value) }) };
}

/** The quotes are left alone, since in a rule set only what is between them may be the argument. */
function stringPart(
  span: (Span & Partial<Pick<StringValue, 'multiline'>>) | undefined,
): ValuePart | undefined {
  if (!span || span.multiline) return part(span, asString);
  return {
    span,
    rewrite: (value) => ({ start: span.start + 1, end: span.end - 1, text: escapeString(String(value)) }),
  };
}

function codePart({ system, code, display }: CodeValue, key: unknown): ValuePart | undefined {
  if (key === 'display' || key === 'unit') return stringPart(display);
  if (key === 'version') return undefined;
  return key === 'system' && system ? part(system) : part(code, asCode);
}

function quantityPart({ number, unit, code, display }: QuantityValue, key: unknown): ValuePart | undefined {
  if (key === 'value') return part(number);
  if (key === 'unit') return stringPart(display ?? code?.display);
  if (code) return codePart(code, key);
  if (key !== 'code' || !unit) return undefined;
  return part(unit, (value) => (unit.end - unit.start > unit.text.length ? `'${value}'` : String(value)));
}

function partOfValue(value: Value, { path }: Landing): ValuePart | undefined {
  const key = path.at(-1);
  switch (value.kind) {
    case 'string':
      return stringPart(value);
    case 'code':
      return codePart(value, key);
    case 'quantity':
      return quantityPart(value, key);
    case 'ratio': {
      const side = path.at(-2) === 'numerator' ? value.numerator : value.denominator;
      return side && quantityPart(side, key);
    }
    case 'reference':
      return key === 'display' ? stringPart(value.display) : part(value.targets[0]);
    case 'name':
    case 'canonical':
      return part(value, asString);
    default:
      return part(value);
  }
}

/** For rules that have no value of their own, such as a concept or a binding. */
function partInText(text: string, offset: number, current: string): ValuePart | undefined {
  const spanOf = (written: string, skip = 0): Span | undefined => {
    const at = text.indexOf(written);
    const isOnlyOne = at >= 0 && at === text.lastIndexOf(written);
    return isOnlyOne ? { start: offset + at + skip, end: offset + at + written.length } : undefined;
  };
  return (
    stringPart(spanOf(asString(current))) ??
    part(spanOf(printCode(current), 1), asCode) ??
    part(spanOf(current))
  );
}

/** Undefined where the value is no primitive, or is not spelt out in its rule. */
export function valuePartOf(landing: Landing): ValuePart | undefined {
  const { built, path, source, isExact } = landing;
  const current = valueAtPath(built.json, path);
  if (!source || current === undefined || typeof current === 'object' || landing.impliedBy) return undefined;
  if (source.value) return partOfValue(source.value, landing);
  if (!isExact || current === '') return undefined;
  return partInText(textAt(source.site, source.span), source.span.start, String(current));
}
