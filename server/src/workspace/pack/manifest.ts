// A package's package.json and its indexes, by the FHIR package specification.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { Json, JsonObject } from '../../fhir/resources';
import { loadOrder, type PlannedPackage } from '../config/load-order';
import type { Guide } from '../guide';
import { compareVersions } from '../packages/versions';

const INDEXED = 'resourceType id url version kind type supplements content valueSet derivation'.split(' ');

const objectsIn = (value: Json | undefined): JsonObject[] => entriesOf(value).filter(isObject);

/** The core package first. Like the Publisher, it adds HL7's terminology and extensions, but not its tools. */
export function dependenciesOf({ setup, host }: Guide): PlannedPackage[] {
  const all = loadOrder(setup.configuration)
    .filter(({ id, role }) => role !== 'automatic' || !id.startsWith('hl7.fhir.uv.tools'))
    .map((one) => (one.version === 'latest' ? { ...one, ...host.packages.resolve(one) } : one));
  return [...all.filter(({ role }) => role === 'core'), ...all.filter(({ role }) => role !== 'core')];
}

/** The newest version of a package gets the plain name. Any other needs an alias. */
function dependencyTable(dependencies: readonly PlannedPackage[]): JsonObject {
  return Object.fromEntries(
    dependencies.map(({ id, version }) => {
      const isPlain = !dependencies.some(
        (other) => other.id === id && compareVersions(other.version, version) > 0,
      );
      return [isPlain ? id : `${id}-${version}@npm:${id}`, version];
    }),
  );
}

function maintainersOf(guide: JsonObject): JsonObject[] {
  return objectsIn(guide.contact).flatMap(({ name, telecom }) => {
    const [email, url] = ['email', 'url'].map(
      (kind) => objectsIn(telecom).find(({ system }) => system === kind)?.value,
    );
    return name && (email || url) ? { name, email, url } : [];
  });
}

export function manifestOf(
  guide: JsonObject,
  canonical: string,
  dependencies: readonly PlannedPackage[],
): JsonObject {
  const maintainers = maintainersOf(guide);
  const [place, otherPlace] = objectsIn(guide.jurisdiction).flatMap(({ coding }) => objectsIn(coding));
  return {
    name: guide.packageId,
    version: guide.version,
    'tools-version': 3,
    type: 'IG',
    date:
      typeof guide.date === 'string'
        ? guide.date.replace(/\D/g, '').slice(0, 14).padEnd(8, '01').padEnd(14, '0')
        : undefined,
    license: guide.license,
    canonical,
    url: canonical,
    title: guide.title,
    description: guide.description ?? guide.title ?? guide.name,
    fhirVersions: entriesOf(guide.fhirVersion),
    dependencies: dependencyTable(dependencies),
    author: guide.publisher,
    maintainers: maintainers.length > 0 ? maintainers : undefined,
    directories: { lib: 'package', example: 'example' },
    jurisdiction: place && !otherPlace ? `${String(place.system)}#${String(place.code)}` : undefined,
  };
}

/** The `.index.json` of a folder with these resources, by their file names. */
export function indexOf(resources: ReadonlyMap<string, JsonObject>): JsonObject {
  const files = [...resources].map(([filename, json]) => ({
    filename,
    ...Object.fromEntries(
      INDEXED.flatMap((key) => (typeof json[key] === 'string' ? [[key, json[key]]] : [])),
    ),
  }));
  return { 'index-version': 2, files };
}
