// `ImplementationGuide.dependsOn`, from `dependencies` and the packages that are loaded.
import { isObject } from '../../fhir/assigned-values';
import { crossVersionPackage } from '../../fhir/canonicals';
import type { DefinitionPackage, Library } from '../../fhir/library';
import type { Json, JsonObject } from '../../fhir/resources';
import { objectOf, textOf } from '../config/data-types';
import { packageIdOf } from '../config/dependencies';
import { releaseOfVersion } from '../config/fhir-version';
import { r5Extension, withMore } from './header';

const OLD_CROSS_VERSION = /^hl7\.fhir\.extensions\.(r\d+b?)$/;
/** The built-in copies of these packages hold neither a package.json nor an ImplementationGuide. */
const BUILT_IN_CANONICALS: Partial<Record<string, string>> = {
  'hl7.fhir.uv.extensions': 'http://hl7.org/fhir/extensions',
  'hl7.fhir.uv.tools': 'http://hl7.org/fhir/tools',
  'hl7.terminology': 'http://terminology.hl7.org',
};

function loadedPackage({ packages }: Library, id: string, version: string): DefinitionPackage | undefined {
  const named = packages.filter((each) => each.id === id && each.role !== 'lent');
  if (/^(latest|dev|current)/.test(version)) return named[0];
  const start = version.endsWith('.x') ? version.slice(0, -1) : undefined;
  return named.find((each) => (start ? each.version.startsWith(start) : each.version === version));
}

/** A package made for several releases, such as `a.b.r4`, may call itself `a.b.4.0.1` in its resource. */
function isNameOf(id: string, stated: Json | undefined): boolean {
  const [, family, version] = /^(.*?)\.(\d+\.\d+\.\d+.*)$/.exec(String(stated)) ?? [];
  return stated === id || (family !== undefined && id === `${family}.${releaseOfVersion(version)}`);
}

function uriOf(id: string, loaded: DefinitionPackage | undefined): string {
  const guide = loaded?.entries('instance').find(
    (entry) =>
      entry.resourceType === 'ImplementationGuide' &&
      (entry.version === loaded.version || /^(dev|current)$/.test(loaded.version)) &&
      // Reading a large guide's resource takes long, and its id mostly tells.
      (entry.id === id || isNameOf(id, entry.readWhole()?.packageId)),
  );
  const family = id.replace(/\.r\d$/, '');
  const builtIn = loaded && !loaded.manifest ? BUILT_IN_CANONICALS[family] : undefined;
  return (
    guide?.url ??
    loaded?.manifest?.canonical ??
    (builtIn && `${builtIn}/ImplementationGuide/${family}`) ??
    (loaded && /^hl7\.fhir\.r\db?\.(core|examples)$/.test(id) ? 'http://hl7.org/fhir' : undefined) ??
    `http://fhir.org/packages/${id}/ImplementationGuide/${id}`
  );
}

function elementId(name: string): string {
  const packageId = packageIdOf(name);
  const alias = name === packageId ? '' : `_${name.slice(0, name.indexOf('@'))}`;
  return `${/^[a-z]/.test(packageId) ? '' : 'id_'}${packageId}${alias}`.replace(/[.-]/g, '_');
}

function dependencyOf(key: string, value: Json | undefined, library: Library, isR4: boolean): JsonObject[] {
  const {
    id,
    uri,
    version: written,
    reason,
    extension,
  } = isObject(value) ? value : ({ version: value } as JsonObject);
  let [name, version, stated] = [key.toLowerCase(), textOf(written), uri];
  if (version === undefined) return [];
  const source = OLD_CROSS_VERSION.exec(name)?.[1];
  if (source) {
    name = crossVersionPackage(source, (releaseOfVersion(version) ?? library.release) as Library['release']);
    [version, stated] = ['latest', `http://hl7.org/fhir/uv/xver/ImplementationGuide/${name}`];
  }
  const loaded = loadedPackage(library, packageIdOf(name), version);
  // What the author states keeps its place, and what is worked out follows it.
  const entry: JsonObject = Object.fromEntries(
    Object.entries({
      ...{ id, packageId: name, uri },
      ...{ version: version === 'latest' ? (loaded?.version ?? version) : version, extension },
    }).filter(([, each]) => each !== undefined),
  );
  entry.uri = stated ?? uriOf(packageIdOf(name), loaded);
  entry.id ??= elementId(name);
  if (!reason || source) return [entry];
  const asExtension = { url: r5Extension('dependsOn.reason'), valueMarkdown: reason };
  return [isR4 ? { ...entry, extension: withMore(extension, [asExtension]) } : { ...entry, reason }];
}

export function dependsOn(config: JsonObject, library: Library, isR4: boolean): JsonObject[] | undefined {
  const declared = Object.entries(objectOf(config.dependencies));
  if (declared.length === 0) return undefined;
  return declared.flatMap(([key, value]) => dependencyOf(key, value, library, isR4));
}
