// Writes caret rules into a definition. Unlike an instance's rules, each takes effect by itself.
import type { Element } from '../../fhir/element';
import type { Draft } from './draft';
import { impliedValues, type ImpliedValue } from './implied';
import { inWritingOrder } from './implied-order';
import { ValueNode, type Assignment } from './value-node';
import type { ValueTree } from './value-tree';
import { Writer, type WriteListener } from './writer';

function copyPath(root: ValueNode, { parent, element, index, url, reachedBy }: ValueNode): ValueNode {
  if (!parent) return root;
  const node = copyPath(root, parent).child(element, index);
  node.url = url;
  node.reachedBy = reachedBy;
  return node;
}

const keyOf = ({ parent, element, index, url }: ValueNode): string =>
  parent ? `${keyOf(parent)} ${element.id} ${index} ${url}` : '';

/** For each finished tree. A profile's obligations repeat a few paths hundreds of times. */
const impliedByPath = new WeakMap<Element, Map<string, readonly ImpliedValue[]>>();

function impliedBy(
  tree: ValueTree,
  naming: readonly Assignment[],
  seenDepth?: number,
): readonly ImpliedValue[] {
  const root = tree.root.element;
  const [{ node: only, assigned: value }] = naming;
  const key =
    tree.isFinished && naming.length === 1 && !value.item ? `${seenDepth}${keyOf(only)}` : undefined;
  const known = key === undefined ? undefined : impliedByPath.get(root)?.get(key);
  if (known) return known;
  const paths = new ValueNode(root, 0, undefined);
  naming.forEach(({ node, assigned }, at) => copyPath(paths, node).noteRule(at, assigned.item !== undefined));
  const implied = inWritingOrder(impliedValues(paths), false, seenDepth);
  if (key !== undefined) impliedByPath.set(root, (impliedByPath.get(root) ?? new Map()).set(key, implied));
  return implied;
}

/** Writes what the paths imply, which in a definition is the content of the extensions that they name. */
export function imply(
  draft: Draft,
  tree: ValueTree,
  assignments: readonly Assignment[],
  seenDepth?: number,
): void {
  const naming = assignments.filter(({ node }) => node.isInExtension);
  if (naming.length === 0) return;
  const writer = new Writer(draft);
  for (const { address, assigned, source } of impliedBy(tree, naming, seenDepth))
    writer.write(address, assigned, source);
}

/** Gives the draft that holds the value. */
export function write(draft: Draft, assignment: Assignment, listener?: WriteListener): Draft | undefined {
  return writeWith(new Writer(draft, listener), assignment);
}

export function writeWith(writer: Writer, { node, assigned, source }: Assignment): Draft | undefined {
  const { item } = assigned;
  const { site, span, value } = source;
  return writer.write(
    node,
    assigned,
    item ? { kind: 'inline', site, span: value ?? span, item, path: [] } : source,
  );
}
