// The types that a reference or a canonical URL may refer to.
import { CANONICAL_INTERFACES, lastPart } from '../../fhir/canonicals';
import { asMeantBy } from '../../fhir/meant-version';
import { listed, withArticle } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Engine, Pass } from '../core/pass';
import type { ElementRule } from '../core/rule';
import { definedBy, say } from '../core/say';
import type { Structure } from '../core/structures';

/** R4 has no such types, but extensions that also serve R5 name them. */
const ANY_TYPE = ['Resource', ...CANONICAL_INTERFACES];

/** Undefined where any target will do, or one of them is not loaded. */
export function targetsOf(node: Node, rule: ElementRule, { types, store }: Engine): Structure[] | undefined {
  const code = rule.types.some((type) => type.code === node.type) ? node.type : 'CodeableReference';
  const urls = rule.types.flatMap((type) => (type.code === code ? type.targets : []));
  if (urls.length === 0 || urls.some((url) => ANY_TYPE.includes(lastPart(url)))) return undefined;
  const targets = urls.flatMap((url) => types.find(asMeantBy(rule.element.tree.owner, url, store)) ?? []);
  return targets.length === urls.length ? targets : undefined;
}

/** Whether the rule allows a target of this type. */
export function checkTargetType(node: Node, type: string, rule: ElementRule, pass: Pass): boolean {
  const { engine } = pass;
  const ancestry = engine.types.ancestryOf(type);
  // The usual answer needs no target's definition, of which an element may name a hundred.
  const url = engine.types.find(type)?.url;
  if (url === undefined || rule.types.some(({ targets }) => targets.includes(url))) return true;
  const targets = targetsOf(node, rule, engine);
  // A logical model is a target in name only.
  const allows = (target: Structure): boolean =>
    ancestry.includes(target.type) || !target.ancestry.includes('Resource');
  if (!targets || targets.some(allows)) return true;
  const names = listed([...new Set(targets.map((target) => target.type))]);
  pass.add({
    node: node.child('reference') ?? node,
    code: 'wrong-target',
    message: say`${node} refers to ${withArticle(type, 'a')}, but ${definedBy(rule.originOf('type'))} allows only ${names} here.`,
    cause: engine.causeOf(rule, 'type'),
  });
  return false;
}
