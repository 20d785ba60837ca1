// Turns resources into the FSH files of a guide. All that it writes is built and compared with the input.
import type { Definition } from '../compiler/core/definitions';
import { entriesOf } from '../fhir/assigned-values';
import { withoutVersion } from '../fhir/canonicals';
import type { Element } from '../fhir/element';
import type { JsonPath } from '../fhir/json-path';
import type { JsonObject } from '../fhir/resources';
import { likelyPackageOf } from '../fhir/well-known-guides';
import { printItem } from '../syntax/print';
import { conflictOf, withoutReplaced } from './conflicts';
import { Aliases } from './core/aliases';
import { isStructure, type Entry, type EntryKind } from './core/entry';
import { Names } from './core/names';
import { Scratch, type TargetGuide } from './core/scratch';
import { Shortcuts } from './core/shortcuts';
import { objectsIn, Originals, textOf, type SourceResource } from './core/source';
import { FreeNames } from './core/words';
import { Item } from './item';
import { Layout } from './layout';
import { keyOf, listingsIn, Planner } from './plan';
import { describeDifferences, describeDigits, keepsValue } from './report';
import { shareRules } from './rule-sets';
import { differentialOf } from './structures/elements';
import { Invariants } from './structures/invariants';
import { parentOf } from './structures/structure';

export type { SourceResource, TargetGuide };

export interface ImportedResource {
  readonly source: SourceResource;
  /** `equivalent`: the JSON differs only by what SUSHI fills in or leaves to the parent. */
  readonly result: 'equal' | 'equivalent' | 'different' | 'skipped';
  /** Absent where it was skipped. */
  readonly item?: { readonly kind: EntryKind; readonly name: string; readonly file: string };
  /** Each says what differs, or why it was skipped. */
  readonly problems: readonly string[];
  readonly notes: readonly string[];
}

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

  constructor(guide: TargetGuide, { guides = [], takenFiles = [] }: DecompileOptions) {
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
    const definitions = this.inBuildOrder(entries.filter(({ kind }) => kind !== 'Instance'));
    const instances = entries.filter(({ kind }) => kind === 'Instance');
    const held = new Set(definitions.flatMap((entry) => this.heldBy(entry)));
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
    yield* this.each(entries, (item) => item.check());
    const resources = accepted.map((one, at) =>
      typeof one === 'string'
        ? ({ source: sources[at], result: 'skipped', problems: [one], notes: [] } as const)
        : this.resultOf(sources[at], one),
    );
    return { files: this.files(tops), resources };
  }

  /** A string says why the resource is skipped. */
  private accept(source: SourceResource, seen: Map<string, SourceResource>): Accepted | string {
    const { model } = this.scratch;
    const first = source.json.id === undefined ? undefined : seen.get(keyOf(source.json));
    if (first) return `It is skipped, since ${first.label} has the same type and id.`;
    const conflict = conflictOf(model, source.json);
    if (conflict) return `It is skipped, since ${conflict} already.`;
    seen.set(keyOf(source.json), source);
    const digits: [JsonPath, string][] = [];
    const json = this.originals.copy(source, (path, text) => digits.push([path, text]));
    return { entry: this.planner.add(json, source.label), digits };
  }

  private declare(tops: readonly Entry[]): void {
    const { scratch, planner, freeNames, originals } = this;
    planner.finish(tops, freeNames);
    for (const entry of tops) entry.file = this.layout.fileFor(entry);
    for (const entry of tops) for (const inner of this.heldBy(entry)) inner.file ||= entry.file;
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
    };
    // Definitions come first, since an instance may be of a logical model among them.
    for (const entry of tops
      .toSorted((a, b) => Number(a.kind === 'Instance') - Number(b.kind === 'Instance'))
      .flatMap((top) => this.inFile(top))) {
      const item = new Item({ ...shared, entry, shortcuts: new Shortcuts() }, this.invariants);
      this.items.set(entry, item);
      item.declare();
    }
  }

  /** All that lies inside it, the innermost first. */
  private heldBy(entry: Entry, found = new Set<Entry>()): Entry[] {
    for (const inner of entry.inner) if (!found.has(inner)) found.add((this.heldBy(inner, found), inner));
    return [...found];
  }

  private inFile(top: Entry): Entry[] {
    return [top, ...this.heldBy(top).filter(({ file }) => file === top.file)];
  }

  /** Each after those that it builds on, so that none is built twice. */
  private inBuildOrder(entries: readonly Entry[]): Entry[] {
    const byUrl = new Map(entries.map((entry) => [entry.json.url, entry]));
    const needed = ({ json }: Entry): Entry[] => {
      const types = differentialOf(json).flatMap(({ type }) => objectsIn(type));
      const urls = [
        json.baseDefinition,
        ...types.flatMap(({ code, profile }) => [code, ...entriesOf(profile)]),
      ];
      return urls.flatMap((url) => byUrl.get(withoutVersion(textOf(url) ?? '')) ?? []);
    };
    const rank = (entry: Entry): number => (entry.kind === 'Extension' ? 1 : isStructure(entry) ? 2 : 0);
    const [entered, ordered] = [new Set<Entry>(), new Set<Entry>()];
    for (const stack = entries.toSorted((a, b) => rank(a) - rank(b)).reverse(); stack.length > 0;) {
      const entry = stack[stack.length - 1];
      if (entered.has(entry)) ordered.add(stack.pop() ?? entry);
      else stack.push(...needed(entry).filter((other) => other !== entry && !entered.has(other)));
      entered.add(entry);
    }
    return [...ordered];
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

  private resultOf(source: SourceResource, { entry, digits }: Accepted): ImportedResource {
    const { kind, name, file, json } = entry;
    const item = this.itemOf(entry);
    const { isBuilt, differences } = item.check();
    const parent = textOf(json.baseDefinition);
    const isOrphan = isStructure(entry) && !parentOf(item.context);
    const errors = isOrphan
      ? []
      : [entry, ...this.heldBy(entry)].flatMap((one) => this.scratch.errorsOf(one));
    const rounded = digits.filter(([, text]) => !keepsValue(text));
    const faults = [
      ...(isOrphan
        ? [this.missingParent(parent ?? '')]
        : isBuilt || errors.length > 0
          ? []
          : ['Its FSH builds no resource, so it could not be compared.']),
      ...new Set(
        errors.map(({ declaration, message }) => `The FSH of ${declaration.name} has a problem: ${message}`),
      ),
      ...(rounded.length > 0 ? [describeDigits(rounded)] : []),
    ];
    const compared = isOrphan ? [] : differences;
    const isSound = faults.length === 0 && compared.every(({ isHarmless }) => isHarmless);
    const shortened = digits.filter((one) => !rounded.includes(one));
    return {
      source,
      result: !isSound ? 'different' : compared.length > 0 ? 'equivalent' : 'equal',
      item: { kind, name, file },
      problems: [...faults, ...describeDifferences(compared)],
      notes: shortened.length > 0 ? [describeDigits(shortened)] : [],
    };
  }

  private missingParent(url: string): string {
    const { definitions } = this.scratch.model;
    const parent = definitions.type(url);
    const lineage = parent && definitions.lineage(parent);
    if (lineage && lineage.end !== 'unknown')
      return `Its parent ${url} derives from itself, or has too many ancestors. The FSH is written, but could not be checked.`;
    const lacking = lineage
      ? this.scratch.model.withoutAlias(lineage.line.at(-1)?.baseDefinition ?? url)
      : url;
    const advice = `Add ${likelyPackageOf(withoutVersion(lacking)) ?? 'the package that defines it'} to the dependencies in sushi-config.yaml.`;
    return `Its ${lineage ? 'ancestor' : 'parent'} ${lacking} is not loaded. ${advice} The FSH is written, but could not be checked.`;
  }

  private files(tops: readonly Entry[]): Map<string, string> {
    const [obeyed, inserted] = [new Set<string>(), new Set<string>()];
    const files = new Map<string, string>();
    for (const top of tops) {
      const texts = this.inFile(top).flatMap((entry) => {
        const item = this.itemOf(entry);
        const [own, ...mappings] = item.texts;
        const rules = item.proposal.lines.map(({ rule }) => rule);
        for (const rule of rules) if (rule.kind === 'insert') inserted.add(rule.ruleSet);
        const names = rules
          .flatMap((rule) => (rule.kind === 'obeys' ? rule.invariants : []))
          .filter((name) => !obeyed.has(name) && obeyed.add(name));
        return [own, ...names.flatMap((name) => this.invariants.byName.get(name)?.text ?? []), ...mappings];
      });
      files.set(top.file, `${texts.join('\n\n')}\n`);
    }
    const ruleSets = [...this.ruleSets].filter(([name]) => inserted.has(name)).map(([, text]) => text);
    const aliases = this.aliases.declarationsFor([...files.values(), ...ruleSets]).join('\n');
    const [only] = files;
    if (files.size === 1)
      return files.set(only[0], [aliases, ...ruleSets, only[1]].filter(Boolean).join('\n\n'));
    return new Map([
      ...(aliases ? [[this.layout.sharedFile('Alias'), `${aliases}\n`] as const] : []),
      ...(ruleSets.length > 0
        ? [[this.layout.sharedFile('RuleSet'), `${ruleSets.join('\n\n')}\n`] as const]
        : []),
      ...files,
    ]);
  }
}

/** It yields after each step, so that its caller can show progress, or stop. */
export function decompile(
  sources: readonly SourceResource[],
  guide: TargetGuide,
  options: DecompileOptions = {},
): Generator<Progress, Decompiled> {
  return new Decompilation({ ...guide, library: withoutReplaced(guide.library, sources) }, options).run(
    sources,
  );
}
