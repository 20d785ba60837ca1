// The configuration that an input states: in its package.json, in its ImplementationGuide, or in its resources.
import { objectsIn, textOf } from '../../decompiler/core/source';
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { splitVersion } from '../../fhir/canonicals';
import type { Release } from '../../fhir/library';
import type { Json, JsonObject } from '../../fhir/resources';
import { likelyPackageOf } from '../../fhir/well-known-guides';
import { nearestBuiltIn, releaseOfVersion } from '../../guide/config/fhir-version';
import type { Host } from '../host';
import { isValidRequest } from '../packages/cache';
import type { PackageRequest } from '../packages/catalog';
import { parseManifest } from '../packages/manifest';

export interface Statements {
  readonly manifests: readonly JsonObject[];
  /** The one that describes the input as a whole. */
  readonly guide?: JsonObject;
  readonly resources: readonly JsonObject[];
}

const CORE_PACKAGE = /^hl7\.fhir\.(r\db?\.)?core$/;
const STATUSES = ['draft', 'active', 'retired', 'unknown'];

function commonest<T>(values: readonly (T | undefined)[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) if (value !== undefined) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

function canonicalOf({ url, resourceType }: JsonObject): string | undefined {
  const cut = textOf(url)?.lastIndexOf(`/${String(resourceType)}/`) ?? -1;
  return cut > 0 ? String(url).slice(0, cut) : undefined;
}

export function statedRelease({ manifests, guide, resources }: Statements): Release | undefined {
  const releaseOf = (versions: Json | undefined): Release | undefined =>
    nearestBuiltIn(releaseOfVersion(String(entriesOf(versions)[0])));
  const structures = resources.filter(({ resourceType }) => resourceType === 'StructureDefinition');
  return (
    commonest(manifests.map((json) => releaseOf(json.fhirVersions ?? json['fhir-version-list']))) ??
    releaseOf(guide?.fhirVersion) ??
    commonest(structures.map(({ fhirVersion }) => releaseOf(fhirVersion)))
  );
}

export function statedCanonical({ manifests, guide, resources }: Statements): string | undefined {
  const given = [
    parseManifest(manifests[0]).canonical,
    guide && canonicalOf(guide),
    commonest(resources.map(canonicalOf)),
  ];
  return given.find((url) => url && /^https?:\/\/[^\s#?|"]+$/.test(url) && URL.canParse(url));
}

/** A package that is being imported is no dependency. */
export function statedDependencies({ manifests, guide }: Statements): PackageRequest[] {
  const listed = objectsIn(guide?.dependsOn).map(({ packageId, version }) => ({
    id: textOf(packageId) ?? '',
    version: textOf(version) ?? '',
  }));
  const all = [...listed, ...manifests.flatMap((json) => parseManifest(json).dependencies)];
  const wanted = all.filter(
    (one) =>
      isValidRequest(one) && !CORE_PACKAGE.test(one.id) && !manifests.some(({ name }) => name === one.id),
  );
  return [...new Map(wanted.map((one) => [one.id, one])).values()];
}

/** The well-known guides that the resources build on, where the package cache has them. */
export function cachedDependencies({ packages }: Host, { resources }: Statements): PackageRequest[] {
  const own = new Set(resources.map(({ url }) => likelyPackageOf(textOf(url) ?? ':')));
  const urls = resources.flatMap(({ baseDefinition, meta }) => [
    baseDefinition,
    ...entriesOf(isObject(meta) ? meta.profile : undefined),
  ]);
  const found = [...new Set(urls)].flatMap((url) => {
    const [bare, version = 'latest'] = splitVersion(textOf(url) ?? ':');
    const id = likelyPackageOf(bare);
    const request = id && !own.has(id) ? packages.resolve({ id, version }) : undefined;
    return request && packages.cache.has(request) ? request : [];
  });
  return [...new Map(found.map((one) => [one.id, one])).values()];
}

function holdsResourceWithoutId(json: Json | undefined): boolean {
  return objectsIn(json).some((object) =>
    Object.values(object).some(
      (value) =>
        objectsIn(value).some((one) => one.resourceType !== undefined && one.id === undefined) ||
        holdsResourceWithoutId(value),
    ),
  );
}

/** Properties of sushi-config.yaml. Those that the input does not state are absent. */
export function statedProperties(
  statements: Statements,
  dependencies: readonly PackageRequest[],
): Record<string, unknown> {
  const { guide = {}, resources } = statements;
  const [manifest = {}] = statements.manifests;
  const definitions = resources.filter(({ url }) => url !== undefined);
  const shared = (key: string): string | undefined =>
    textOf(guide[key]) ?? commonest(definitions.map((json) => textOf(json[key])));
  const publisher = textOf(guide.publisher) ?? textOf(manifest.author) ?? shared('publisher');
  const status = shared('status');
  const [jurisdiction] = objectsIn(objectsIn(guide.jurisdiction)[0]?.coding);
  const properties = {
    name: textOf(guide.name)?.match(/^[A-Z]\w*$/)?.[0],
    title: textOf(guide.title) ?? textOf(manifest.title),
    description: textOf(guide.description) ?? textOf(manifest.description),
    status: STATUSES.includes(status ?? '') ? status : undefined,
    version: textOf(manifest.version) ?? shared('version'),
    license: textOf(guide.license) ?? textOf(manifest.license),
    publisher: publisher && { name: publisher },
    jurisdiction:
      jurisdiction?.system && jurisdiction.code
        ? `${String(jurisdiction.system)}#${String(jurisdiction.code)}`
        : undefined,
    dependencies:
      dependencies.length > 0
        ? Object.fromEntries(dependencies.map(({ id, version }) => [id, version]))
        : undefined,
    // Otherwise SUSHI gives an inline instance its name for an id.
    instanceOptions: holdsResourceWithoutId([...resources])
      ? { manualSliceOrdering: true, setId: 'standalone-only' }
      : undefined,
  };
  return Object.fromEntries(Object.entries(properties).filter(([, value]) => value !== undefined));
}
