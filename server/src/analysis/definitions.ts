// Finds definitions by name, id or URL, in the project and then in its packages.
import {
  CORE_STRUCTURES,
  decodeBrackets,
  encodeBrackets,
  parseCrossVersionUrl,
  splitVersion,
} from '../fhir/canonicals';
import type { DefinitionKind, Library, PackageEntry, Summary } from '../fhir/library';
import { inReadingOrder } from './declaration';
import { instancesKey, type LocalDefinition } from './identity';
import { TrackedIndex } from './tracked-index';

export type Definition = LocalDefinition | PackageEntry;

export const STRUCTURE_KINDS: readonly DefinitionKind[] = [
  'resource',
  'logical',
  'type',
  'profile',
  'extension',
];
export const ALL_KINDS: readonly DefinitionKind[] = [
  ...STRUCTURE_KINDS,
  'valueSet',
  'codeSystem',
  'instance',
];

export function isLocal(definition: Summary): definition is LocalDefinition {
  return 'declaration' in definition;
}

export function nameOf({ name, id, url }: Summary): string {
  return name ?? id ?? url ?? '';
}

export interface Lineage {
  /** The definition, then its ancestors. */
  readonly line: readonly Definition[];
  /** `root` where the last of them has no parent. */
  readonly end: 'root' | 'unknown' | 'circle';
}

export class Definitions {
  readonly local = new TrackedIndex<LocalDefinition>((a, b) => inReadingOrder(a.declaration, b.declaration));
  private readonly packaged = new Map<string, readonly PackageEntry[]>();

  constructor(
    readonly library: Library,
    private readonly withoutAlias: (text: string) => string,
  ) {}

  /** Every match, the one that wins first. The key holds no alias; a version in it only decides the order. */
  findAll(key: string, kinds: readonly DefinitionKind[]): Definition[] {
    const [bare, version] = splitVersion(key);
    const local = this.local.get(bare);
    const found: Definition[] =
      local.length > 0
        ? [...new Set(kinds.flatMap((kind) => local.filter((one) => this.isKind(one, kind))))]
        : [];
    const anyKind = kinds.includes('instance');
    for (const entry of this.inPackages(bare)) if (anyKind || kinds.includes(entry.kind)) found.push(entry);
    if (version === undefined) return found;
    return [
      ...found.filter((one) => one.version === version),
      ...found.filter((one) => one.version !== version),
    ];
  }

  find(key: string, kinds: readonly DefinitionKind[]): Definition | undefined {
    const [found] = this.findAll(key, kinds);
    if (!found) return kinds.includes('extension') ? this.findRespelled(key) : undefined;
    // A profile of this name in a missing dependency would win over a package's extension.
    const mayBeHidden =
      this.library.missing.length > 0 && found.kind === 'extension' && kinds.includes('profile');
    return mayBeHidden && !isLocal(found) && !key.includes(':') && key !== 'Extension' ? undefined : found;
  }

  /** A cross-version URL, with its brackets spelt the other way or without its final `[x]`. */
  private findRespelled(key: string): Definition | undefined {
    const [bare] = splitVersion(key);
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
    if (codeOrUrl.includes(':')) return this.find(codeOrUrl, STRUCTURE_KINDS);
    return this.find(CORE_STRUCTURES + codeOrUrl, STRUCTURE_KINDS) ?? this.find(codeOrUrl, STRUCTURE_KINDS);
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
    return baseDefinition === undefined
      ? undefined
      : this.find(this.withoutAlias(baseDefinition), STRUCTURE_KINDS);
  }

  lineage(definition: Definition): Lineage {
    const line = new Set([definition]);
    for (const link of line) {
      const parent = this.parentOf(link);
      if (parent && line.has(parent)) return { line: [...line], end: 'circle' };
      if (parent) line.add(parent);
      else if (link.baseDefinition !== undefined || isLocal(link)) return { line: [...line], end: 'unknown' };
    }
    return { line: [...line], end: 'root' };
  }

  /** The type that a structure is, or constrains. */
  typeOf(structure: Definition): string | undefined {
    return structure.type ?? this.lineage(structure).line.find(({ type }) => type !== undefined)?.type;
  }

  /** The codes of a type and its ancestors. */
  ancestryOf(code: string): string[] {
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

  private isKind(definition: LocalDefinition, kind: DefinitionKind): boolean {
    if (kind === 'instance') return definition.declaration.kind === 'Instance';
    if (definition.kind !== 'instance' || definition.usage === 'example') return definition.kind === kind;
    // An instance of a profile on ValueSet or CodeSystem.
    if (kind === 'valueSet') return this.resourceTypeOf(definition) === 'ValueSet';
    return kind === 'codeSystem' && this.resourceTypeOf(definition) === 'CodeSystem';
  }

  private inPackages(key: string): readonly PackageEntry[] {
    const known = this.packaged.get(key);
    if (known) return known;
    const rank = ({ source, kind }: PackageEntry): number =>
      (source.role === 'predefined' ? 0 : ALL_KINDS.length) + ALL_KINDS.indexOf(kind);
    const entries = this.library.packages
      .flatMap((source) => source.find(key))
      .sort((a, b) => rank(a) - rank(b));
    if (entries.length > 0) this.packaged.set(key, entries);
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
