// A discriminator's path, followed through a slice's rules and through an entry's values.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { withoutVersion } from '../../fhir/canonicals';
import type { Json } from '../../fhir/resources';
import type { Node } from '../core/node';
import type { Engine } from '../core/pass';
import type { ElementRule } from '../core/rule';

export type PathStep =
  | { readonly kind: 'child'; readonly name: string }
  | { readonly kind: 'extension'; readonly url: string }
  | { readonly kind: 'type'; readonly code: string }
  | { readonly kind: 'resolve' };

export type Finder = Pick<Engine['types'], 'find'>;

const STEP =
  /\s*(?:\$this|(resolve)\(\)|extension\(['"]([^'"]*)['"]\)|extension\.where\(url ?= ?'([^']*)'\)|(?:ofType|as)\((?:FHIR\.)?(\w+)\)|`?(\w+)`?(?:\[x\])?)\s*(?:\.|$)/gy;

/** Undefined for a path beyond the simple FHIRPath that a discriminator may use. */
export function parsePath(path: string): PathStep[] | undefined {
  const found = [...path.matchAll(STEP)];
  if (found.reduce((sum, [text]) => sum + text.length, 0) !== path.length || path === '') return undefined;
  return found.flatMap(([, resolve, url, filter, code, name]): PathStep | [] => {
    if (resolve) return { kind: 'resolve' };
    if (url ?? filter) return { kind: 'extension', url: url ?? filter };
    return code ? { kind: 'type', code } : name ? { kind: 'child', name } : [];
  });
}

/** Undefined where a reference on the way cannot be resolved. */
export function valuesAt(
  entry: Node,
  steps: readonly PathStep[],
  engine: Engine,
): readonly Node[] | undefined {
  let nodes: readonly Node[] = [entry];
  for (const step of steps) {
    if (step.kind === 'child' && nodes.length === 1 && !nodes[0].isPrimitive) nodes = nodes[0].all(step.name);
    else if (step.kind === 'child')
      nodes = nodes.flatMap((node) =>
        node.isPrimitive && step.name === 'value' ? node : node.all(step.name),
      );
    else if (step.kind === 'extension') nodes = nodes.flatMap((node) => node.extensions(step.url));
    else if (step.kind === 'type') nodes = nodes.filter((node) => node.isA(step.code));
    else {
      const targets = nodes.flatMap((node) => {
        const reference = node.isPrimitive ? node.value : node.text('reference');
        return typeof reference === 'string' ? [engine.resolve(reference, node)] : [];
      });
      if (targets.includes(undefined)) return undefined;
      nodes = targets as Node[];
    }
  }
  return nodes;
}

/** The URLs by which an entry belongs to a slice of extensions. */
export function extensionUrls(slice: ElementRule): string[] {
  const fixed = slice.child('url')?.assigned?.value;
  if (typeof fixed === 'string') return [fixed];
  return slice.types.flatMap(({ profiles }) => profiles.map(withoutVersion));
}

/** What a slice says of the values at a path. */
export interface Reach {
  /** The nearest to the slice first. */
  readonly rules: readonly ElementRule[];
  /** The parts of patterns further up that lie at the path. */
  readonly values: readonly { readonly value: Json; readonly rule: ElementRule }[];
  /** A profile on the way is not loaded, or is one of several. */
  readonly isUncertain: boolean;
}

export function rulesAt(slice: ElementRule, steps: readonly PathStep[], types: Finder): Reach {
  let isUncertain = false;
  const rootsOf = (urls: readonly string[]): ElementRule[] => {
    const profile = urls.length === 1 ? types.find(urls[0]) : undefined;
    if (urls.length > 0 && !profile?.isSound) isUncertain = true;
    return profile?.isSound ? [profile.root] : [];
  };
  const withProfiles = (rule: ElementRule): ElementRule[] => [
    rule,
    ...rootsOf(rule.types.flatMap(({ profiles }) => profiles)),
  ];
  const childrenOf = (rule: ElementRule, name: string): ElementRule[] => {
    const member = rule.child(name) ? undefined : rule.members.get(name);
    const child = rule.child(name) ?? member?.rule;
    if (!child) return [];
    // What a required slice fixes is there in every entry, as with a panel's `code.coding`.
    const isTelling = ({ min, types }: ElementRule): boolean =>
      member
        ? types[0]?.code === member.type
        : min > 0 || (child.element.isChoice && child.types.length === 1);
    return [child, ...child.slices.filter(isTelling)];
  };
  let rules: ElementRule[] = [slice];
  let values: Reach['values'] = [];
  for (const step of steps) {
    const holders = step.kind === 'resolve' || step.kind === 'type' ? rules : rules.flatMap(withProfiles);
    const given = [
      ...values,
      ...holders.flatMap((rule) => (rule.assigned ? { value: rule.assigned.value, rule } : [])),
    ];
    if (step.kind === 'child') {
      values = given.flatMap(({ value, rule }) =>
        (isObject(value) ? entriesOf(value[step.name]) : []).map((part) => ({ value: part, rule })),
      );
      rules = holders.flatMap((rule) => childrenOf(rule, step.name));
    } else if (step.kind === 'type') {
      rules = rules.flatMap((rule) => [
        ...rule.slices.filter((one) => one.types[0]?.code === step.code),
        rule,
      ]);
    } else {
      values = [];
      rules =
        step.kind === 'resolve'
          ? holders.flatMap((rule) => rootsOf(rule.types.flatMap(({ targets }) => targets)))
          : holders.flatMap(
              (rule) =>
                rule.child('extension')?.slices.filter((one) => extensionUrls(one).includes(step.url)) ?? [],
            );
    }
  }
  return { rules, values, isUncertain };
}
