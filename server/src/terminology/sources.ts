// Finds the code system or value set that a URL and a version mean.
import { withoutVersion } from '../fhir/canonicals';
import type { DefinitionPackage, Library, PackageEntry } from '../fhir/library';
import { distanceBetween } from '../fhir/package-views';
import type { ResourceStore, StoredResource } from '../fhir/resource-store';
import type { CodeSystemJson, JsonObject } from '../fhir/resources';
import { CodeSystem } from './code-system';
import { hasGrammar } from './grammars';
import { listOf } from './lists';

const FHIR_ITSELF = /^hl7\.fhir\.r\db?\.(core|examples|expansions)$/;

const indexed = new WeakMap<JsonObject, { mayBeComplete: boolean; system: CodeSystem }>();
const packagedSupplements = new WeakMap<DefinitionPackage, readonly PackageEntry[]>();
const packagedNames = new WeakMap<DefinitionPackage, ReadonlySet<string>>();

export function packageOf({ origin, summary }: StoredResource): DefinitionPackage | undefined {
  return origin === 'package' ? (summary as Partial<PackageEntry>).source : undefined;
}

/** `1.2.x` takes any patch. */
export function versionMatches(wanted: string, version: string): boolean {
  const [wantedParts, parts] = [wanted.split('.'), version.split('.')];
  return (
    wantedParts.length === parts.length &&
    wantedParts.every((part, index) => part === parts[index] || /^[xX*]$/.test(part))
  );
}

/** The latest first. Numbers are padded, since a collator would first have to load the locale's data. */
function compareVersions(a: StoredResource, b: StoredResource): number {
  const [first, second] = [a, b].map(({ summary: { version = '' } }) =>
    version.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, '0')),
  );
  return first === second ? 0 : first > second ? -1 : 1;
}

/** Lower is better. `from` is the package whose value set asks. */
function rankOf(
  resource: StoredResource,
  url: string,
  from: DefinitionPackage | undefined,
  library: Library,
): number {
  const source = packageOf(resource);
  if (!source) return 0;
  // The releases of FHIR hold old copies of what HL7's terminology package maintains.
  if (url.startsWith('http://terminology.hl7.org/')) return FHIR_ITSELF.test(source.id) ? 3 : 2;
  if (source === from) return 1;
  if (source.role === 'core' && url.startsWith('http://hl7.org/fhir/')) return 2;
  return from?.role === 'dependency' && distanceBetween(from, source, library) < Infinity ? 3 : 4;
}

/** Undefined where the version that is asked for is not loaded, since another may hold other codes. */
export function findResource(
  store: ResourceStore,
  resourceType: 'CodeSystem' | 'ValueSet',
  url: string,
  version?: string,
  from?: DefinitionPackage,
): StoredResource | undefined {
  const isWanted = ({ origin, summary }: StoredResource): boolean => {
    // The Publisher gives the guide's version to the guide's resources.
    const versions = origin === 'package' ? [summary.version] : [summary.version, store.publication.version];
    return versions.some((own) => own !== undefined && versionMatches(version!, own));
  };
  const all = store.withUrl(url, resourceType);
  const found = version === undefined ? all : all.filter(isWanted);
  if (found.length < 2) return found[0];
  const exact = found.filter(({ summary }) => version !== undefined && summary.version === version);
  return [...(exact.length > 0 ? exact : found)].sort(
    (a, b) =>
      rankOf(a, url, from, store.library) - rankOf(b, url, from, store.library) ||
      (packageOf(a) === packageOf(b) ? compareVersions(a, b) : 0),
  )[0];
}

export function indexedSystem(url: string, json: JsonObject, isWhole = true): CodeSystem {
  // Guides sometimes list a few codes of LOINC or SNOMED CT and call that complete.
  const mayBeComplete = isWhole && !hasGrammar(url);
  let known = indexed.get(json);
  if (known?.mayBeComplete !== mayBeComplete) {
    known = { mayBeComplete, system: new CodeSystem(url, json as unknown as CodeSystemJson, mayBeComplete) };
    indexed.set(json, known);
  }
  return known.system;
}

export function systemOf(resource: StoredResource | undefined): CodeSystem | undefined {
  const json = resource?.json();
  return resource && json && indexedSystem(resource.summary.url ?? '', json, resource.isWhole());
}

/** The guide's and the packages' supplements to a code system. */
export function supplementsOf(store: ResourceStore, url: string): CodeSystem[] {
  const isOfSystem = (supplements: unknown): boolean =>
    typeof supplements === 'string' && withoutVersion(supplements) === url;
  const own = store.allOwn('CodeSystem').filter((resource) => isOfSystem(resource.json()?.supplements));
  const packaged = store.library.packages.flatMap((source) => {
    let entries = packagedSupplements.get(source);
    if (!entries) {
      entries = source.entries('codeSystem').filter(({ supplements }) => supplements !== undefined);
      packagedSupplements.set(source, entries);
    }
    return entries.flatMap((entry) =>
      entry.url && isOfSystem(entry.supplements) ? store.withUrl(entry.url, 'CodeSystem').slice(0, 1) : [],
    );
  });
  return [...new Set([...own, ...packaged])].flatMap((resource) => systemOf(resource) ?? []);
}

function namesIn(namingSystem: JsonObject | undefined): string[] {
  const ids = listOf(namingSystem?.uniqueId as { type?: unknown; value?: unknown }[] | undefined);
  return ids.flatMap(({ type, value }) =>
    typeof value !== 'string' ? [] : type === 'oid' ? `urn:oid:${value}` : value,
  );
}

/** Whether a NamingSystem gives this URI. */
export function isNamedSystem(store: ResourceStore, uri: string): boolean {
  const isInPackage = (source: DefinitionPackage): boolean => {
    let names = packagedNames.get(source);
    if (!names) {
      const entries = source
        .entries('instance')
        .filter(({ resourceType }) => resourceType === 'NamingSystem');
      packagedNames.set(source, (names = new Set(entries.flatMap((entry) => namesIn(entry.readWhole())))));
    }
    return names.has(uri);
  };
  return (
    store.library.packages.some(isInPackage) ||
    store.allOwn('NamingSystem').some((resource) => namesIn(resource.json()).includes(uri))
  );
}
