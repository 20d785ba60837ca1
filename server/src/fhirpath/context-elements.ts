import type { Element, TypeSource } from '../fhir/element';
import type { ExtensionContext } from '../fhir/library';

/** The element that a context of type `element` names: `Patient.contact`, `url` or `url#Observation.component:slice`. */
export function contextElement(
  { type, expression }: ExtensionContext,
  types: TypeSource,
): Element | undefined {
  if (type !== 'element') return undefined;
  const cut = expression.lastIndexOf('#');
  const isBareUrl = cut < 0 && expression.includes('/');
  const id = isBareUrl ? '' : expression.slice(cut + 1);
  const root = types.rootOf(isBareUrl ? expression : cut < 0 ? id.split('.')[0] : expression.slice(0, cut));
  let element = root?.overlay({ owner: root.tree.owner, types, sealed: true });
  for (const part of id.split('.').slice(1)) {
    const [name, sliceName] = part.split(':');
    const child = element?.child(name) ?? element?.child(`${name}[x]`);
    element = sliceName === undefined ? child : child?.slice(sliceName);
  }
  return element;
}
