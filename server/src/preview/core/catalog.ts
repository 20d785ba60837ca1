// The resources that have a page, and what all pages of one guide share.
import sanitize from 'sanitize-filename';
import type { PackageEntry, Summary } from '../../fhir/library';
import type { StoredResource } from '../../fhir/resource-store';
import type { JsonObject } from '../../fhir/resources';
import { Artifacts } from '../../guide/site/artifacts';
import { Memo } from '../../incremental/memo';
import { storedEntry } from '../../project/guide-store';
import type { Model } from '../../project/model';
import type { Declaration } from '../../source/declaration';
import { Structures } from '../../validation/core/structures';
import { oncePer } from '../../wording/name-index';

/** What a page is about. */
export interface Subject {
  /** The name of its file in the site. An inline instance and a package's resource have none. */
  readonly file?: string;
  readonly name: string;
  /** Absent for an inline instance, and for an item whose type is not known. */
  readonly resource?: StoredResource;
  readonly declaration?: Declaration;
}

export interface Listed extends Subject {
  readonly file: string;
  readonly resource: StoredResource;
  /** `Type-id`. */
  readonly stem: string;
  /** `Type/id`. */
  readonly reference: string;
}

interface Index {
  readonly byFile: ReadonlyMap<string, Listed>;
  readonly byName: ReadonlyMap<string, Listed>;
  readonly byResource: ReadonlyMap<StoredResource, Listed>;
}

const wholeJson = oncePer((entry: PackageEntry) => entry.readWhole());

export const isPackaged = (summary: Summary): summary is PackageEntry => 'source' in summary;

export class Catalog {
  readonly structures: Structures;
  private readonly index = new Memo(() => this.list());

  constructor(readonly model: Model) {
    this.structures = new Structures(model.store);
  }

  get all(): Listed[] {
    return [...this.index.get().byFile.values()];
  }

  withFile(file: string): Listed | undefined {
    return this.index.get().byFile.get(file);
  }

  named(name: string): Listed | undefined {
    return this.index.get().byName.get(name);
  }

  /** By `Type/id`. */
  referenced(reference: string): Listed | undefined {
    return reference.includes('/') ? this.withFile(`${reference.replace('/', '-')}.html`) : undefined;
  }

  subjectOf(resource: StoredResource): Subject {
    const { name, id, url } = resource.summary;
    return this.index.get().byResource.get(resource) ?? { name: name ?? id ?? url ?? '', resource };
  }

  subjectOfItem(declaration: Declaration): Subject {
    const resource = this.model.store.resourceOf(declaration);
    return { ...(resource && this.subjectOf(resource)), name: declaration.name, declaration };
  }

  /** With a package's long prose. Undefined where the item does not build. */
  jsonOf({ resource, declaration }: Subject): JsonObject | undefined {
    if (!resource) return declaration && this.model.resourceOf(declaration)?.json;
    const { origin, summary } = resource;
    return (origin === 'package' && isPackaged(summary) ? wholeJson(summary) : undefined) ?? resource.json();
  }

  /** Whether the item builds, and on a parent that is known. */
  hasBase(subject: Subject): boolean {
    const json = this.jsonOf(subject);
    if (json?.resourceType !== 'StructureDefinition' || !subject.resource) return json !== undefined;
    return (this.structures.of(subject.resource)?.lineage.length ?? 0) > 1;
  }

  /** The resource at a canonical URL. A cross-version extension is found in a package that is not declared too. */
  find(canonical: string, resourceType?: string): StoredResource | undefined {
    const { store, library } = this.model;
    const [found] = store.withUrl(canonical, resourceType);
    if (found) return found;
    const entry = library.undeclared?.flatMap((source) => source.find(canonical.split('|')[0]))[0];
    return entry?.url === canonical.split('|')[0] ? storedEntry(entry) : undefined;
  }

  private list(): Index {
    const { store } = this.model;
    const byFile = new Map<string, Listed>();
    for (const { type, id, stem, name, declaration, entry } of new Artifacts(this.model, undefined, new Set())
      .all) {
      const own = declaration ? store.resourceOf(declaration) : entry && storedEntry(entry);
      // As in SUSHI, a predefined resource replaces an item with the same type, id and URL.
      const rival = declaration && store.own(type, id);
      const resource = rival?.origin === 'predefined' && rival.summary.url === own?.summary.url ? rival : own;
      if (!resource) continue;
      const file = sanitize(`${stem}.html`, { replacement: '-' });
      const item = resource === own ? declaration : undefined;
      byFile.set(file, {
        file,
        stem,
        reference: `${type}/${id}`,
        name: name ?? id,
        resource,
        declaration: item,
      });
    }
    const all = [...byFile.values()];
    return {
      byFile,
      byName: new Map(all.map((one) => [one.name, one])),
      byResource: new Map(all.map((one) => [one.resource, one])),
    };
  }
}

export const catalogOf = oncePer((model: Model) => new Catalog(model));
