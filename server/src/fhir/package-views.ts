// SUSHI loads a guide's declared dependencies. The Publisher also loads their own dependencies, at any depth.
import { withoutVersion } from './canonicals';
import type { DefinitionPackage, IndirectDependency, Library, PackageName } from './library';

const CORE_URL = /^http:\/\/(hl7\.org\/fhir\/[A-Z]|terminology\.hl7\.org\/)/;
const views = new WeakMap<Library, Library>();

/** The library with its loaded indirect dependencies among its packages, after the declared ones. */
export function publisherView(library: Library): Library {
  const indirect = library.indirect?.flatMap(({ content }) => content ?? []) ?? [];
  if (indirect.length === 0) return library;
  let view = views.get(library);
  if (!view) views.set(library, (view = { ...library, packages: [...library.packages, ...indirect] }));
  return view;
}

/** The guide's own JSON and XML resources, as the Publisher sees them. */
export function predefinedSources({ packages, publisherOnly }: Library): DefinitionPackage[] {
  return [...packages.filter(({ role }) => role === 'predefined'), ...(publisherOnly ? [publisherOnly] : [])];
}

function isUnder(url: string, canonical: string | undefined): boolean {
  return canonical !== undefined && url.startsWith(`${canonical}/`);
}

/** Whether an indirect dependency that is not loaded might define this URL. */
export function mayBeInMissingIndirect({ packages, indirect = [] }: Library, url: string): boolean {
  const missing = indirect.filter(({ content }) => !content);
  if (missing.length === 0 || CORE_URL.test(url)) return false;
  // A URL below a loaded package's canonical is that package's to define, unless another version of it is missing.
  const owners = packages.filter(({ manifest }) => isUnder(url, manifest?.canonical));
  return owners.length === 0 || missing.some(({ id }) => owners.some((owner) => owner.id === id));
}

/** The indirect dependency that defines a URL, id or name. One with no index yet is known by its canonical. */
export function indirectDependencyWith(
  { indirect = [] }: Library,
  key: string,
): IndirectDependency | undefined {
  const bare = withoutVersion(key);
  return indirect.find(({ content, manifest }) =>
    content ? content.find(bare).length > 0 : isUnder(bare, manifest?.canonical),
  );
}

/** A package, then its loaded dependencies at any depth, the nearest first. */
function closureOf(from: DefinitionPackage, { packages }: Library): DefinitionPackage[] {
  const loaded = ({ id, version }: PackageName): DefinitionPackage | undefined => {
    const versions = packages.filter((each) => each.id === id && each.role === 'dependency');
    const prefix = version.endsWith('.x') ? version.slice(0, -1) : undefined;
    return (
      versions.find((each) => (prefix ? each.version.startsWith(prefix) : each.version === version)) ??
      versions[0]
    );
  };
  const reached = new Set([from]);
  for (const { manifest } of reached)
    for (const next of manifest?.dependencies.flatMap((name) => loaded(name) ?? []) ?? []) reached.add(next);
  return [...reached];
}

const closures = new WeakMap<Library, Map<DefinitionPackage, readonly DefinitionPackage[]>>();

/** How many packages come before `source` when `from` looks for a definition. Infinity where it does not depend on it. */
export function distanceBetween(
  from: DefinitionPackage,
  source: DefinitionPackage,
  library: Library,
): number {
  let known = closures.get(library);
  if (!known) closures.set(library, (known = new Map()));
  let closure = known.get(from);
  if (!closure) known.set(from, (closure = closureOf(from, library)));
  const distance = closure.indexOf(source);
  return distance < 0 ? Infinity : distance;
}

/** Orders definitions of one URL as the package `from` means them. The guide's own, which have no package, stay first. */
export function sortedFor<Definition>(
  from: DefinitionPackage,
  library: Library,
  definitions: readonly Definition[],
  packageOf: (definition: Definition) => DefinitionPackage | undefined,
): readonly Definition[] {
  if (definitions.length < 2 || from.role !== 'dependency') return definitions;
  const rank = (definition: Definition): number => {
    const source = packageOf(definition);
    if (!source || source.role === 'predefined') return -1;
    return Math.min(distanceBetween(from, source, library), library.packages.length);
  };
  return [...definitions].sort((a, b) => rank(a) - rank(b));
}
