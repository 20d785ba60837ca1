// From a path in a resource to the rule that the author must change.
import type { BuiltResource, WrittenSource } from '../../compiler/core/built-resource';
import type { Queries } from '../../compiler/core/queries';
import type { Origin } from '../../fhir/facts';
import { valueAtPath, type JsonPath } from '../../fhir/json-path';
import type { Declaration } from '../../source/declaration';

export interface Landing {
  /** The item that the value comes from: the one that was asked, or an instance inside it. */
  readonly declaration: Declaration;
  readonly built: BuiltResource;
  /** In that item's own resource. */
  readonly path: JsonPath;
  /** The rule that set the value, or else the first rule of the nearest object round it. */
  readonly source?: WrittenSource;
  /** Whether that rule is the value's own. */
  readonly isExact: boolean;
  /** The profile's rule that implied the value. */
  readonly impliedBy?: Origin;
}

/** An object that a profile implies has no rule of its own, but rules may have written into it. */
function firstRuleBelow(built: BuiltResource, path: JsonPath): WrittenSource | undefined {
  const value = valueAtPath(built.json, path);
  if (typeof value !== 'object' || value === null) return undefined;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const source = built.sourceOf([...path, key]);
    const rule = source && source.kind !== 'implied' ? source : firstRuleBelow(built, [...path, key]);
    if (rule) return { kind: 'written', site: rule.site, span: rule.span };
  }
  return undefined;
}

/** With `staysInContainer`, the root of an inline instance lands on the rule that put it there. */
export function land(
  model: Queries,
  declaration: Declaration,
  path: JsonPath,
  staysInContainer = false,
): Landing | undefined {
  const built = model.resourceOf(declaration);
  if (!built) return undefined;
  let impliedBy: Origin | undefined;
  for (let depth = path.length; depth > 0; depth--) {
    const source = built.sourceOf(path.slice(0, depth));
    const isExact = depth === path.length;
    if (source?.kind === 'written') return { declaration, built, path, source, isExact, impliedBy };
    const below =
      source?.kind === 'inline' || impliedBy ? undefined : firstRuleBelow(built, path.slice(0, depth));
    if (below) return { declaration, built, path, source: below, isExact: false };
    if (source?.kind === 'implied' && isExact) impliedBy = source.origin;
    if (source?.kind !== 'inline') continue;
    const inner = [...source.path, ...path.slice(depth)];
    const isContainersOwn = (staysInContainer && inner.length === 0) || impliedBy !== undefined;
    const inside = isContainersOwn ? undefined : land(model, source.item, inner, staysInContainer);
    const { site, span } = source;
    return (
      inside ?? { declaration, built, path, source: { kind: 'written', site, span }, isExact, impliedBy }
    );
  }
  return { declaration, built, path, isExact: false, impliedBy };
}
