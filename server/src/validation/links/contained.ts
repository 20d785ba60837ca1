// Contained resources, and the links of a narrative.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import { didYouMean, nearest, quote } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Engine } from '../core/pass';
import { say } from '../core/say';
import { changeTo } from '../core/scope';
import { URI_TYPES } from '../values/primitives';
import { readNarrative } from '../values/xhtml';
import { entryOf, subtreeOf, type Resolver } from './resolver';

/** The ids that a value refers to with #. The container's is the empty one. */
function fragmentsOf({ value, type, name }: Node): readonly string[] {
  if (typeof value !== 'string') return [];
  if (type === 'xhtml') return readNarrative(value).fragments;
  return value.startsWith('#') && (name === 'reference' || URI_TYPES.has(type)) ? [value.slice(1)] : [];
}

export function checkContained(container: Node, engine: Engine): void {
  const byId = new Map<string, Node>();
  for (const node of container.all('contained')) {
    const id = node.text('id');
    if (id === undefined)
      engine.add({
        node,
        code: 'unused-contained',
        message: say`${node} has no id, so nothing can refer to it. Give it an id.`,
        topic: 'id',
      });
    else if (!byId.has(id)) byId.set(id, node);
    else
      engine.add({
        node,
        code: 'repeated-id',
        message: say`${container} contains two resources with the id ${quote(id)}. Give each its own id.`,
        isAboutItsPlace: true,
      });
  }
  const mentioned = new Map<Node, string[]>();
  const broken: string[] = [];
  for (const node of subtreeOf(container)) {
    for (const id of fragmentsOf(node)) {
      if (!mentioned.get(node.resource)?.push(id)) mentioned.set(node.resource, [id]);
      if (engine.isFaulty(node)) broken.push(id);
    }
  }
  const used = new Set([
    container,
    ...[...byId.values()].filter((node) => mentioned.get(node)?.includes('')),
  ]);
  for (const resource of used)
    for (const id of mentioned.get(resource) ?? []) used.add(byId.get(id) ?? container);
  // A reference with a typo in it was most likely meant for the resource that is left over.
  if (broken.length > 0) return;
  for (const [id, node] of byId) {
    if (used.has(node)) continue;
    engine.add({
      node,
      code: 'unused-contained',
      message: say`${container} contains ${id}, but does not refer to it (dom-3). Refer to it as "#${id}", or leave it out.`,
      topic: 'use',
      invariant: 'dom-3',
      isAboutItsPlace: true,
    });
  }
}

export function checkNarrative(div: Node, resolver: Resolver, engine: Engine): void {
  const { fault, fragments } = readNarrative(String(div.value));
  if (fault)
    return engine.add({
      node: div,
      code: 'invalid-narrative',
      message: say`${div} ${fault}.`,
      invariant: 'txt-1',
    });
  const isPublished = !engine.store.publication.isFshOnly && div.resource === div.root;
  if (isPublished && />[^<>]*Generated Narrative/.test(String(div.value))) {
    const message = say`${div} says "Generated Narrative", which the IG Publisher rejects in a narrative that it did not write. Remove the narrative, and the Publisher generates one.`;
    return engine.add({ node: div, code: 'invalid-narrative', message });
  }
  const lost = fragments.find((id) => !resolver.hasFragment(id, div));
  if (lost === undefined) return;
  // The narratives that the Publisher writes for other entries have anchors of their own.
  const isHint = !engine.store.publication.isFshOnly && entryOf(div) !== undefined;
  const message = say`${div} links to ${quote(`#${lost}`)}, but nothing in ${div.container} has that id.`;
  engine.add({ node: div, code: 'invalid-narrative', message, isHint });
}

/** The extension that ties a part of the narrative to the data that it shows. */
export function checkTextLinks(narrative: Node, resolver: Resolver, engine: Engine): void {
  for (const link of narrative.extensions(`${CORE_STRUCTURES}textLink`)) {
    const { ids, fault } = readNarrative(narrative.text('div') ?? '');
    const valuesOf = (part: string): Node[] =>
      link.extensions(part).flatMap((one) => one.child('value') ?? []);
    for (const node of fault ? [] : valuesOf('htmlid')) {
      const id = String(node.value);
      if (ids.includes(id)) continue;
      const near = nearest(id, ids);
      const message = say`No element of the narrative has the id ${quote(id)}.${didYouMean(near)}`;
      engine.add({
        node,
        code: 'invalid-narrative',
        message,
        remedies: near.map((one) => changeTo(node, one)),
      });
    }
    for (const node of valuesOf('data')) {
      const [address, id] = String(node.value).split('#');
      const target = address === '' ? undefined : resolver.locate(address, node);
      const from = address === '' ? node : target?.place === 'bundled' ? target.node : undefined;
      const isLost = from
        ? id !== undefined && !resolver.hasFragment(id, from)
        : !target && entryOf(node) !== undefined;
      if (isLost)
        engine.add({
          node,
          code: 'invalid-narrative',
          message: say`${node} refers to ${quote(String(node.value))}, but no element or resource is found there.`,
        });
    }
  }
}
