// A sliced list must require at least as many entries as its slices do together. SUSHI sees to that in a cardinality
// rule, but not in a caret rule, a predefined profile, or what is inherited: R4's own vital signs fall short.
import { isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import type { Json } from '../../fhir/resources';
import { listOf } from '../../terminology/lists';
import { oncePer } from '../../wording/name-index';
import { listed } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Scope } from '../core/scope';
import type { Structure } from '../core/structures';
import { labelOf, locate, type Entry } from './differential';

/** The ids of the lists that have a required slice in a package's snapshot. */
const withRequiredSlices = oncePer(({ resource }: Structure): string[] => {
  const { snapshot } = resource.json() ?? {};
  const elements = isObject(snapshot) ? listOf(snapshot.element as Json[] | undefined) : [];
  const slices = elements.filter(isObject).filter(({ sliceName, min }) => sliceName && Number(min) > 0);
  return [...new Set(slices.map(({ id }) => String(id).replace(/:[^.:]*$/, '')))];
});

/** The rule that the list lacks, if it falls short. */
function missingRule(list: Element | undefined): string | undefined {
  // The Publisher itself raises the minimum of a list of extensions.
  if (!list?.facts.isList || !list.facts.slicing || list.isExtensionList || list.sliced) return undefined;
  const slices = list.slices().filter(({ sliceName }) => !sliceName?.includes('/'));
  const required = slices.reduce((sum, { facts }) => sum + facts.min, 0);
  return required > list.facts.min ? `"* ${labelOf(list.id)} ${required}.."` : undefined;
}

export function checkSliceMinimums(
  definition: Node,
  own: Structure,
  base: Structure,
  entries: readonly Entry[],
  scope: Scope,
): void {
  if (scope.store.publication.isFshOnly) return;
  const places = new Map<string, Node | undefined>();
  for (const { node, element } of entries) {
    const min = node.child('min');
    if (element?.sliced && Number(min?.value) > 0) places.set(element.sliced.id, min);
  }
  // A base in the guide has the warning itself.
  for (const id of base.resource.origin === 'package' ? withRequiredSlices(base) : [])
    if (!places.has(id)) places.set(id, definition.child('baseDefinition'));
  const rules = new Map<Node, string[]>();
  for (const [id, node] of places) {
    const rule = missingRule(locate(own.root.element, id));
    if (node && rule) rules.set(node, [...(rules.get(node) ?? []), rule]);
  }
  for (const [node, all] of rules) {
    const message = `A list's minimum is lower than what its slices require together, which the IG Publisher reports as an error. Add ${listed(all, 'and')}.`;
    scope.report(node, 'invalid-constraint', message);
  }
}
