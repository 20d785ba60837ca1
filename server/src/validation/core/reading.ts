// What the checks of definitions and questionnaires have in common.
import { didYouMean, nearest } from '../../wording/phrases';
import type { ValidationCode } from './codes';
import type { Remedy } from './finding';
import type { Node } from './node';
import { changeTo, type Details, type Scope } from './scope';

export interface TextNode extends Node {
  readonly value: string;
}

/** Each suggestion costs a pass over all names, so a resource with many faults gets them only for its first. */
const MOST_SUGGESTIONS = 50;
const suggested = new WeakMap<Scope, number>();

/** Reports a text that is none of the names, with those that it could be a typo of. */
export function reportUnknown(
  scope: Scope,
  node: Node,
  code: ValidationCode,
  message: string,
  names: Iterable<string>,
  details?: Details,
): void {
  const count = suggested.get(scope) ?? 0;
  suggested.set(scope, count + 1);
  const near = count < MOST_SUGGESTIONS ? nearest(String(node.value), names) : [];
  scope.report(node, code, message + didYouMean(near), {
    ...details,
    remedies: near.map((name) => changeTo(node, name)),
  });
}

export function removal(node: Node): Remedy {
  return { title: `Remove ${node.key}`, mends: [{ kind: 'remove', path: node.path }] };
}

/** A child, where it holds a string. */
export function textNode(node: Node | undefined, name: string): TextNode | undefined {
  const child = node?.child(name);
  return typeof child?.value === 'string' ? (child as TextNode) : undefined;
}

/** The value of the first extension with this URL. */
export function extensionValue(node: Node, url: string): Node | undefined {
  return node.extensions(url)[0]?.child('value');
}

/** A recursive list, each entry before those below it. It needs no stack, however deep the list is nested. */
export function nested(node: Node, name: string): Node[] {
  const found: Node[] = [];
  const pending = [...node.all(name)].reverse();
  for (let next; (next = pending.pop());) {
    found.push(next);
    const below = next.all(name);
    for (let index = below.length - 1; index >= 0; index--) pending.push(below[index]);
  }
  return found;
}

/** The resource that a canonical URL names, where it is of this type and so whole that what it lacks counts. */
export function wholeResource(scope: Scope, canonical: Node | undefined, type: string): Node | undefined {
  const url = canonical?.value;
  if (!canonical || typeof url !== 'string') return undefined;
  if (url.startsWith('#')) {
    const contained = scope.resolve(url, canonical);
    return contained?.type === type ? contained : undefined;
  }
  const [stored] = scope.store.withUrl(url, type);
  const [, version] = url.split('|');
  const isOtherVersion =
    version !== undefined && (stored?.summary.version ?? scope.store.publication.version) !== version;
  return stored?.isWhole() && !isOtherVersion ? scope.nodeOf(stored) : undefined;
}
