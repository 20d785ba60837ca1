// An extension's contexts as the keyword gives them, and a logical model's characteristics.
import { STRUCTURE_KINDS } from '../../compiler/core/definitions';
import { CHARACTERISTIC_EXTENSION, TARGET_EXTENSION } from '../../compiler/structures/header';
import { isSameJson } from '../../fhir/json-equality';
import type { JsonObject } from '../../fhir/resources';
import type { ContextParts } from '../../syntax/print';
import { canPrintWord } from '../../syntax/print-values';
import type { Names } from '../core/names';
import { objectsIn, textOf } from '../core/source';

function pathOfId(parts: readonly string[]): string[] {
  return parts.map((part) => part.replace(/:(.*)/, (_, slice: string) => `[${slice.replaceAll('/', '][')}]`));
}

function contextOf(names: Names, json: JsonObject): ContextParts | undefined {
  const expression = textOf(json.expression);
  if (!expression || Object.keys(json).length !== 2) return undefined;
  if (json.type === 'fhirpath') return { expression };
  if (!canPrintWord(expression) || expression.includes(',')) return undefined;
  const [url, id] = expression.split('#');
  if (!url.includes(':')) return pathOfId(expression.split('.')).join('.');
  if (!names.definitionAt(url, STRUCTURE_KINDS)) return undefined;
  const parts = id?.split('.') ?? [];
  const path =
    json.type === 'extension' ? parts.map((part) => `extension[${part}]`) : pathOfId(parts.slice(1));
  const name = names.structure(url);
  // SUSHI ends a name at its first dot.
  if (name.includes('.')) return path.length > 0 ? `${url}#${path.join('.')}` : url;
  return [name, ...path].join('.');
}

/** Undefined where the keyword cannot give all of them. */
export function contextsOf(names: Names, { context }: JsonObject): ContextParts[] | undefined {
  const contexts = objectsIn(context).map((one) => contextOf(names, one));
  return contexts.length > 0 && contexts.every((one) => one !== undefined) ? contexts : undefined;
}

/** The codes of the characteristics with which these extensions start. */
export function characteristicsIn(extensions: readonly JsonObject[]): string[] {
  const codes = extensions.map((one) => {
    if (isSameJson(one, { url: TARGET_EXTENSION, valueBoolean: true })) return 'can-be-target';
    return isSameJson(one, { url: CHARACTERISTIC_EXTENSION, valueCode: one.valueCode })
      ? textOf(one.valueCode)
      : undefined;
  });
  const end = [...codes, undefined].indexOf(undefined);
  return codes.slice(0, end).map(String);
}
