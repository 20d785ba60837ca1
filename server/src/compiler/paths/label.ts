import type { Element } from '../../fhir/element';
import { nameOf } from '../core/definitions';

/** An element as its author would write it, after the type: `Observation.component[upper].valueQuantity`. */
export function label(element: Element): string {
  const { parent, name, sliceName, onlyType, tree } = element;
  if (!parent) return name === 'Extension' ? nameOf(tree.owner) : name;
  const isTyped = element.isChoice && onlyType && element.typedName(onlyType) === sliceName;
  const own = isTyped
    ? sliceName
    : sliceName === undefined
      ? name
      : `${name}[${sliceName.replaceAll('/', '][')}]`;
  return `${label(parent)}.${own}`;
}
