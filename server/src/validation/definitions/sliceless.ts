// A list that has a slicing but no slice. Where its base spells out its children, the Publisher reads the rules
// for them only on its way to the first slice, so it fails to place them.
import type { Element } from '../../fhir/element';
import type { Scope } from '../core/scope';
import { inherited, isDeclaredHere, labelOf, type Entry } from './differential';

function hasSlicing(list: Element): boolean {
  const { parent, sliced, isChoice, facts } = list;
  return Boolean(parent && facts.slicing && !sliced && !isChoice) && !isDeclaredHere(list);
}

function isBackbone({ facts }: Element): boolean {
  return facts.types.every(({ code }) => code === 'BackboneElement' || code === 'Element');
}

/** A data type's children are in the base only where a profile has had rules for them. */
function hasChildrenInBase(list: Element, path: string | undefined): boolean {
  return (
    list.isUnfolded &&
    !inherited(list, 'slicing') &&
    list.children().some((child) => inherited(child, 'path') === `${path}.${child.name}`)
  );
}

function firstBelow(id: string, entries: ReadonlyMap<string, Entry>): string | undefined {
  return [...entries.keys()].find((other) => other.startsWith(`${id}.`));
}

function checkOwn({ node, id, element }: Entry, entries: ReadonlyMap<string, Entry>, scope: Scope): void {
  const slicing = node.child('slicing');
  if (!slicing || !element || !hasSlicing(element) || element.slices().length > 0) return;
  const below =
    (isBackbone(element) || hasChildrenInBase(element, node.text('path'))) && firstBelow(id, entries);
  if (below)
    scope.report(
      slicing,
      'no-snapshot',
      `${labelOf(id)} has a slicing and a rule for ${labelOf(below)}, but no slice. The IG Publisher stops with an error. Add a slice, or move the slicing to the profiles that have slices.`,
    );
}

/** A slice that this profile adds does not help. The warning goes on the first rule below the list. */
function checkInherited(
  { node, id, element }: Entry,
  entries: ReadonlyMap<string, Entry>,
  scope: Scope,
): void {
  for (let list = element?.parent; list; list = list.parent) {
    if (!hasSlicing(list) || !isBackbone(list) || list.id.includes(':') || !inherited(list, 'slicing'))
      continue;
    if (!list.slices().every(isDeclaredHere)) continue;
    if (entries.get(list.id)?.node.child('slicing') || firstBelow(list.id, entries) !== id) continue;
    return scope.report(
      node,
      'no-snapshot',
      `${labelOf(list.id)} has a slicing but no slice in its base, so the IG Publisher cannot apply the rule for ${labelOf(id)}. Write the rule in each slice or in the base, or move the slicing here.`,
    );
  }
}

export function checkSliceless(entry: Entry, entries: ReadonlyMap<string, Entry>, scope: Scope): void {
  checkOwn(entry, entries, scope);
  checkInherited(entry, entries, scope);
}
