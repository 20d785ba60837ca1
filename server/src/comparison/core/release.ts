// One release of a guide, with its packages.
import { lastPart, splitVersion, withoutVersion } from '../../fhir/canonicals';
import type { PackageEntry } from '../../fhir/library';
import type { ResourceStore, StoredResource } from '../../fhir/resource-store';
import type { JsonObject } from '../../fhir/resources';
import { findResource } from '../../terminology/sources';
import { terminologyOf, type Terminology } from '../../terminology/terminology';
import type { ValueSet } from '../../terminology/value-set';
import type { Structures } from '../../validation/core/structures';
import type { Site } from './difference';

export class Release {
  readonly terminology: Terminology;

  /** `isPublished` says that it is a package, so that its resources hold what the Publisher fills in. */
  constructor(
    readonly store: ResourceStore,
    readonly structures: Structures,
    readonly isPublished: boolean,
  ) {
    this.terminology = terminologyOf(store);
  }

  /** As in SUSHI, a predefined file replaces the item of the same id. */
  resources(): StoredResource[] {
    const byId = this.store.allOwn().map((one) => {
      const { resourceType, id, url } = one.summary;
      return [`${resourceType}/${id} ${resourceType === 'StructureDefinition' ? url : ''}`, one] as const;
    });
    return [...new Map(byId).values()].filter(
      ({ summary }) => summary.resourceType !== 'ImplementationGuide',
    );
  }

  isExample({ summary: { resourceType, id }, isExample }: StoredResource): boolean {
    return this.store.publication.resources?.[`${resourceType}/${id}`]?.isExample ?? isExample ?? false;
  }

  /** The Publisher gives a URL to a definition that states none. */
  urlOf(resource: StoredResource): string | undefined {
    const stated = urlOf(resource);
    if (stated !== undefined) return stated;
    const { resourceType, id } = resource.summary;
    const root = this.structures.rootOf(resourceType);
    const isDefinition = id && ['url', 'publisher'].every((name) => root?.child(name));
    return isDefinition ? `${this.store.publication.canonical}/${resourceType}/${id}` : undefined;
  }

  find({ resourceType, url }: Site): StoredResource | undefined {
    const isTerminology = resourceType === 'CodeSystem' || resourceType === 'ValueSet';
    const [bare, version] = splitVersion(url);
    const found = isTerminology ? findResource(this.store, resourceType, bare, version) : undefined;
    return found ?? this.store.withUrl(url, resourceType)[0];
  }

  isOwn(canonical: string): boolean {
    return this.store.withUrl(withoutVersion(canonical)).some(({ origin }) => origin !== 'package');
  }

  /** Another version stands in for one that is not loaded. */
  valueSet(canonical: string): ValueSet | undefined {
    return this.terminology.valueSet(canonical) ?? this.terminology.valueSet(withoutVersion(canonical));
  }

  nameOf(canonical: string): string {
    return this.store.withUrl(withoutVersion(canonical))[0]?.summary.name ?? lastPart(canonical);
  }
}

export function nameOf({ summary }: StoredResource): string {
  return summary.name ?? summary.id ?? summary.url ?? summary.resourceType;
}

export function urlOf(resource: StoredResource): string | undefined {
  const url = resource.summary.url ?? resource.json()?.url;
  return typeof url === 'string' ? url : undefined;
}

/** With the prose that a package's definitions are otherwise read without. */
export function wholeJsonOf(resource: StoredResource): JsonObject | undefined {
  return resource.origin === 'package' ? (resource.summary as PackageEntry).readWhole() : resource.json();
}

export interface Releases {
  readonly old: Release;
  readonly now: Release;
  /** Whether both have the same packages, so that nothing can come from a dependency. */
  readonly haveSamePackages: boolean;
  /** An old canonical as the new release writes it, with no version. */
  renamed(canonical: string): string;
}

/** A dependency's definition, or a value set, that a definition names at one of its elements. */
export interface Use {
  readonly kind: 'type' | 'target' | 'binding';
  readonly old: string;
  readonly now: string;
  readonly element: string;
}
