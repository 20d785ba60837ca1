import type { Model } from '../../project/model';
import type { Element } from '../../fhir/element';
import { LANGUAGES, MEDIA_TYPES } from '../../fhir/well-known-systems';
import type { Code } from '../../terminology/code';
import { COMMON_MEDIA_TYPES } from '../../terminology/grammars/media-types';
import { terminologyOf } from '../../terminology/terminology';

/** The parts of a coded value that its binding reaches. */
const CODED_PARTS = new Set(['code', 'coding', 'concept']);
const COMMON_LANGUAGES = 'http://hl7.org/fhir/ValueSet/languages';

export function bindingOf(element: Element | undefined): Element['facts']['binding'] {
  if (!element || element.facts.binding) return element?.facts.binding;
  return CODED_PARTS.has(element.name) ? bindingOf(element.parent) : undefined;
}

/** The usual codes of a system that is a grammar and no list. */
export function commonCodes(model: Model, system: string): readonly Code[] {
  if (system === MEDIA_TYPES) return COMMON_MEDIA_TYPES.map((code) => ({ system, code }));
  return (system === LANGUAGES && terminologyOf(model.store).expand(COMMON_LANGUAGES)?.codes) || [];
}

/** The codes of the element's binding, as far as they can be listed. */
export function boundCodes(model: Model, element: Element | undefined): readonly Code[] {
  const terminology = terminologyOf(model.store);
  const valueSet = terminology.valueSet(bindingOf(element)?.valueSet);
  const expansion = terminology.expand(valueSet);
  if (!valueSet || !expansion || expansion.isComplete) return expansion?.codes ?? [];
  const common = [...valueSet.systems].flatMap((system) => commonCodes(model, system));
  return [...expansion.codes, ...common.filter((code) => terminology.contains(valueSet, code))];
}
