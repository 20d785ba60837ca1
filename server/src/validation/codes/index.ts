// The checks of codes, displays, units and bindings, as the walker calls them.
import { isObject } from '../../fhir/assigned-values';
import type { ResourceStore } from '../../fhir/resource-store';
import type { Json } from '../../fhir/resources';
import { some, type Coding, type Truth } from '../../terminology/code';
import { terminologyOf } from '../../terminology/terminology';
import type { Node } from '../core/node';
import type { Bound, Scope } from '../core/scope';
import { checkBindings } from './bindings';
import { checkCoding } from './coding';
import { checkListedConcept, isListedConcept } from './listed-concepts';
import { bindingsOfPattern, isPattern } from './patterns';
import { checkRegexFilter, isRegexOperator } from './regex-filters';

export { checkSystemUrl } from './system-url';

/** Whether `checkCoded` has anything to check in a primitive that has no binding. */
export function isCheckedUnbound(code: Node): boolean {
  return isListedConcept(code) || isRegexOperator(code) || isPattern(code);
}

/** Called once for a coded value, with the bindings of all that apply to it, the most derived first. */
export function checkCoded(node: Node, bindings: readonly Bound[], scope: Scope): void {
  if (isListedConcept(node)) return checkListedConcept(node, scope);
  if (isRegexOperator(node)) checkRegexFilter(node.parent!, scope);
  const all = bindings.length > 0 ? bindings : bindingsOfPattern(node, scope);
  if (node.type === 'CodeableReference') {
    const concept = node.child('concept');
    if (concept) checkBindings(concept, all, scope);
    return;
  }
  // A binding's message says more, since it can list the right codes.
  if (all.length > 0) checkBindings(node, all, scope);
  if (node.isPrimitive) return;
  if (node.type === 'CodeableConcept') {
    for (const coding of node.all('coding')) checkCoding(coding, scope);
  } else if (node.parent?.type !== 'CodeableConcept') {
    checkCoding(node, scope);
  }
}

function codingsIn(type: string, value: Json | undefined): Coding[] {
  if (typeof value === 'string') return [{ code: value }];
  if (!isObject(value)) return [];
  if (type === 'CodeableReference') return codingsIn('CodeableConcept', value.concept);
  if (type === 'CodeableConcept')
    return Array.isArray(value.coding) ? value.coding.flatMap((coding) => codingsIn('Coding', coding)) : [];
  const { system, version, code } = value;
  if (typeof system !== 'string' || typeof code !== 'string') return [];
  return [{ system, code, version: typeof version === 'string' ? version : undefined }];
}

/** For slices and for `memberOf()`. Undefined where that cannot be told. */
export function isInValueSet(
  store: ResourceStore,
  canonical: string,
  type: string,
  value: Json | undefined,
): Truth {
  const terminology = terminologyOf(store);
  return some(codingsIn(type, value), (coding) => terminology.contains(canonical, coding));
}
