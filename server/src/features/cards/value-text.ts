// A fixed or pattern value, as FSH would write it.
import { isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import type { Json, JsonObject } from '../../fhir/resources';
import { UCUM } from '../../fhir/well-known-systems';
import type { Model } from '../../project/model';
import { printAssignment } from '../../syntax/print';
import {
  canPrintUnit,
  printCode,
  printQuantity,
  printReference,
  printString,
  type CodeParts,
} from '../../syntax/print-values';

const UNQUOTED = ['date', 'dateTime', 'instant', 'time', 'integer64', 'decimal'];
const QUANTITIES = ['Quantity', 'Age', 'Count', 'Distance', 'Duration'];

function textOf(json: Json | undefined): string | undefined {
  return json === undefined ? undefined : String(json);
}

function hasOnly(json: JsonObject, ...keys: string[]): boolean {
  return Object.keys(json).every((key) => keys.includes(key));
}

function codeParts(model: Model, { system, version, code }: JsonObject): CodeParts {
  const alias = system && model.declarations('Alias').find(({ item }) => item.aliasValue?.text === system);
  return {
    system: alias ? alias.name : (textOf(system) ?? ''),
    version: textOf(version),
    code: String(code),
  };
}

/** Undefined where one literal cannot say all of it. */
export function literalOf(model: Model, type: string | undefined, json: Json): string | undefined {
  if (!isObject(json)) {
    if (type === 'code') return printCode(String(json));
    return typeof json !== 'string' || UNQUOTED.includes(type ?? '') ? String(json) : printString(json);
  }
  const { coding, system, code, value, reference } = json;
  if (type === 'CodeableConcept' && hasOnly(json, 'coding') && Array.isArray(coding) && coding.length === 1)
    return literalOf(model, 'Coding', coding[0]);
  if (type === 'Coding' && code && hasOnly(json, 'system', 'version', 'code', 'display'))
    return printCode({ ...codeParts(model, json), display: textOf(json.display) });
  if (QUANTITIES.includes(type ?? '') && code && hasOnly(json, 'value', 'system', 'code', 'unit')) {
    const unit =
      system === UCUM && canPrintUnit(String(code)) ? { code: String(code) } : codeParts(model, json);
    return printQuantity({ number: textOf(value), unit, display: textOf(json.unit) });
  }
  if (type === 'Reference' && reference && hasOnly(json, 'reference', 'display'))
    return printReference(String(reference), textOf(json.display));
  return undefined;
}

/** One rule for each part of a value of this shape. */
export function rulesOf(model: Model, shape: Element | undefined, json: JsonObject, prefix = ''): string[] {
  return Object.entries(json).flatMap(([key, member]) => {
    // JSON keeps a primitive's extensions beside it.
    const name = key.replace(/^_/, '');
    const child = shape?.child(name);
    const type = child?.onlyType?.code ?? shape?.choiceFor(name)?.type.code;
    const entries = Array.isArray(member) ? member : [member];
    return entries.flatMap((entry, index) => {
      if (entry === null || entry === undefined) return [];
      const path = `${prefix}${name}${entries.length > 1 ? `[${index}]` : ''}`;
      const literal = literalOf(model, type, entry);
      if (literal !== undefined) return [printAssignment(path, literal)];
      if (!isObject(entry)) return [];
      const inner = child?.isUnfolded || type === undefined ? child : model.trees.rootOf(type);
      return rulesOf(model, inner, entry, `${path}.`);
    });
  });
}
