// An edit to a bundle leaves most of its entries alone. What the walk and the checks of codes made of each is kept,
// and repeated while the entry, its rules and all that it looked at are the same. References, URLs and the
// bundle's own rules are always checked anew.
import { isSameJson } from '../fhir/json-equality';
import type { JsonPath } from '../fhir/json-path';
import type { StoredResource } from '../fhir/resource-store';
import type { Json } from '../fhir/resources';
import type { Look, Looks, SliceLook } from './core/looks';
import { Node } from './core/node';
import type { Effect, Results } from './core/results';
import type { ElementRule } from './core/rule';
import type { Resolver } from './links/resolver';

/** The names and positions that lead from the root to a node. Nodes themselves would take too much memory. */
type Address = readonly (string | number)[];

interface Action {
  readonly at: Address;
  readonly effect: Effect;
}

interface KeptReference {
  readonly kind: 'reference';
  readonly reference: string;
  readonly from: Address;
  readonly target: { readonly at: Address; readonly json: Json | undefined } | StoredResource | undefined;
}

interface KeptEntry {
  readonly json: Json | undefined;
  readonly given: readonly ElementRule[];
  readonly looks: readonly (SliceLook | KeptReference)[];
  readonly walk: readonly Action[];
  readonly codes: readonly Action[];
}

export interface KeptEntries {
  /** What every entry's checks read of the bundle. */
  readonly setting: string;
  readonly byIndex: ReadonlyMap<number, KeptEntry>;
}

/** The resource of an entry, in this validation. */
export interface Entry {
  readonly node: Node;
  readonly given: readonly ElementRule[];
  readonly kept: KeptEntry | undefined;
  readonly looks: Set<Look>;
  readonly walk: Action[];
  readonly codes: Action[];
}

interface Surroundings {
  readonly results: Results;
  readonly looks: Looks;
  readonly resolver: Resolver;
  sliceNameAt(path: JsonPath): string | undefined;
}

function addressOf(node: Node): Address {
  const address: (string | number)[] = [];
  for (let at = node; at.parent; at = at.parent) {
    const group = at.parent.all(at.name);
    const index = at.index ?? 0;
    address.push(group[index] === at ? index : group.indexOf(at), at.name);
  }
  return address.reverse();
}

function nodeAt(root: Node, address: Address): Node | undefined {
  let node: Node | undefined = root;
  for (let at = 0; node && at < address.length; at += 2)
    node = node.all(address[at] as string)[address[at + 1] as number];
  return node;
}

export class Entries {
  private readonly setting: string;
  private readonly earlier: KeptEntries['byIndex'] | undefined;
  private readonly all: Entry[] = [];
  /** Those in which a check of something else has left a result, which their own checks may then heed. */
  private readonly touched = new Set<Node>();
  private current: { readonly entry: Entry; readonly actions: Action[] } | undefined = undefined;
  private isOver: boolean;

  constructor(
    private readonly root: Node,
    private readonly around: Surroundings,
    earlier: KeptEntries | undefined,
  ) {
    this.isOver = root.type !== 'Bundle';
    this.setting = this.isOver ? '' : JSON.stringify([root.text('type'), root.text('language')]);
    this.earlier = earlier?.setting === this.setting ? earlier.byIndex : undefined;
  }

  /** The one whose values are being checked. */
  get open(): Entry | undefined {
    return this.current?.entry;
  }

  /** Whether an entry was left out that should not have been, so that the validation must be made again. */
  get isMisled(): boolean {
    const { dependsOnOrder } = this.around.looks;
    return this.all.some(({ node, kept }) => kept && (dependsOnOrder || this.touched.has(node)));
  }

  /** Undefined for another kind of resource. Where it is `kept`, the results of its walk are already added. */
  begin(node: Node, given: readonly ElementRule[]): Entry | undefined {
    if (this.isOver || !this.isEntry(node)) return undefined;
    const before = this.earlier?.get(node.parent?.index ?? 0);
    const kept = before && !this.touched.has(node) && this.holds(before, node, given) ? before : undefined;
    const entry: Entry = { node, given, kept, looks: new Set(), walk: [], codes: [] };
    this.all.push(entry);
    this.turnTo(entry, 'walk');
    return entry;
  }

  /** What follows belongs to this stage of the entry, or to the bundle itself. */
  turnTo(entry: Entry | undefined, stage: 'walk' | 'codes' = 'walk'): void {
    if (entry === this.open) return;
    this.current = entry && { entry, actions: entry[stage] };
    this.around.looks.current = entry?.looks;
    for (const { at, effect } of entry?.kept?.[stage] ?? [])
      this.perform(nodeAt(this.root, at) as Node, effect);
  }

  /** The rest of the validation is the bundle's own. */
  end(): void {
    this.turnTo(undefined);
    this.isOver = true;
  }

  perform(node: Node, effect: Effect): void {
    effect(this.around.results, node);
    if (this.isOver) return;
    const { current } = this;
    if (current && !current.entry.kept) current.actions.push({ at: addressOf(node), effect });
    let { resource } = node;
    while (resource.parent && !this.isEntry(resource)) resource = resource.parent.resource;
    if (resource !== current?.entry.node) this.touched.add(resource);
  }

  keep(): KeptEntries {
    const byIndex = new Map<number, KeptEntry>();
    for (const { node, given, kept, looks, walk, codes } of this.around.looks.dependsOnOrder
      ? []
      : this.all) {
      const all = [...looks];
      if (this.touched.has(node) || all.some(({ kind }) => kind === 'anywhere')) continue;
      const entry = kept ?? { json: node.value, given, looks: this.keptLooks(all), walk, codes };
      byIndex.set(node.parent?.index ?? 0, entry);
    }
    return { setting: this.setting, byIndex };
  }

  private keptLooks(looks: readonly Look[]): KeptEntry['looks'] {
    return looks.flatMap((look): SliceLook | KeptReference | [] => {
      if (look.kind !== 'reference') return look.kind === 'slice' ? look : [];
      const { reference, from, target } = look;
      // What another resource refers to is in that or in the store, and is tracked like any other read.
      if (from.root !== this.root) return [];
      return {
        kind: 'reference',
        reference,
        from: addressOf(from.resource),
        target: target instanceof Node ? { at: addressOf(target), json: target.container.value } : target,
      };
    });
  }

  private isEntry({ name, parent }: Node): boolean {
    return name === 'resource' && parent?.parent === this.root;
  }

  private holds({ json, given, looks }: KeptEntry, node: Node, rules: readonly ElementRule[]): boolean {
    return (
      given.length === rules.length &&
      given.every((rule, at) => rule === rules[at]) &&
      isSameJson(json, node.value) &&
      looks.every((look) =>
        look.kind === 'slice'
          ? this.around.sliceNameAt(look.path) === look.name
          : this.resolvesAsBefore(look),
      )
    );
  }

  private resolvesAsBefore({ reference, from, target }: KeptReference): boolean {
    const start = nodeAt(this.root, from);
    if (!start) return false;
    const found = this.around.resolver.locate(reference, start);
    if (!found || !target) return found === target;
    if (found.place === 'outside') return found.stored === target;
    return (
      'at' in target &&
      found.node === nodeAt(this.root, target.at) &&
      isSameJson(found.node.container.value, target.json)
    );
  }
}
