// SUSHI loads only the packages that a guide declares, so it fails where a rule needs a dependency's own dependency.
import { CORE_STRUCTURES, withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import type { DefinitionPackage, IndirectDependency } from '../../fhir/library';
import { indirectDependencyWith } from '../../fhir/package-views';
import { chainOf } from '../../fhir/relatives';
import type { JsonObject } from '../../fhir/resources';
import { likelyPackageOf } from '../../fhir/well-known-guides';
import type { Repair } from '../../source/reporter';
import { nameOf, type Definition, type Lineage } from './definitions';
import type { Queries } from './queries';

/** What to add to an error. Both are empty where no package is to blame. */
export interface PackageAdvice {
  readonly advice: string;
  readonly repairs: readonly Repair[];
}

const NO_ADVICE: PackageAdvice = { advice: '', repairs: [] };

export function addDependency(id: string): Repair {
  return { title: `Add ${id} to the dependencies`, edits: [], dependency: id };
}

/** A package's ImplementationGuide gives the canonical of each of its dependencies, cached or not. */
function namedInGuideOf(source: DefinitionPackage, url: string): unknown {
  return source
    .entries('instance')
    .filter(({ resourceType }) => resourceType === 'ImplementationGuide')
    .flatMap((guide) => guide.readWhole()?.dependsOn ?? [])
    .map((entry) => (entry ?? {}) as JsonObject)
    .find(({ uri }) => typeof uri === 'string' && url.startsWith(`${uri.split('/ImplementationGuide/')[0]}/`))
    ?.packageId;
}

/** The indirect dependency that defines a name or URL, or would if it were in the package cache. */
export function indirectSourceOf(
  { library }: Pick<Queries, 'library'>,
  text: string,
): IndirectDependency | undefined {
  const found = indirectDependencyWith(library, text);
  if (found) return found;
  const bare = withoutVersion(text);
  return library.indirect?.find(({ id, content, path }) => {
    if (content) return false;
    const user = library.packages.find((source) => source.id === path.at(-1)?.id);
    return id === likelyPackageOf(bare) || (user !== undefined && id === namedInGuideOf(user, bare));
  });
}

/** `subject` starts the sentence, as in "It is". */
export function adviceToDeclare(model: Queries, text: string, subject: string): PackageAdvice {
  const source = indirectSourceOf(model, text);
  if (!source) return NO_ADVICE;
  const declared = model.library.packages.find(({ id }) => id === source.id);
  const where = ` ${subject} defined in ${source.id}#${source.version}, a dependency of ${source.path.at(-1)?.id}.`;
  if (declared) {
    const alias = `v${source.version.replace(/[^a-z\d]/gi, '').toLowerCase()}@npm:${source.id}: ${source.version}`;
    const advice = `${where} SUSHI loads only version ${declared.version}, which this guide declares. To load both, add "${alias}" to the dependencies.`;
    return { advice, repairs: [] };
  }
  return {
    advice: `${where} SUSHI loads only the guide's own dependencies, so add ${source.id} to them.`,
    repairs: [addDependency(source.id)],
  };
}

/** The URL of the parent that SUSHI cannot find for a package's profile. Undefined where a download may bring it. */
export function unloadedParentOf(model: Queries, { line, end }: Lineage): string | undefined {
  const url = line.at(-1)?.baseDefinition;
  if (end !== 'unloaded' || url === undefined || model.library.missing.length > 0) return undefined;
  // SUSHI may have a newer extensions pack. The guide's own definition has its own error.
  return [CORE_STRUCTURES, `${model.settings.canonical}/`].some((base) => url.startsWith(base))
    ? undefined
    : url;
}

/** For a profile that SUSHI cannot trace back to its resource type. */
export function adviceOnAncestor(model: Queries, definition: Definition): PackageAdvice {
  const lineage = model.definitions.lineage(definition);
  const url = unloadedParentOf(model, lineage);
  if (url === undefined) return NO_ADVICE;
  const subject = `The parent of ${nameOf(lineage.line.at(-1)!)}, ${url}, is`;
  const known = adviceToDeclare(model, url, subject);
  if (known.advice) return known;
  const id = likelyPackageOf(withoutVersion(url));
  const isLoaded = model.library.packages.some((source) => source.id === id);
  return id && !isLoaded
    ? { advice: ` ${subject} in ${id}. Add that to the dependencies.`, repairs: [addDependency(id)] }
    : { advice: ` ${subject} in none of the dependencies. Add the package that defines it.`, repairs: [] };
}

/** Whether SUSHI cannot find this profile, and so goes on with the plain type. */
export function isOnlyIndirect(model: Queries, url: string): boolean {
  return (
    model.library.missing.length === 0 &&
    !model.definitions.type(url) &&
    indirectSourceOf(model, url) !== undefined
  );
}

/** For a fault at or below an element whose profile SUSHI cannot find. */
export function adviceOnProfile(model: Queries, element: Element): PackageAdvice {
  for (const link of chainOf(element)) {
    const [url, other] = link.onlyType?.profiles ?? [];
    if (url !== undefined && other === undefined && isOnlyIndirect(model, url))
      return adviceToDeclare(model, url, `The profile ${url} is`);
  }
  return NO_ADVICE;
}
