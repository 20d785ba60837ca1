// The guide's resources and its packages, as validation and terminology see them.
import { isLocal, type Definition } from '../compiler/core/definitions';
import type { LocalDefinition } from '../compiler/core/identity';
import type { Queries } from '../compiler/core/queries';
import type { ItemRecord } from '../compiler/core/record';
import { splitVersion } from '../fhir/canonicals';
import { isSameJson } from '../fhir/json-equality';
import { predefinedSources, publisherView, sortedFor } from '../fhir/package-views';
import {
  DEFINITION_KINDS,
  type DefinitionPackage,
  type Library,
  type PackageEntry,
  type Summary,
} from '../fhir/library';
import type { Publication, ResourceStore, StoredResource } from '../fhir/resource-store';
import type { JsonObject } from '../fhir/resources';
import { withoutProse } from '../fhir/without-prose';
import { Memo } from '../incremental/memo';
import type { Declaration } from '../source/declaration';
import { flawsOf, isSameFlaws, isSameList, restsOnFlaw, type Flaws } from './soundness';

interface Items extends Queries {
  has(declaration: Declaration): boolean;
  recordOf(declaration: Declaration): ItemRecord;
}

export interface BuiltItem extends StoredResource {
  readonly declaration: Declaration;
}

export function isBuilt(resource: StoredResource): resource is BuiltItem {
  return resource.origin === 'built';
}

const packaged = new WeakMap<PackageEntry, StoredResource>();

/** SUSHI lists a predefined resource as an example where its file is directly in a folder named `examples`. */
function isExampleFile(entry: PackageEntry & { readonly at?: unknown }): boolean {
  return entry.source.role === 'predefined' && /\/examples\/[^/]*$/.test(String(entry.at));
}

export function storedEntry(entry: PackageEntry): StoredResource {
  let stored = packaged.get(entry);
  if (stored) return stored;
  const origin = entry.source.role === 'predefined' ? 'predefined' : 'package';
  // A package's definitions are read without their long prose.
  const read = (): JsonObject | undefined =>
    origin === 'package' && entry.kind !== 'instance'
      ? (entry.read() as JsonObject | undefined)
      : entry.readWhole();
  let json: JsonObject | undefined;
  stored = {
    summary: entry,
    origin,
    isExample: isExampleFile(entry),
    json: () => (json ??= read()),
    isWhole: () => true,
  };
  packaged.set(entry, stored);
  return stored;
}

/** SUSHI makes an id from a name by replacing its underscores. */
const idOf = ({ id }: LocalDefinition): string => id.replaceAll('_', '-');

class ItemMemos {
  readonly flaws: Memo<Flaws>;
  readonly json: Memo<JsonObject | undefined>;
  readonly isWhole: Memo<boolean>;
  readonly stored: Memo<BuiltItem | undefined>;
  private withoutProse: Memo<JsonObject | undefined> | undefined = undefined;

  constructor(
    private readonly items: Items,
    store: GuideStore,
    private readonly declaration: Declaration,
  ) {
    this.flaws = new Memo(() => flawsOf(items, items.recordOf(declaration)), { same: isSameFlaws });
    this.json = this.jsonMemo(() => items.resourceOf(declaration)?.json);
    this.isWhole = new Memo(() => !store.restsOn(declaration, ({ hasError, hasGap }) => hasError || hasGap), {
      same: Object.is,
    });
    this.stored = new Memo(() => this.describe(), {
      same: (a, b) =>
        a?.isExample === b?.isExample &&
        isSameJson(a?.summary as JsonObject | undefined, b?.summary as JsonObject | undefined),
    });
  }

  dispose(): void {
    for (const memo of [this.withoutProse, this.flaws, this.json, this.isWhole, this.stored]) memo?.retire();
  }

  /** The removal of a typo brings back the very object, so that what was made from it serves again. */
  private jsonMemo(read: () => JsonObject | undefined): Memo<JsonObject | undefined> {
    let lastSound: JsonObject | undefined;
    const compute = (): JsonObject | undefined => {
      const json = read();
      if (json?.resourceType !== 'StructureDefinition') return json;
      if (isSameJson(json, lastSound)) return lastSound;
      if (!lastSound || this.isWhole.peek()) lastSound = json;
      return json;
    };
    return new Memo(compute, { same: isSameJson });
  }

  private readWithoutProse(): JsonObject | undefined {
    this.withoutProse ??= this.jsonMemo(() => {
      const json = this.json.get();
      return json && withoutProse(json);
    });
    return this.withoutProse.get();
  }

  private describe(): BuiltItem | undefined {
    const { items, declaration } = this;
    const definition = items.definitionOf(declaration);
    const resourceType = definition && items.definitions.resourceTypeOf(definition);
    if (!definition || !resourceType || definition.usage === 'inline') return undefined;
    // SUSHI makes an instance of a data type inline, whatever its usage.
    if (/^(type|extension)$/.test(items.definitions.type(resourceType)?.kind ?? '')) return undefined;
    const { kind, name, exportedName, version, type, baseDefinition, abstract, deprecated } = definition;
    const id = idOf(definition);
    const mayHaveUrl = definition.usage === 'definition' && this.hasUrlElement(resourceType);
    const url =
      definition.url ?? (mayHaveUrl ? `${items.settings.canonical}/${resourceType}/${id}` : undefined);
    const summary: Summary = {
      ...{ kind, resourceType, id, url, version, type, baseDefinition, abstract, deprecated },
      name: exportedName ?? name,
    };
    const isThere = (): boolean => items.has(declaration);
    return {
      declaration,
      summary,
      origin: 'built',
      isExample: definition.usage === 'example',
      json: () => (isThere() ? this.json.get() : undefined),
      withoutProse:
        resourceType === 'StructureDefinition'
          ? () => (isThere() ? this.readWithoutProse() : undefined)
          : undefined,
      isWhole: () => isThere() && this.isWhole.get(),
      profile: () => (isThere() ? this.profileUrl() : undefined),
      sliceNameAt: (path) => {
        const written = isThere() ? items.resourceOf(declaration)?.fshPathOf(path) : undefined;
        return /\[([^\]]*[^\]\d][^\]]*)\](?:\[\d+\])?$/.exec(written ?? '')?.[1];
      },
    };
  }

  private hasUrlElement(resourceType: string): boolean {
    const root = this.items.trees.rootOf(resourceType);
    return root !== undefined && root.unfoldedChildren(({ name }) => name === 'url').length > 0;
  }

  private profileUrl(): string | undefined {
    const definition = this.items.definitionOf(this.declaration);
    const structure = definition && this.items.definitions.structureOfInstance(definition);
    const [, version] = splitVersion(this.items.withoutAlias(definition?.instanceOf ?? ''));
    const isPinned = structure?.url && version !== undefined && !isLocal(structure);
    return isPinned ? `${structure.url}|${version}` : structure?.url;
  }
}

export class GuideStore implements ResourceStore {
  readonly library: Library;
  readonly publication: Publication;
  private readonly memos = new Map<Declaration, ItemMemos>();
  private readonly lists = new Map<string | undefined, Memo<readonly StoredResource[]>>();

  constructor(private readonly items: Items) {
    const { canonical, version, status, isFshOnly, publication } = items.settings;
    this.library = publisherView(items.library);
    const isUnpublished = isFshOnly && !publication.hasOwnResource;
    this.publication = { canonical, version, status, isFshOnly: isUnpublished, ...publication };
  }

  withUrl(canonical: string, resourceType?: string, from?: DefinitionPackage): readonly StoredResource[] {
    const [url, version] = splitVersion(canonical);
    const { publisherOnly, indirect = [] } = this.library;
    const all: Definition[] = (publisherOnly?.find(url) ?? []).slice();
    all.push(...this.items.definitions.findAll(url, DEFINITION_KINDS));
    for (const { content } of indirect) if (content) all.push(...content.find(url));
    const known = from
      ? sortedFor(from, this.library, all, (one) => (isLocal(one) ? undefined : one.source))
      : all;
    const found: StoredResource[] = [];
    const add = (one: StoredResource | undefined): void => {
      if (one?.summary.url !== url || found.includes(one)) return;
      if (resourceType === undefined || one.summary.resourceType === resourceType) found.push(one);
    };
    add(this.impliedBy(url));
    for (const one of known) add(isLocal(one) ? this.resourceOf(one.declaration) : storedEntry(one));
    if (version === undefined) return found;
    const rank = ({ summary }: StoredResource): number => Number(summary.version !== version);
    return found.sort((a, b) => rank(a) - rank(b));
  }

  /** An instance that is a definition is indexed without the URL that SUSHI gives it. */
  private impliedBy(url: string): StoredResource | undefined {
    const { canonical } = this.publication;
    const match = url.startsWith(canonical) && /^\/([A-Za-z]+)\/([^/]+)$/.exec(url.slice(canonical.length));
    return match ? this.own(match[1], match[2]) : undefined;
  }

  own(resourceType: string, id: string): StoredResource | undefined {
    const fits = (one: StoredResource | undefined): boolean =>
      one?.summary.id === id && one.summary.resourceType === resourceType;
    const { local } = this.items.definitions;
    const candidates = id.includes('-')
      ? [...local.get(id), ...local.get(id.replaceAll('-', '_'))]
      : local.get(id);
    return (
      this.predefined
        .flatMap((source) => source.find(id))
        .map(storedEntry)
        .find(fits) ?? candidates.map(({ declaration }) => this.resourceOf(declaration)).find(fits)
    );
  }

  hasUntyped(id: string): boolean {
    const { definitions } = this.items;
    const candidates = [id, id.replaceAll('-', '_')].flatMap((key) => definitions.local.get(key));
    return candidates.some((one) => !definitions.resourceTypeOf(one));
  }

  /** The same list until it changes, so that callers can keep an index of it. */
  allOwn(resourceType?: string): readonly StoredResource[] {
    let list = this.lists.get(resourceType);
    if (!list)
      this.lists.set(resourceType, (list = new Memo(() => this.listOwn(resourceType), { same: isSameList })));
    return list.get();
  }

  private listOwn(resourceType: string | undefined): readonly StoredResource[] {
    const built = this.items.definitions.local
      .all()
      .flatMap(({ declaration }) => this.resourceOf(declaration) ?? []);
    const predefined = this.predefined.flatMap((source) =>
      DEFINITION_KINDS.flatMap((kind) => source.entries(kind)),
    );
    return [...built, ...predefined.map(storedEntry)].filter(
      ({ summary }) => resourceType === undefined || summary.resourceType === resourceType,
    );
  }

  packaged(resourceType: string, id: string): readonly StoredResource[] {
    return this.library.packages
      .flatMap((source) =>
        source.role === 'predefined'
          ? []
          : [...source.find(id), source.example?.(resourceType, id) ?? []].flat(),
      )
      .filter((entry) => entry.id === id && entry.resourceType === resourceType)
      .map(storedEntry);
  }

  /** Undefined for an item that gives no file of its own. */
  resourceOf(declaration: Declaration): BuiltItem | undefined {
    return this.memosOf(declaration).stored.get();
  }

  flawsOf(declaration: Declaration): Flaws {
    return this.memosOf(declaration).flaws.get();
  }

  restsOn(declaration: Declaration, test: (flaws: Flaws) => boolean): boolean {
    return restsOnFlaw(declaration, (each) => this.flawsOf(each), test);
  }

  forget(declaration: Declaration): void {
    this.memos.get(declaration)?.dispose();
    this.memos.delete(declaration);
  }

  private get predefined(): DefinitionPackage[] {
    return predefinedSources(this.library);
  }

  private memosOf(declaration: Declaration): ItemMemos {
    let memos = this.memos.get(declaration);
    if (!memos) this.memos.set(declaration, (memos = new ItemMemos(this.items, this, declaration)));
    return memos;
  }
}
