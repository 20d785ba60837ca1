import { splitVersion } from '../fhir/canonicals';
import type { DefinitionPackage } from '../fhir/library';
import type { ResourceStore } from '../fhir/resource-store';
import type { ComponentJson, FhirResource, JsonObject, ValueSetJson } from '../fhir/resources';
import { LOINC, SNOMED_CT } from '../fhir/well-known-systems';
import { keyOf, type Code } from './code';
import type { CodeSystem } from './code-system';
import { conceptTest } from './filters';
import { listOf } from './lists';
import { findResource, indexedSystem, packageOf, supplementsOf, systemOf } from './sources';
import type { Component, ValueSet } from './value-set';

/** Imports that go deeper than this count as unknown, which keeps the stack short. */
const DEEPEST_IMPORT = 64;
const PARTIAL_EXPANSION = /\/valueset-(unclosed|toocostly)$/;

interface Home {
  readonly isWhole: boolean;
  readonly source?: DefinitionPackage;
  /** The resources that `#id` can name. */
  readonly contained: readonly FhirResource[];
}

function statedExpansion({ expansion }: ValueSetJson): ValueSet['stated'] {
  if (!expansion?.contains) return undefined;
  const codes = new Map<string, Code>();
  const pending = [...listOf(expansion.contains)].reverse();
  for (let entry; (entry = pending.pop());) {
    const { system, version, code, display, abstract: isAbstract, inactive } = entry;
    if (typeof system === 'string' && typeof code === 'string')
      codes.set(keyOf({ system, code }), {
        system,
        version,
        code,
        display,
        isAbstract,
        status: inactive ? 'inactive' : undefined,
      });
    for (const child of [...listOf(entry.contains)].reverse()) pending.push(child);
  }
  const isPartial =
    Boolean(expansion.offset) ||
    (expansion.total ?? 0) > codes.size ||
    listOf(expansion.extension).some(({ url }) => PARTIAL_EXPANSION.test(url)) ||
    listOf(expansion.parameter).some(({ name }) => name === 'limitedExpansion' || name === 'filter');
  return { codes, isComplete: !isPartial };
}

/** LOINC and SNOMED CT define value sets by the form of a URL. Only their system can be told offline. */
export function implicitSystemOf(url: string): string | undefined {
  if (/^http:\/\/loinc\.org\/vs(\/|$)/.test(url)) return LOINC;
  return /^http:\/\/snomed\.info\/sct(\/[^?]*)?\?fhir_vs/.test(url) ? SNOMED_CT : undefined;
}

/** Reads one value set, and each of those that it imports once. */
export class ValueSetReader {
  private readonly done = new Map<ValueSetJson, ValueSet | undefined>();
  private depth = 0;

  constructor(private readonly store: ResourceStore) {}

  byUrl(canonical: string, from?: DefinitionPackage): ValueSet | undefined {
    const [url, version] = splitVersion(canonical);
    const resource = findResource(this.store, 'ValueSet', url, version, from);
    if (!resource && url.includes('#')) return this.containedAt(url);
    const json = resource?.json() as ValueSetJson | undefined;
    if (!resource || !json) return undefined;
    return this.read(json, {
      isWhole: resource.isWhole(),
      source: packageOf(resource),
      contained: listOf(json.contained),
    });
  }

  /** `siblings` are the other resources of the one that contains it. */
  byJson(json: ValueSetJson, siblings: readonly FhirResource[] = []): ValueSet | undefined {
    return this.read(json, { isWhole: true, contained: [...listOf(json.contained), ...listOf(siblings)] });
  }

  /** `url#id` names a value set inside another resource, such as a profile. */
  private containedAt(url: string): ValueSet | undefined {
    const cut = url.lastIndexOf('#');
    const [container] = cut > 0 ? this.store.withUrl(url.slice(0, cut)) : [];
    const contained = listOf(container?.json()?.contained as FhirResource[] | undefined);
    return container && this.imported(url.slice(cut), { isWhole: container.isWhole(), contained });
  }

  private read(json: ValueSetJson, home: Home): ValueSet | undefined {
    if (this.done.has(json) || this.depth > DEEPEST_IMPORT) return this.done.get(json);
    this.done.set(json, undefined);
    this.depth++;
    const [includes, excludes] = [json.compose?.include, json.compose?.exclude].map((components) =>
      listOf(components).map((component) => this.component(component, home)),
    );
    this.depth--;
    const stated = statedExpansion(json);
    const imports = includes.flatMap((include) => (include.json.system === undefined ? include.imports : []));
    const valueSet: ValueSet = {
      json,
      name: json.name ?? json.title ?? json.id ?? json.url ?? 'the value set',
      isWhole: home.isWhole && includes.length > 0,
      isPackaged: home.source !== undefined,
      includes,
      excludes,
      stated,
      systems: new Set([
        ...includes.flatMap((include) => include.json.system ?? []),
        ...imports.flatMap(({ url, valueSet }) =>
          valueSet ? [...valueSet.systems] : (implicitSystemOf(url) ?? []),
        ),
        ...[...(stated?.codes.values() ?? [])].map(({ system }) => system),
      ]),
      hasUnknownSystems:
        (!(home.isWhole && includes.length > 0) && !stated?.isComplete) ||
        imports.some(({ url, valueSet }) => valueSet?.hasUnknownSystems ?? !implicitSystemOf(url)),
    };
    this.done.set(json, valueSet);
    return valueSet;
  }

  private component(written: ComponentJson, home: Home): Component {
    const [url, inlineVersion] = typeof written.system === 'string' ? splitVersion(written.system) : [];
    const version = written.version === '*' ? undefined : (written.version ?? inlineVersion);
    const json = { ...written, system: url, version };
    const system = url === undefined ? undefined : this.system(url, version, home);
    const filters = listOf(json.filter);
    const usesProperties = filters.some(({ property }) => property !== 'concept' && property !== 'code');
    const supplements = system && usesProperties ? supplementsOf(this.store, system.url) : [];
    return {
      json,
      system,
      listed: json.concept && new Map(listOf(json.concept).map((concept) => [concept.code, concept])),
      tests: filters.map((filter) => system && conceptTest(system, supplements, filter)),
      imports: listOf(json.valueSet)
        .map(String)
        .map((url) => ({ url, valueSet: this.imported(url, home) })),
    };
  }

  private system(
    url: string,
    version: string | undefined,
    { contained, source }: Home,
  ): CodeSystem | undefined {
    const inner = contained.find(
      (each) => each.resourceType === 'CodeSystem' && (each.url === url || `#${each.id}` === url),
    );
    if (inner) return indexedSystem(url, inner as unknown as JsonObject);
    return systemOf(findResource(this.store, 'CodeSystem', url, version, source));
  }

  private imported(url: string, home: Home): ValueSet | undefined {
    if (!url.startsWith('#')) return this.byUrl(url, home.source);
    const inner = home.contained.find(
      ({ resourceType, id }) => resourceType === 'ValueSet' && `#${id}` === url,
    );
    return inner && this.read(inner, home);
  }
}
