// Finds the dependencies of a guide's dependencies, which the Publisher loads and SUSHI does not.
import type { IndirectDependency, PackageManifest, PackageName } from '../fhir/library';
import { labelOf, type PackageRequest } from './packages/catalog';

/**
 * The Publisher ignores a dependency on a release of FHIR. Every guide has its own version of the other three, and a
 * large guide's dependencies name a dozen old ones, with thousands of files each.
 */
const ALWAYS_LOADED =
  /^hl7\.(fhir\.core|fhir\.r\d+b?\.\w+|(terminology|fhir\.uv\.(extensions|tools))(\.r\d+b?)?)$/;

export function isAlwaysLoaded(id: string): boolean {
  return ALWAYS_LOADED.test(id);
}

export interface PlannedIndirect extends Omit<IndirectDependency, 'content'> {
  /** As the manifest writes it, perhaps with a version such as `1.2.x`. */
  readonly request: PackageRequest;
}

export interface ManifestSource {
  /** The version that a request means on this machine. */
  resolve(request: PackageRequest): PackageRequest;
  manifestOf(found: PackageRequest): PackageManifest | undefined;
}

/** The nearest first. Each version of a package is listed once, so a circle ends. */
export function planIndirect(declared: readonly PackageName[], source: ManifestSource): PlannedIndirect[] {
  const seen = new Set(declared.map(labelOf));
  const planned: PlannedIndirect[] = [];
  const queue = declared.map(({ id, version }) => ({
    path: [{ id, version }],
    manifest: source.manifestOf({ id, version }),
  }));
  for (const { path, manifest: parent } of queue) {
    for (const request of parent?.dependencies ?? []) {
      if (isAlwaysLoaded(request.id)) continue;
      const found = source.resolve(request);
      if (seen.has(labelOf(found))) continue;
      seen.add(labelOf(found));
      const manifest = source.manifestOf(found);
      planned.push({ ...found, request, path, manifest });
      queue.push({ path: [...path, found], manifest });
    }
  }
  return planned;
}
