// A structure's mappings as Mapping items.
import { isSameJson } from '../../fhir/json-equality';
import { ID_FORMAT } from '../../fhir/primitives';
import type { JsonObject } from '../../fhir/resources';
import type { ItemParts, RuleParts } from '../../syntax/print';
import { canPrintCode } from '../../syntax/print-values';
import type { ItemContext } from '../core/context';
import type { Entry } from '../core/entry';
import { objectsIn, textOf } from '../core/source';
import { pascalCase } from '../core/words';
import type { PlannedElement } from './elements';

function hasOnlyTexts(json: JsonObject, ...keys: string[]): boolean {
  return Object.keys(json).every((key) => keys.includes(key) && textOf(json[key]) !== undefined);
}

/** The entries that the list has beyond the inherited ones, which SUSHI never repeats. */
export function newEntries(json: JsonObject, inherited: JsonObject, key: string): JsonObject[] {
  const known = objectsIn(inherited[key]);
  return objectsIn(json[key]).filter((entry) => !known.some((one) => isSameJson(one, entry)));
}

/** An item is written several times, and its mappings keep their names. */
const givenNames = new WeakMap<Entry, Map<string, string>>();

function nameFor({ entry, freeNames }: ItemContext, identity: string): string {
  const names = givenNames.get(entry) ?? new Map<string, string>();
  const name = names.get(identity) ?? freeNames.take([`${entry.name}To${pascalCase(identity)}`]);
  givenNames.set(entry, names.set(identity, name));
  return name;
}

/** An order in which the items give each list its entries in their order, if the lists agree on one. */
function inOrder(lists: readonly (readonly string[])[]): string[] {
  const earlier = new Map<string, Set<string>>();
  for (const list of lists)
    list.forEach((identity, at) =>
      earlier.set(identity, (earlier.get(identity) ?? new Set<string>()).add(list[at - 1] ?? identity)),
    );
  const seen = new Set<string>();
  const visit = (identity: string): string[] =>
    seen.has(identity)
      ? []
      : (seen.add(identity), [...[...(earlier.get(identity) ?? [])].flatMap(visit), identity]);
  return [...earlier.keys()].flatMap(visit);
}

/** Undefined where items cannot say all of it. `handedDown` has the inherited mappings, and `ofParent` those of the parent's own items. */
export function mappingItems(
  context: ItemContext,
  elements: readonly PlannedElement[],
  handedDown: JsonObject,
  ofParent: readonly JsonObject[],
): ItemParts[] | undefined {
  const { entry } = context;
  const declared = newEntries(entry.json, handedDown, 'mapping');
  const ofElements = elements.map(({ json, inherited }) => newEntries(json, inherited, 'mapping'));
  const isPlain =
    declared.every((one) => hasOnlyTexts(one, 'identity', 'uri', 'name', 'comment')) &&
    ofElements
      .flat()
      .every(
        (one) =>
          hasOnlyTexts(one, 'identity', 'map', 'comment', 'language') &&
          one.map &&
          canPrintCode(String(one.language)),
      );
  const identities = inOrder(
    [declared, ...ofElements].map((list) => list.map(({ identity }) => textOf(identity) ?? '')),
  );
  if (!isPlain || !identities.every(ID_FORMAT.accepts)) return undefined;
  return identities.map((identity) => {
    const own = declared.find((one) => one.identity === identity);
    const header =
      own ?? [...objectsIn(handedDown.mapping), ...ofParent].find((one) => one.identity === identity);
    const rules = elements.flatMap(({ path }, at) =>
      ofElements[at]
        .filter((one) => one.identity === identity)
        .map(({ map, comment, language }): RuleParts => ({
          kind: 'mapping',
          path: path === '.' ? undefined : path,
          map: String(map),
          comment: textOf(comment),
          language: textOf(language),
        })),
    );
    const keywords = {
      Source: entry.name,
      Target: textOf(header?.uri),
      Id: identity,
      Title: textOf(header?.name),
      Description: textOf(own?.comment),
    };
    return { kind: 'Mapping', name: nameFor(context, identity), keywords, rules };
  });
}
