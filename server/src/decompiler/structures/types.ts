// An element's types, as an `only` rule or a new element names them.
import { STRUCTURE_KINDS } from '../../compiler/core/definitions';
import { entriesOf } from '../../fhir/assigned-values';
import { codeOfType } from '../../fhir/element-json';
import type { Json, JsonObject, TypeJson } from '../../fhir/resources';
import type { TypeParts } from '../../syntax/print-values';
import type { Names } from '../core/names';
import { objectsIn, textOf } from '../core/source';

const WRAPPERS: Readonly<Partial<Record<string, TypeParts['wrapper']>>> = {
  Reference: 'Reference',
  canonical: 'Canonical',
  CodeableReference: 'CodeableReference',
};

export function urlsIn(list: Json | undefined): string[] {
  return entriesOf(list).flatMap((url) => textOf(url) ?? []);
}

export function codeOf(type: JsonObject): string {
  return codeOfType(type as TypeJson);
}

/** With `codesOnly`, profiles and targets are left to caret rules. An inherited profile must be named again. */
export function typeParts(
  names: Names,
  types: readonly JsonObject[],
  inherited: readonly JsonObject[],
  codesOnly: boolean,
): TypeParts[] {
  return types.flatMap((type): TypeParts[] => {
    const code = codeOf(type);
    const [profiles, targets] = codesOnly ? [[], []] : [urlsIn(type.profile), urlsIn(type.targetProfile)];
    const wrapper = Object.hasOwn(WRAPPERS, code) && targets.length > 0 ? WRAPPERS[code] : undefined;
    const kept = urlsIn(inherited.find((one) => codeOf(one) === code)?.profile);
    const plain = profiles.length > 0 ? profiles : wrapper ? [] : kept.length > 0 ? kept : [code];
    return [
      ...(plain.length > 0 ? [{ names: plain.map((one) => names.structure(one)) }] : []),
      ...(wrapper ? [{ wrapper, names: targets.map((url) => names.structure(url)) }] : []),
    ];
  });
}

/** The types after such a rule. Each keeps what it had, but for the lists that the rule gives. */
export function typesAfterRule(
  names: Names,
  types: readonly JsonObject[],
  inherited: Json | undefined,
  codesOnly: boolean,
): JsonObject[] {
  return types.map((type) => {
    const known = objectsIn(inherited).find((one) => codeOf(one) === codeOf(type));
    const after: JsonObject = { code: codeOf(type), ...known };
    for (const key of codesOnly ? [] : ['profile', 'targetProfile']) {
      const urls = urlsIn(type[key]);
      if (urls.length === 0) continue;
      const extras = urls.map(
        (url) => entriesOf(known?.[`_${key}`])[urlsIn(known?.[key]).indexOf(url)] ?? null,
      );
      // The rule drops a profile's version.
      after[key] =
        key === 'profile' ? urls.map((url) => names.definitionAt(url, STRUCTURE_KINDS)?.url ?? url) : urls;
      after[`_${key}`] = extras.some(Boolean) ? extras : undefined;
    }
    return after;
  });
}
