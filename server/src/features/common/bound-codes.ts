import type { Model } from '../../project/model';
import { boundValueSet, listValueSet, type CodeInfo } from '../../compiler/codes/content';
import type { Element } from '../../fhir/element';

/** The parts of a coded value that its binding reaches. */
const CODED_PARTS = new Set(['code', 'coding', 'concept']);

/** The codes of the element's binding, where they can be listed. */
export function boundCodes(model: Model, element: Element): CodeInfo[] {
  if (element.facts.binding) return listValueSet(model, boundValueSet(model, element)) ?? [];
  return element.parent && CODED_PARTS.has(element.name) ? boundCodes(model, element.parent) : [];
}
