// A structure in the place of a code system, as in a map from a model to profiles. The QA takes the ids in its
// snapshot for the codes.
import type { Element } from '../../fhir/element';
import type { DefinitionKind } from '../../fhir/library';
import { wellKnownTitle } from '../../fhir/well-known-systems';
import { didYouMean, nearest } from '../../wording/phrases';
import type { ValidationCode } from '../core/codes';
import type { Node } from '../core/node';
import { changeTo, type Scope } from '../core/scope';
import type { Structure } from '../core/structures';
import { hashed } from './phrases';

const NOUNS: Partial<Record<DefinitionKind, string>> = {
  logical: 'a model',
  profile: 'a profile',
  extension: 'an extension',
};

/** Where an id leaves the snapshot: after `last`, with these parts to go. */
interface Stray {
  readonly last: Element;
  readonly rest: readonly string[];
}

/** Undefined unless it is loaded and has no errors. */
export function structureAsSystem(
  url: string,
  version: string | undefined,
  scope: Scope,
): Structure | undefined {
  const structure = url.includes('://') && !wellKnownTitle(url) ? scope.types.find(url) : undefined;
  const isOtherVersion = version !== undefined && version !== structure?.resource.summary.version;
  return structure?.isSound && !isOtherVersion ? structure : undefined;
}

/** A data type's children are in a snapshot only where a definition has a rule for one of them. */
function isSpeltOut({ isUnfolded, sliced }: Element): boolean {
  return isUnfolded || sliced?.isUnfolded === true;
}

/** Whether the Publisher spells out a type's profile depends on how it came to the element. */
function isDoubtful({ facts }: Element): boolean {
  return facts.uncertain === true || facts.types.some(({ profiles }) => profiles.length > 0);
}

function partsBelow(element: Element): string[] {
  return element.children().flatMap((child) => {
    // Once a choice has a slice for one type, the Publisher may add those for the others.
    const typed =
      child.isChoice && child.hasSlices ? child.facts.types.map((type) => child.typedName(type)) : [];
    const slices = [...child.slices().map(({ sliceName }) => sliceName), ...typed];
    return [child.name, ...slices.map((name) => `${child.name}:${name}`)];
  });
}

function strayOf(root: Element, parts: readonly string[]): Stray | undefined {
  let last = root;
  for (const [at, part] of parts.entries()) {
    if (last.facts.uncertain || (!isSpeltOut(last) && isDoubtful(last))) return undefined;
    if (!isSpeltOut(last) || !partsBelow(last).includes(part)) return { last, rest: parts.slice(at) };
    const [name, sliceName] = part.split(':');
    const next = sliceName === undefined ? last.child(name) : last.child(name)?.slice(sliceName);
    if (!next) return undefined;
    last = next;
  }
  return undefined;
}

/** `value` and `valueString` stand for a choice, or for its slice. */
function respellings(parent: Element, part: string): string[] {
  const known = partsBelow(parent);
  const choice = parent.choiceFor(part)?.choice.name ?? `${part}[x]`;
  const meant = [`${choice}:${part}`, choice].find((one) => known.includes(one));
  return meant ? [meant] : nearest(part, known);
}

/** The ids nearest to one that strays: respelt where that helps, and cut where the snapshot ends. */
function idsNear(root: Element, parts: readonly string[]): string[] {
  const stray = strayOf(root, parts);
  if (!stray) return [[root.name, ...parts].join('.')];
  const { last, rest } = stray;
  if (!isSpeltOut(last)) return [last.id];
  const before = parts.slice(0, -rest.length);
  const [meant] = respellings(last, rest[0]);
  return meant === undefined ? [] : idsNear(root, [...before, meant, ...rest.slice(1)]);
}

/** Whether the node's value is no id in the structure's snapshot, which is then reported. */
export function reportStrayId(
  node: Node,
  { root: { element: root }, resource, url }: Structure,
  code: ValidationCode,
  scope: Scope,
  isHint?: boolean,
): boolean {
  const id = String(node.value);
  const [first, ...parts] = id.split('.');
  const stray = strayOf(root, parts);
  if (first === root.name && !stray) return false;
  const lacksRoot = first !== root.name && (root.child(first) !== undefined || parts.length === 0);
  const near = idsNear(root, lacksRoot ? [first, ...parts] : parts);
  const reason =
    first !== root.name
      ? `: they start with ${root.name}`
      : stray && !isSpeltOut(stray.last)
        ? `: it has none below ${stray.last.id}`
        : '';
  const { name = url, kind } = resource.summary;
  const message = `${name} is ${NOUNS[kind] ?? 'a type'}, so its codes are the ids in its snapshot. ${hashed(id)} is not one of them${reason}.`;
  scope.report(node, code, message + didYouMean(near.map(hashed)), {
    isHint,
    remedies: near.map((other) => changeTo(node, other)),
  });
  return true;
}
