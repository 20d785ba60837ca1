// A differential's entries, each with its place in the profile's tree and with what it inherits.
import type { Element } from '../../fhir/element';
import { withIds } from '../../fhir/element-ids';
import type { ElementJson, SlicingJson } from '../../fhir/resources';
import { listOf } from '../../terminology/lists';
import type { Node } from '../core/node';
import type { Structure } from '../core/structures';

export interface Entry {
  readonly node: Node;
  readonly id: string;
  /** Undefined where the tree has no such element, or there is no tree. */
  readonly element?: Element;
}

export function locate(root: Element, id: string): Element | undefined {
  let element: Element | undefined = root;
  for (const part of id.split('.').slice(1)) {
    const [name, sliceName] = part.split(':');
    const child: Element | undefined = element?.child(name);
    // `valueString` is short for `value[x]:valueString`.
    if (!child) element = element?.choiceFor(name)?.choice.slice(name);
    else element = sliceName === undefined ? child : child.slice(sliceName);
  }
  return element;
}

export function entriesOf(definition: Node, structure: Structure | undefined): Entry[] {
  const nodes = (definition.child('differential')?.all('element') ?? []).filter(
    (node) => node.text('path') !== undefined,
  );
  const jsons = nodes.map((node) => ({
    id: node.text('id'),
    path: node.text('path') ?? '',
    sliceName: node.text('sliceName'),
  }));
  return withIds(jsons).map(({ id = '' }, index) => ({
    node: nodes[index],
    id,
    element: structure && locate(structure.root.element, id),
  }));
}

/** What the definitions below this profile last stated of the element. A new slice has its list's, but for its minimum and slicing. */
export function inherited<Key extends keyof ElementJson>(
  element: Element,
  property: Key,
): ElementJson[Key] | undefined {
  for (let revision = element.revision; revision; revision = revision.previous) {
    const { step, origin } = revision;
    if (
      step.kind === 'sliced' &&
      (property === 'min' || property === 'slicing' || property === 'mustSupport')
    )
      return undefined;
    if (origin.owner === element.tree.owner || (step.kind !== 'snapshot' && step.kind !== 'differential'))
      continue;
    if (step.json[property] !== undefined) return step.json[property];
  }
  return undefined;
}

/** Without those that lack a part, which is reported as such. */
export function discriminatorsOf(slicing: SlicingJson | undefined): { type: string; path: string }[] {
  return listOf(slicing?.discriminator).flatMap(({ type, path }) =>
    typeof type === 'string' && typeof path === 'string' ? { type, path } : [],
  );
}

export function isDeclaredHere(element: Element): boolean {
  return element.declared.owner === element.tree.owner;
}

export function maxOf(text: string | undefined): number {
  return text !== undefined && /^\d+$/.test(text) ? Number(text) : Infinity;
}

/** An element's id as an author writes its path: `component[upper].code`. */
export function labelOf(id: string): string {
  return id
    .replace(/^[^.]*\./, '')
    .replace(/:([^.]*)/g, (_, name: string) => `[${name.replaceAll('/', '][')}]`);
}
