// Finds definitions by name, id or URL, in the project and in its packages.
import { LRUCache } from 'lru-cache';
import {
  CORE_STRUCTURES,
  decodeBrackets,
  encodeBrackets,
  parseCrossVersionUrl,
  withoutVersion,
} from '../../fhir/canonicals';
import {
  DEFINITION_KINDS,
  type DefinitionKind,
  type Library,
  type PackageEntry,
  type Summary,
} from '../../fhir/library';
import { inReadingOrder } from '../../source/declaration';
import { Memo } from '../../incremental/memo';
import { countAncestors, MOST_ANCESTORS } from './generations';
import { instancesKey, type LocalDefinition } from './identity';
import { TrackedIndex } from '../../incremental/tracked-index';

export type Definition = LocalDefinition | PackageEntry;

export const STRUCTURE_KINDS: readonly DefinitionKind[] = [
  'resource',
  'logical',
  'type',
  'profile',
  'extension',
];

export function isLocal(definition: Summary): definition is LocalDefinition {
  return 'declaration' in definition;
}

/** It constrains a type, and is none itself. */
export function isConstraint({ kind }: Summary): boolean {
  return kind === 'profile' || kind === 'extension';
}

export function nameOf({ name, id, url }: Summary): string {
  return name ?? id ?? url ?? '';
}

/** SUSHI takes a predefined resource before an item, an item before an instance, and all three before a package's. */
function precedenceOf(definition: Definition): number {
  if (isLocal(definition)) return definition.declaration.kind === 'Instance' ? 2 : 1;
  return definition.source.role === 'predefined' ? 0 : 3;
}

export interface Lineage {
  /** The definition, then its ancestors. */
  readonly line: readonly Definition[];
  /**
   * `root` where the last of them has no parent. Where its parent is not found, `unknown` for an item, which has an
   * error, and `unloaded` for a package's definition, whose snapshot serves without its parent.
   */
  readonly end: 'root' | 'unknown' | 'unloaded' | 'circle' | 'limit';
}

interface CoreType {
  readonly definition: Definition;
  readonly ancestry: string[];
}

const STRUCTURES_IN_BUILD_ORDER: readonly string[] = ['Profile', 'Extension', 'Logical', 'Resource'];
/** Half-typed names would pile up, each keeping the text that it was cut from alive. */
const MOST_KEPT_MISSES = 1000;
/** Only a longer line is held to the limit, since counting ties a check to every item of the project. */
const LONGEST_USUAL_LINE = 16;
const NO_ENTRIES: readonly PackageEntry[] = [];

export class Definitions {
  private readonly misses = new LRUCache<string, true>({ max: MOST_KEPT_MISSES });
  private readonly coreTypes = new Map<string, CoreType>();
  readonly local = new TrackedIndex<LocalDefinition>((a, b) => inReadingOrder(a.declaration, b.declaration));
  private readonly packaged = new Map<string, readonly PackageEntry[]>();
  private readonly ancestorCounts = new Memo(() =>
    countAncestors<Definition>(this.local.all(), (one) => this.parentOf(one)),
  );

  constructor(
    readonly library: Library,
    private readonly withoutAlias: (text: string) => string,
  ) {}

  /** Every match, the one that wins first. The key holds no alias; a version in it only decides the order. */
  findAll(key: string, kinds: readonly DefinitionKind[]): readonly Definition[] {
    const bare = withoutVersion(key);
    const local = this.local.get(bare);
    const packaged = this.inPackages(bare);
    if (local.length + packaged.length === 0) return packaged;
    const found: Definition[] = [];
    if (local.length > 0) {
      for (const kind of kinds)
        for (const one of local) if (this.isKind(one, kind) && !found.includes(one)) found.push(one);
    }
    const hasLocal = found.length > 0;
    for (const entry of packaged)
      if (kinds.includes(entry.kind) || kinds.includes('instance')) found.push(entry);
    // A reference, or a value, looks among the project's instances first.
    if (hasLocal && kinds[0] !== 'instance')
      found.sort(
        (a, b) =>
          precedenceOf(a) - precedenceOf(b) || Number(!!this.displacerOf(a)) - Number(!!this.displacerOf(b)),
      );
    const version = key.slice(bare.length + 1);
    if (version === '' || found.length < 2) return found;
    return [
      ...found.filter((one) => one.version === version),
      ...found.filter((one) => one.version !== version),
    ];
  }

  find(key: string, kinds: readonly DefinitionKind[]): Definition | undefined {
    const found = this.findAll(key, kinds)[0];
    if (!found) return kinds.includes('extension') ? this.findRespelled(key) : undefined;
    // A profile of this name in a missing dependency would win over a package's extension.
    const mayBeHidden =
      this.library.missing.length > 0 && found.kind === 'extension' && kinds.includes('profile');
    return mayBeHidden && !isLocal(found) && !key.includes(':') && key !== 'Extension' ? undefined : found;
  }

  /** SUSHI takes a structure for built once it has built any of that name. This is the one that it builds instead. */
  displacerOf(definition: Definition): LocalDefinition | undefined {
    if (!isLocal(definition)) return undefined;
    const { name, kind } = definition.declaration;
    const place = STRUCTURES_IN_BUILD_ORDER.indexOf(kind);
    if (place <= 0) return undefined;
    const earlier = STRUCTURES_IN_BUILD_ORDER.slice(0, place);
    return this.local
      .get(name)
      .find(
        (other) => earlier.includes(other.declaration.kind) && (other.exportedName ?? other.name) === name,
      );
  }

  /** A cross-version URL, with its brackets spelt the other way or without its final `[x]`. */
  private findRespelled(key: string): Definition | undefined {
    const bare = withoutVersion(key);
    if (!parseCrossVersionUrl(bare)) return undefined;
    const plain = decodeBrackets(bare);
    const spellings = [plain, plain.replace(/\[x\]$/, ''), `${plain}[x]`].flatMap((url) => [
      url,
      encodeBrackets(url),
    ]);
    return spellings.flatMap((url) => this.findAll(url, ['extension']))[0];
  }

  /** An element's type code is a core type's name or a URL, never a name from the project. */
  type(codeOrUrl: string): Definition | undefined {
    return (
      this.coreType(codeOrUrl)?.definition ??
      this.find(codeOrUrl, STRUCTURE_KINDS) ??
      this.find(CORE_STRUCTURES + codeOrUrl, STRUCTURE_KINDS)
    );
  }

  /** Nothing in the project can change a core type, so these are looked up once, and no reads are tracked. */
  private coreType(codeOrUrl: string): CoreType | undefined {
    let core = this.coreTypes.get(codeOrUrl);
    if (core) return core;
    const url = codeOrUrl.includes(':') ? codeOrUrl : CORE_STRUCTURES + codeOrUrl;
    if (!url.startsWith(CORE_STRUCTURES)) return undefined;
    const definition = this.inPackages(url).find(
      ({ kind }) =>
        kind === 'resource' ||
        kind === 'type' ||
        kind === 'logical' ||
        (kind === 'extension' && url === `${CORE_STRUCTURES}Extension`),
    );
    if (!definition) return undefined;
    this.coreTypes.set(codeOrUrl, (core = { definition, ancestry: [definition.type ?? ''] }));
    const parent =
      definition.baseDefinition === undefined
        ? undefined
        : this.coreType(withoutVersion(definition.baseDefinition));
    core.ancestry.push(...(parent?.ancestry ?? []));
    return core;
  }

  /** The project's definitions of these kinds, then the packages'. */
  all(kinds: readonly DefinitionKind[]): Definition[] {
    const local = this.local.all().filter((one) => kinds.some((kind) => this.isKind(one, kind)));
    return [
      ...local,
      ...this.library.packages.flatMap((source) => kinds.flatMap((kind) => source.entries(kind))),
    ];
  }

  parentOf({ baseDefinition }: Definition): Definition | undefined {
    if (baseDefinition === undefined) return undefined;
    return baseDefinition.startsWith(CORE_STRUCTURES)
      ? this.type(baseDefinition)
      : this.find(this.withoutAlias(baseDefinition), STRUCTURE_KINDS);
  }

  lineage(definition: Definition): Lineage {
    const line = new Set([definition]);
    for (const link of line) {
      if (line.size === LONGEST_USUAL_LINE && this.ancestorCountOf(definition) > MOST_ANCESTORS)
        return { line: [...line], end: 'limit' };
      const parent = this.parentOf(link);
      if (parent && line.has(parent)) return { line: [...line], end: 'circle' };
      if (parent) line.add(parent);
      else if (isLocal(link)) return { line: [...line], end: 'unknown' };
      else if (link.baseDefinition !== undefined) return { line: [...line], end: 'unloaded' };
    }
    return { line: [...line], end: 'root' };
  }

  /** Zero for a package's definition that nothing in the project derives from. */
  ancestorCountOf(definition: Definition): number {
    return this.ancestorCounts.get().get(definition) ?? 0;
  }

  /** The nearest of a structure and its ancestors that is no profile or extension. */
  baseOf(structure: Definition): Definition | undefined {
    const base = this.nearest(structure, (one) => !isConstraint(one));
    if (base) return base;
    // A package's profile names its type, even where its parent is in no loaded package.
    const { line, end } = this.lineage(structure);
    const type = end === 'unloaded' ? line.at(-1)?.type : undefined;
    return type === undefined ? undefined : this.type(type);
  }

  /** The type that a structure is, or constrains. */
  typeOf(structure: Definition): string | undefined {
    return structure.type ?? this.nearest(structure, ({ type }) => type !== undefined)?.type;
  }

  /** The codes of a type and its ancestors. */
  ancestryOf(code: string): readonly string[] {
    const core = this.coreType(code);
    if (core) return core.ancestry;
    const definition = this.type(code);
    return definition ? [...new Set(this.lineage(definition).line.flatMap(({ type }) => type ?? []))] : [];
  }

  /** What an instance of the project is an instance of. */
  structureOfInstance({ instanceOf }: LocalDefinition): Definition | undefined {
    return instanceOf === undefined ? undefined : this.find(this.withoutAlias(instanceOf), INSTANCE_OF_KINDS);
  }

  instancesOf({ name, id, url }: Definition): LocalDefinition[] {
    return [...new Set([name, id, url])].flatMap((key) =>
      key === undefined ? [] : this.local.get(instancesKey(key)),
    );
  }

  /** The type that a definition has as a value: Patient for an example, ValueSet for a value set. */
  resourceTypeOf(definition: Definition): string | undefined {
    if (!isLocal(definition) || definition.declaration.kind !== 'Instance') return definition.resourceType;
    const structure = this.structureOfInstance(definition);
    return structure && this.typeOf(structure);
  }

  /** The answer is mostly a step or two away, and only a long line or a circle needs the whole lineage. */
  private nearest(structure: Definition, test: (one: Definition) => boolean): Definition | undefined {
    let link: Definition | undefined = structure;
    for (let steps = 0; steps < LONGEST_USUAL_LINE / 2; steps++) {
      if (!link || test(link)) return link;
      link = this.parentOf(link);
    }
    return this.lineage(structure).line.find(test);
  }

  private isKind(definition: LocalDefinition, kind: DefinitionKind): boolean {
    if (kind === 'instance') return definition.declaration.kind === 'Instance';
    if (definition.kind !== 'instance' || definition.usage === 'example') return definition.kind === kind;
    // An instance of a profile on ValueSet or CodeSystem.
    if (kind === 'valueSet') return this.resourceTypeOf(definition) === 'ValueSet';
    return kind === 'codeSystem' && this.resourceTypeOf(definition) === 'CodeSystem';
  }

  private inPackages(key: string): readonly PackageEntry[] {
    const known = this.packaged.get(key);
    if (known || this.misses.has(key)) return known ?? NO_ENTRIES;
    const rank = ({ source, kind }: PackageEntry): number =>
      (source.role === 'predefined' ? 0 : DEFINITION_KINDS.length) + DEFINITION_KINDS.indexOf(kind);
    const entries = this.library.packages
      .flatMap((source) => source.find(key))
      .sort((a, b) => rank(a) - rank(b));
    if (entries.length > 0) this.packaged.set(key, entries);
    else this.misses.set(key, true);
    return entries;
  }
}

export const INSTANCE_OF_KINDS: readonly DefinitionKind[] = [
  'resource',
  'profile',
  'extension',
  'type',
  'logical',
];
