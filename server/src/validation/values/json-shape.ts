// FHIR's rules for JSON and XML. What is built from FSH keeps them, but a predefined file need not.
import { isObject } from '../../fhir/assigned-values';
import type { Json, JsonObject } from '../../fhir/resources';
import { didYouMean, nearest, quote } from '../../wording/phrases';
import { isPrimitiveType, type Node } from '../core/node';
import type { Engine } from '../core/pass';
import type { Member } from '../core/rule';
import { say } from '../core/say';

function entryFault(
  entry: Json | undefined,
  twin: Json | undefined,
  wantsObject: boolean,
): string | undefined {
  if (entry === null) return (twin ?? undefined) === undefined ? 'must not be null' : undefined;
  if (Array.isArray(entry)) return 'must not hold a list in a list';
  if (isObject(entry) === wantsObject) return undefined;
  return wantsObject ? 'must be an object' : 'must be a string, a number or a boolean, not an object';
}

function shapeFault(
  holder: JsonObject,
  key: string,
  { rule, type, key: plainKey }: Member,
): string | undefined {
  const value = holder[key];
  const isPrimitive = isPrimitiveType(type);
  const isExtra = key !== plainKey;
  if (isExtra && !isPrimitive)
    return 'is not allowed, since only a primitive value has a property that starts with _';
  const { isList } = rule.element.facts;
  if (Array.isArray(value) !== isList && value !== null)
    return isList ? 'must be a list' : 'must not be a list';
  const wantsObject = isExtra || !isPrimitive;
  if (!Array.isArray(value)) return entryFault(value, undefined, wantsObject);
  if (value.length === 0) return 'must not be an empty list';
  const twins = isPrimitive ? holder[isExtra ? plainKey : `_${key}`] : undefined;
  for (let at = 0; at < value.length; at++) {
    const fault = entryFault(value[at], Array.isArray(twins) ? twins[at] : undefined, wantsObject);
    if (fault) return fault;
  }
  return undefined;
}

export function checkJsonShape(node: Node, engine: Engine): void {
  const { holder, layout } = node;
  if (!holder || !layout) return;
  const { members } = layout;
  for (const key in holder) {
    if (holder[key] === undefined || (key === 'resourceType' && node.isResource)) continue;
    const member =
      node.isPrimitive && key === 'value' ? undefined : members.get(key[0] === '_' ? key.slice(1) : key);
    const fault = member && shapeFault(holder, key, member);
    // A type whose base is not loaded may have more elements than are known.
    if (member ? !fault : layout.element.isUncertain) continue;
    const near = member ? [] : nearest(key, members.keys());
    const message = member
      ? say`In ${node}, ${quote(key)} ${fault ?? ''}.`
      : say`${node} has no element ${quote(key)}.${didYouMean(near)}`;
    const lacks = member?.rule.name ?? members.get(near[0])?.rule.name;
    engine.add({
      node,
      code: 'invalid-structure',
      message,
      topic: lacks ?? key,
      lacks,
      key: { written: key, meant: near[0] },
    });
  }
}

/** In XML, elements come in the order of their definition. */
export function checkOrder(node: Node, engine: Engine): void {
  const rules = node.layout?.children ?? [];
  let latest: Node | undefined;
  const placeOf = ({ member }: Node): number => (member ? rules.indexOf(member.rule) : -1);
  for (const [first] of node.groups) {
    if (first.member?.rule.stated('representation')?.includes('xmlAttr')) continue;
    if (latest && placeOf(first) < placeOf(latest)) {
      const message = say`In XML, ${first} must come before ${latest.key}.`;
      return engine.add({ node: first, code: 'invalid-structure', message, topic: 'order' });
    }
    latest = first;
  }
}
