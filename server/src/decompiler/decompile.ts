// Turns resources into the FSH files of a guide. All that it writes is built and compared with the input.
import type { Definition } from '../compiler/core/definitions';
import type { Element } from '../fhir/element';
import type { JsonPath } from '../fhir/json-path';
import type { JsonObject } from '../fhir/resources';
import { printItem } from '../syntax/print';
import { conflictOf, withoutReplaced, type Conflict } from './conflicts';
import { Aliases } from './core/aliases';
import { heldBy, inFile, type Entry } from './core/entry';
import { Names } from './core/names';
import { Scratch, type TargetGuide } from './core/scratch';
import { Shortcuts } from './core/shortcuts';
import { Originals, type SourceResource } from './core/source';
import { FreeNames } from './core/words';
import { filesOf } from './files';
import { Item } from './item';
import { Layout } from './layout';
import { keyOf, listingsIn, Planner } from './plan';
import { resultOf, type ImportedResource } from './report';
import { shareRules } from './rule-sets';
import { inBuildOrder } from './structures/build-order';
import { Invariants } from './structures/invariants';

export type { ImportedResource, SourceResource, TargetGuide };

export interface Decompiled {
  /** New files, by their paths from `input/fsh`. */
  readonly files: ReadonlyMap<string, string>;
  readonly resources: readonly ImportedResource[];
}

export interface Progress {
  readonly done: number;
  readonly total: number;
}

export interface DecompileOptions {
  /** ImplementationGuide resources, which tell the examples from the definitions. */
  readonly guides?: readonly JsonObject[];
  /** Paths from `input/fsh` that are taken, besides those of the guide's FSH. */
  readonly takenFiles?: readonly string[];
  /** The FSH is only shown, so a resource that the guide has is converted all the same. */
  readonly isPreview?: boolean;
  /** The FSH may go into any guide, so it states what a configuration would give. */
  readonly isGuideUnknown?: boolean;
}

interface Accepted {
  readonly entry: Entry;
  readonly digits: readonly (readonly [JsonPath, string])[];
}

/** An item is written, checked, and checked again at the end. */
const STEPS_PER_ITEM = 3;

class Decompilation {
  private readonly scratch: Scratch;
  private readonly originals = new Originals();
  private readonly invariants = new Invariants();
  private readonly items = new Map<Entry, Item>();
  private readonly ruleSets = new Map<string, string>();
  private readonly aliases: Aliases;
  private readonly layout: Layout;
  private readonly planner: Planner;
  private readonly freeNames: FreeNames;
  private readonly shapes = new Map<Definition | string, Element | undefined>();
  private done = 0;

  constructor(
    guide: TargetGuide,
    private readonly options: DecompileOptions,
  ) {
    const { guides = [], takenFiles = [] } = options;
    this.scratch = new Scratch(guide);
    const { model } = this.scratch;
    this.aliases = new Aliases(this.scratch);
    this.layout = new Layout(model, [...guide.files.keys(), ...takenFiles]);
    this.planner = new Planner(model, listingsIn(guides));
    this.freeNames = new FreeNames((name) => model.namesakes(name).length > 0);
  }

  *run(sources: readonly SourceResource[]): Generator<Progress, Decompiled> {
    const seen = new Map<string, SourceResource>();
    const accepted = sources.map((source) => this.accept(source, seen));
    const tops = accepted.flatMap((one) => (typeof one === 'string' ? [] : one.entry));
    this.declare(tops);
    const { entries } = this.planner;
    const definitions = inBuildOrder(entries.filter(({ kind }) => kind !== 'Instance'));
    const instances = entries.filter(({ kind }) => kind === 'Instance');
    const held = new Set(definitions.flatMap((entry) => heldBy(entry)));
    yield* this.each([...definitions, ...held], (item) => item.propose());
    yield* this.each([...held, ...definitions], (item) => item.settle());
    this.share(definitions, 'CommonMetadata');
    // The trees of the guide's profiles have changed since the definitions were first looked into.
    this.shapes.clear();
    const others = instances.filter((entry) => !held.has(entry));
    yield* this.each(others, (item) => item.propose());
    yield* this.each(others, (item) => item.settle());
    this.share(
      others.filter(({ usage }) => usage === 'definition'),
      'InstanceMetadata',
    );
    // Naming an item, or a rule set, may have changed what an earlier one builds.
    yield* this.each(entries, (item) => item.check());
    const resources = accepted.map((one, at) =>
      typeof one === 'string'
        ? ({ source: sources[at], result: 'skipped', problems: [one], notes: [] } as const)
        : resultOf(sources[at], this.itemOf(one.entry), one.digits),
    );
    const { invariants, ruleSets, aliases, layout } = this;
    const itemsOf = (top: Entry): Item[] => inFile(top).map((entry) => this.itemOf(entry));
    return { files: filesOf(tops.map(itemsOf), { invariants, ruleSets, aliases, layout }), resources };
  }

  /** A string says why the resource is skipped. */
  private accept(source: SourceResource, seen: Map<string, SourceResource>): Accepted | string {
    const first = source.json.id === undefined ? undefined : seen.get(keyOf(source.json));
    if (first) return `It is skipped, since ${first.label} has the same type and id.`;
    let conflict: Conflict | undefined;
    while ((conflict = conflictOf(this.scratch.model, source.json))?.declaration && this.options.isPreview)
      this.scratch.remove(conflict.declaration);
    if (conflict) return `It is skipped, since ${conflict.reason} already.`;
    seen.set(keyOf(source.json), source);
    const digits: [JsonPath, string][] = [];
    const json = this.originals.copy(source, (path, text) => digits.push([path, text]));
    return { entry: this.planner.add(json, source.label), digits };
  }

  private declare(tops: readonly Entry[]): void {
    const { scratch, planner, freeNames, originals } = this;
    planner.finish(tops, freeNames);
    for (const entry of tops) entry.file = this.layout.fileFor(entry);
    for (const entry of tops) for (const inner of heldBy(entry)) inner.file ||= entry.file;
    const shapeOf = (structure: Definition | string): Element | undefined => {
      const { trees } = scratch.model;
      if (!this.shapes.has(structure))
        this.shapes.set(
          structure,
          typeof structure === 'string' ? trees.openType(structure) : trees.open(structure),
        );
      return this.shapes.get(structure);
    };
    const { innerEntries, targets } = planner;
    const shared = {
      scratch,
      names: new Names(scratch, this.aliases, originals.urlCounts),
      freeNames,
      originals,
      innerEntries,
      targets,
      shapeOf,
      isGuideUnknown: this.options.isGuideUnknown === true,
    };
    // Definitions come first, since an instance may be of a logical model among them.
    for (const entry of tops
      .toSorted((a, b) => Number(a.kind === 'Instance') - Number(b.kind === 'Instance'))
      .flatMap((top) => inFile(top))) {
      const item = new Item({ ...shared, entry, shortcuts: new Shortcuts() }, this.invariants);
      this.items.set(entry, item);
      item.declare();
    }
  }

  private *each(entries: readonly Entry[], work: (item: Item) => void): Generator<Progress> {
    for (const entry of entries) {
      work(this.itemOf(entry));
      yield { done: ++this.done, total: this.items.size * STEPS_PER_ITEM };
    }
  }

  private itemOf(entry: Entry): Item {
    return this.items.get(entry) as Item;
  }

  private share(entries: readonly Entry[], metadataName: string): void {
    const { ruleSets, lines } = shareRules(
      new Map(entries.map((entry) => [entry, this.itemOf(entry).proposal.lines])),
      this.freeNames,
      metadataName,
    );
    for (const ruleSet of ruleSets) {
      this.ruleSets.set(ruleSet.name, printItem(ruleSet));
      this.scratch.put(ruleSet, '', printItem(ruleSet));
    }
    const changed = entries.filter((entry) => lines.has(entry));
    const outcomes = changed.map((entry) => this.itemOf(entry).check());
    changed.forEach((entry, at) => this.itemOf(entry).tryLines(lines.get(entry) ?? [], outcomes[at]));
  }
}

/** It yields after each step, so that its caller can show progress, or stop. */
export function decompile(
  sources: readonly SourceResource[],
  guide: TargetGuide,
  options: DecompileOptions = {},
): Generator<Progress, Decompiled> {
  return new Decompilation(
    {
      ...guide,
      library: withoutReplaced(
        guide.library,
        sources.filter(({ isPredefined }) => isPredefined || options.isPreview),
      ),
    },
    options,
  ).run(sources);
}
