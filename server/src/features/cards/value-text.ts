// A fixed or pattern value, as FSH would write it.
import { isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import type { Json, JsonObject } from '../../fhir/resources';
import { UCUM } from '../../fhir/well-known-systems';
import type { Model } from '../../project/model';

const UNQUOTED = ['date', 'dateTime', 'instant', 'time', 'integer64', 'decimal'];
const QUANTITIES = ['Quantity', 'Age', 'Count', 'Distance', 'Duration'];

function quoted(text: Json | undefined): string {
  return text === undefined ? '' : JSON.stringify(text);
}

function hasOnly(json: JsonObject, ...keys: string[]): boolean {
  return Object.keys(json).every((key) => keys.includes(key));
}

function codeText(model: Model, { system, version, code }: JsonObject): string {
  const alias = system && model.declarations('Alias').find(({ item }) => item.aliasValue?.text === system);
  const name = alias ? alias.name : String(system ?? '');
  return `${name}${version ? `|${String(version)}` : ''}#${/[\s"]/.test(String(code)) ? quoted(code) : String(code)}`;
}

/** Undefined where one literal cannot say all of it. */
export function literalOf(model: Model, type: string | undefined, json: Json): string | undefined {
  if (!isObject(json)) {
    if (type === 'code') return codeText(model, { code: json });
    return UNQUOTED.includes(type ?? '') ? String(json) : quoted(json);
  }
  const { coding, system, code, value, reference } = json;
  let parts: string[] | undefined;
  if (type === 'CodeableConcept' && hasOnly(json, 'coding') && Array.isArray(coding) && coding.length === 1) {
    return literalOf(model, 'Coding', coding[0]);
  } else if (type === 'Coding' && code && hasOnly(json, 'system', 'version', 'code', 'display')) {
    parts = [codeText(model, json), quoted(json.display)];
  } else if (QUANTITIES.includes(type ?? '') && code && hasOnly(json, 'value', 'system', 'code', 'unit')) {
    parts = [
      String(value ?? ''),
      system === UCUM ? `'${String(code)}'` : codeText(model, json),
      quoted(json.unit),
    ];
  } else if (type === 'Reference' && reference && hasOnly(json, 'reference', 'display')) {
    parts = [`Reference(${String(reference)})`, quoted(json.display)];
  }
  return parts?.filter(Boolean).join(' ');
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
      if (literal !== undefined || !isObject(entry)) return [`* ${path} = ${literal}`];
      const inner = child?.isUnfolded || type === undefined ? child : model.trees.rootOf(type);
      return rulesOf(model, inner, entry, `${path}.`);
    });
  });
}
