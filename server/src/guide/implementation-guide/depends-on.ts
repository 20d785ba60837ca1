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

/** The built-in packages hold neither a package.json nor an ImplementationGuide. */
function builtInUri(id: string): string | undefined {
  if (id === 'hl7.fhir.r5.core') return 'http://hl7.org/fhir/ImplementationGuide/fhir';
  if (/^hl7\.fhir\.r4b?\.(core|examples)$/.test(id)) return 'http://hl7.org/fhir';
  const [, family, name] = /^(hl7\.terminology|hl7\.fhir\.uv\.(extensions|tools))\.r\d$/.exec(id) ?? [];
  const canonical = name ? `http://hl7.org/fhir/${name}` : 'http://terminology.hl7.org';
  return family && `${canonical}/ImplementationGuide/${family}`;
}

function loadedPackage({ packages }: Library, id: string, version: string): DefinitionPackage | undefined {
  const named = packages.filter((each) => each.id === id && each.role !== 'lent');
  if (/^(latest|dev|current)/.test(version)) return named[0];
  const start = version.endsWith('.x') ? version.slice(0, -1) : undefined;
  return named.find((each) => (start ? each.version.startsWith(start) : each.version === version));
}

/** A package made for several releases, such as `a.b.r4`, may call itself `a.b.4.0.1` in its resource. */
function isEditionOf(id: string, stated: Json | undefined): boolean {
  const [, family, version] = /^(.*?)\.(\d+\.\d+\.\d+.*)$/.exec(String(stated)) ?? [];
  return family !== undefined && id === `${family}.${releaseOfVersion(version)}`;
}

function uriOf(id: string, version: string, loaded: DefinitionPackage | undefined): string {
  const unknown = `http://fhir.org/packages/${id}/ImplementationGuide/${id}`;
  if (!loaded) return unknown;
  const guides = loaded
    .entries('instance')
    .filter(
      (entry) =>
        entry.resourceType === 'ImplementationGuide' &&
        (entry.version === loaded.version || /^(dev|current)$/.test(version)),
    );
  // Reading a large guide's resource takes long, and its id mostly tells.
  const own = guides.find((entry) => entry.id === id || entry.readWhole()?.packageId === id);
  // SUSHI learns what `1.2.x` stands for only from a resource with the very name of the package.
  if (own || version.endsWith('.x')) return own?.url ?? unknown;
  const shared = guides.find((entry) => isEditionOf(id, entry.readWhole()?.packageId));
  return shared?.url ?? loaded.manifest?.canonical ?? builtInUri(id) ?? unknown;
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
  entry.uri = stated ?? uriOf(packageIdOf(name), version, loaded);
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
