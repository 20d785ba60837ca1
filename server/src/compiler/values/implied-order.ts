// The order in which SUSHI writes implied values, which decides the order of keys and of slices' entries.
import type { ImpliedValue, Place } from './implied';
import { jsonNameOf, type Address } from './value-node';

/** As in FSH, without any `[0]`. */
export function pathOf({ parent, element, index }: Address): string {
  if (!parent) return '';
  const slices = element.isChoice || !element.sliceName ? '' : `[${element.sliceName.replaceAll('/', '][')}]`;
  const own = `${jsonNameOf(element)}${slices}${index > 0 ? `[${index}]` : ''}`;
  return parent.parent ? `${pathOf(parent)}.${own}` : own;
}

interface Branch {
  readonly path: string;
  value: ImpliedValue;
  parent?: Branch;
  readonly children: Branch[];
}

/** A value comes after all those whose paths start with its own, even as `statusReason` starts with `status`. */
function longerPathsFirst(values: readonly ImpliedValue[]): ImpliedValue[] {
  const branches = new Map<string, Branch>();
  for (const value of values) {
    const path = pathOf(value.address);
    const known = branches.get(path);
    if (known) known.value = value;
    else branches.set(path, { path, value, children: [] });
  }
  let previous: Branch | undefined;
  for (const branch of [...branches.values()].sort((a, b) => (a.path < b.path ? -1 : 1))) {
    while (previous && !branch.path.startsWith(previous.path)) previous = previous.parent;
    branch.parent = previous;
    previous = branch;
  }
  const top: Branch[] = [];
  for (const branch of branches.values()) (branch.parent?.children ?? top).push(branch);
  const flatten = ({ children, value }: Branch): ImpliedValue[] => [...children.flatMap(flatten), value];
  return top.flatMap(flatten);
}

/** How much of its path a value shares with a rule. */
function overlap(place: Place | undefined, rule: number): number {
  if (!place || rule < 0) return 0;
  return place.node?.firstRule === rule ? place.depth : overlap(place.parent, rule);
}

/** Unless slices are ordered by hand, values follow the first rule that made their cause exist. */
export function inWritingOrder(
  values: readonly ImpliedValue[],
  isOrderedByHand: boolean,
  /** Below this depth SUSHI does not see that a rule names a path. */
  seenDepth = Infinity,
): readonly ImpliedValue[] {
  if (values.length < 2) return values;
  const ordered = longerPathsFirst(values);
  if (isOrderedByHand) return ordered;
  const ranked = ordered.map((value) => {
    const { cause, address } = value;
    // What the profile itself requires comes before the first rule, and after causes that no rule names.
    const rule = cause ? (cause.depth > seenDepth ? -1 : (cause.node?.firstRule ?? -1)) : -0.5;
    return {
      value,
      rule,
      length: cause ? pathOf(cause).length : 0,
      shared: Math.min(overlap(address, rule), seenDepth),
    };
  });
  ranked.sort((a, b) => a.rule - b.rule || b.length - a.length || b.shared - a.shared);
  return ranked.map(({ value }) => value);
}
