// Puts together the definitions that a project sees, from its resources, the package cache and the built-in data.
import { crossVersionPackage } from '../fhir/canonicals';
import type { DefinitionPackage, IndirectDependency, Library, Release } from '../fhir/library';
import {
  DEFAULT_CONFIGURATION,
  FILE_START,
  type ConfigProblem,
  type Configuration,
} from '../guide/config/configuration';
import { planIndirect, type PlannedIndirect } from './indirect-packages';
import { indirectProblems, type DeclaredPackage } from './indirect-problems';
import type { BuiltInPackages } from './packages/built-in';
import { isValidRequest } from './packages/cache';
import { damageOfTwin } from './packages/cached-twin';
import { CORE_PACKAGES, isBuiltIn, labelOf, type PackageRequest } from './packages/catalog';
import type { PackageContent } from './packages/indexed-package';
import { loadOrder, type PlannedPackage } from './config/load-order';
import { damagedProblem, legacyProblem, missingProblem, noSnapshotsProblem } from './config/package-problems';
import type { PackageStore } from './packages/store';
import { isFloating } from './packages/versions';
import type { Predefined } from './predefined/load';

export type { PackageRequest };

export interface PackageState extends PackageRequest {
  readonly state: 'built-in' | 'loaded' | 'missing' | 'damaged';
}

export interface LibraryOptions {
  readonly store: PackageStore;
  /** Count packages that have no index yet as missing, with no warning. `indexPackages` then indexes them. */
  readonly skipUnindexed?: boolean;
  /** Leave out the dependencies' own dependencies that have no index yet. Only validation needs them. */
  readonly skipIndirect?: boolean;
  /** As `skipUnindexed`, which it defaults to, for the dependencies' own dependencies. */
  readonly skipUnindexedIndirect?: boolean;
  /** The releases, such as `r5`, whose cross-version package is used though it is not declared. True also downloads it. */
  readonly crossVersionSources?: ReadonlyMap<string, boolean>;
  /** The other releases whose definitions the guide cannot be read without. */
  readonly otherReleases?: ReadonlySet<Release>;
  readonly onUnfetched?: (release: Release) => void;
  /** From `downloadPackages`, so that a warning can give the cause. */
  readonly failures?: readonly (PackageRequest & { readonly message: string })[];
}

export interface LoadedLibrary {
  readonly library: Library;
  readonly problems: ConfigProblem[];
  /** The one that wins first. */
  readonly packages: PackageState[];
  /** What to download. */
  readonly wanted: PackageRequest[];
  /** What else to download: indirect dependencies, and cross-version packages that are not declared. */
  readonly wantedLater: PackageRequest[];
  /** Declared as `latest`, `1.2.x` or `current`, and cached: a download might bring a newer one. */
  readonly refreshable: PackageRequest[];
  /** The packages that SUSHI adds by itself, at their latest versions. */
  readonly automatic: PackageRequest[];
  /** Whether `skipUnindexed` left a package out. */
  readonly unindexed: boolean;
  readonly unindexedIndirect: boolean;
  /** The host has yet to fetch built-in definitions that the project needs. */
  readonly unfetched: boolean;
}

interface Outcome {
  readonly planned: PlannedPackage;
  readonly found: PackageRequest;
  readonly state: PackageState['state'] | 'unindexed';
  readonly content?: PackageContent;
  readonly problem?: ConfigProblem;
}

export function loadLibrary(
  configuration: Configuration,
  predefined: Predefined | undefined,
  options: LibraryOptions,
): LoadedLibrary {
  const { release, dependencies } = configuration;
  const outcomes = loadOrder(configuration).map((planned) => open(planned, options));
  const packages = inPrecedence(outcomes, release, options.store.builtIn);
  const skipUnindexed = options.skipIndirect || (options.skipUnindexedIndirect ?? options.skipUnindexed);
  const indirect = indirectPlan(configuration, options.store).map((planned) => ({
    planned,
    outcome: open({ ...planned.request, role: 'dependency' }, { ...options, skipUnindexed }),
  }));
  const undeclared = undeclaredPlan(configuration, options).map((planned) => open(planned, options));
  const needed = options.skipIndirect ? [] : indirect.map(({ outcome }) => outcome);
  const later = [...undeclared.filter(({ planned }) => isToDownload(planned, release, options)), ...needed];
  const states = indirect.map(({ planned, outcome }) => ({ ...planned, fault: faultOf(outcome, options) }));
  if (predefined?.content) packages.unshift(predefined.content.as('predefined'));

  const missing = new Set([
    ...outcomes.filter((outcome) => !isWhole(outcome)).map(({ found }) => found.id),
    ...dependencies.filter(({ version }) => version === undefined).map(({ id }) => id),
  ]);
  const requests = (keep: (outcome: Outcome) => boolean, among = outcomes): PackageRequest[] =>
    uniqueByLabel(among.filter(keep).map(({ planned: { id, version } }) => ({ id, version }))).filter(
      isValidRequest,
    );
  return {
    library: {
      ...libraryOf(release, packages, [...missing], options.store.builtIn, options.onUnfetched),
      indirect: indirect.map(({ planned: { id, version, path, manifest }, outcome }): IndirectDependency => ({
        ...{ id, version, path, manifest },
        content: outcome.content?.as('dependency'),
      })),
      publisherOnly: predefined?.publisherOnly?.as('predefined'),
      undeclared: undeclared.flatMap(({ content }) => content?.as('dependency') ?? []),
    },
    problems: [
      ...outcomes.flatMap((outcome) => problemOf(outcome) ?? []),
      ...indirectProblems(configuration.core, outcomes.flatMap(declaredPackageOf), states),
      ...(predefined?.problems ?? []),
    ],
    packages: uniqueByLabel(
      outcomes.map(({ found, state }): PackageState => ({
        ...found,
        state: state === 'unindexed' ? 'missing' : state,
      })),
    ).reverse(),
    wanted: requests(({ state }) => state === 'missing'),
    wantedLater: requests(({ state }) => state === 'missing', later),
    refreshable: requests(
      (outcome) =>
        isWhole(outcome) && outcome.planned.role !== 'automatic' && isFloating(outcome.planned.version),
    ),
    automatic: requests(({ planned }) => planned.role === 'automatic'),
    unindexed: [...outcomes, ...undeclared].some(({ state }) => state === 'unindexed'),
    unindexedIndirect: needed.some(({ state }) => state === 'unindexed'),
    unfetched: !builtInNeeds(release, options).every((each) => options.store.builtIn.isLoaded(each)),
  };
}

/** What a project with no dependencies sees on a machine with no package cache. */
export function builtInLibrary(release: Release, builtIn: BuiltInPackages): Library {
  const plan = loadOrder({
    ...DEFAULT_CONFIGURATION,
    release,
    core: { ...CORE_PACKAGES[release], ...FILE_START },
  });
  return libraryOf(
    release,
    inPrecedence(
      plan.map((planned) => ({ planned })),
      release,
      builtIn,
    ),
    [],
    builtIn,
  );
}

/** Indexes the project's packages that have no index yet, and lets other events in meanwhile. */
export async function indexPackages(configuration: Configuration, options: LibraryOptions): Promise<void> {
  const { store, skipIndirect } = options;
  await Promise.all(builtInNeeds(configuration.release, options).map((each) => store.builtIn.load(each)));
  const indirect = skipIndirect ? [] : indirectPlan(configuration, store);
  for (const planned of [...loadOrder(configuration), ...undeclaredPlan(configuration, options), ...indirect])
    await store.open(store.resolve(planned));
}

/** A package of each file of built-in data that is needed, even where newer copies replace the automatic packages. */
function builtInNeeds(
  release: Release,
  { otherReleases = new Set() }: LibraryOptions,
): Pick<PackageRequest, 'id'>[] {
  const automatic = { id: `hl7.fhir.uv.tools.${release === 'r5' ? 'r5' : 'r4'}` };
  return [automatic, ...[release, ...otherReleases].map((each) => CORE_PACKAGES[each])];
}

function indirectPlan(configuration: Configuration, store: PackageStore): PlannedIndirect[] {
  const resolve = (request: PackageRequest): PackageRequest => store.resolve(request);
  const declared = loadOrder(configuration).filter(({ role }) => role === 'dependency');
  return planIndirect(declared.reverse().map(resolve), {
    resolve,
    manifestOf: (found) => (isBuiltIn(found) ? undefined : store.cache.manifestOf(found)),
  });
}

function undeclaredPlan(configuration: Configuration, options: LibraryOptions): PlannedPackage[] {
  const declared = new Set(loadOrder(configuration).map(({ id }) => id));
  return [...(options.crossVersionSources?.keys() ?? [])]
    .filter((source) => source !== configuration.release)
    .map((source) => crossVersionPackage(source, configuration.release))
    .filter((id) => !declared.has(id))
    .map((id) => ({ id, version: 'latest', role: 'dependency' }));
}

function isToDownload({ id }: PackageRequest, release: Release, options: LibraryOptions): boolean {
  const sources = [...(options.crossVersionSources ?? [])];
  return sources.some(([source, downloads]) => downloads && id === crossVersionPackage(source, release));
}

function declaredPackageOf({ planned: { span, role }, found, content }: Outcome): DeclaredPackage[] {
  return span && role === 'dependency' ? [{ ...found, span, manifest: content?.details?.manifest }] : [];
}

/** Why an indirect dependency is not loaded. */
function faultOf(
  { planned, state }: Outcome,
  { failures, skipIndirect }: LibraryOptions,
): string | undefined {
  if (skipIndirect) return undefined;
  if (state === 'damaged') return 'Damaged in the package cache';
  if (state !== 'missing') return undefined;
  const hasFailed = failures?.some((each) => labelOf(each) === labelOf(planned));
  return hasFailed ? 'Could not be downloaded' : 'Not in the package cache';
}

function open(planned: PlannedPackage, { store, skipUnindexed, failures }: LibraryOptions): Outcome {
  const { cache } = store;
  const found = store.resolve(planned);
  const opened = skipUnindexed ? store.find(found) : store.openAtOnce(found);
  if (opened === 'unopened') return { planned, found, state: 'unindexed' };
  if (!opened) {
    const failure = failures?.find((each) => labelOf(each) === labelOf(planned));
    return { planned, found, state: 'missing', problem: missingProblem(planned, failure?.message) };
  }
  const { content, damage, lacksSnapshots } = opened;
  if (isBuiltIn(found)) {
    // What `latest` means to SUSHI is the registry's to say.
    const twinDamage =
      planned.role === 'automatic' ? undefined : damageOfTwin(found, planned.role === 'core', cache);
    const problem = twinDamage
      ? damagedProblem(planned, found, `${twinDamage}, so SUSHI will fail`, cache)
      : undefined;
    return { planned, found, state: 'built-in', content, problem };
  }
  const state = content ? 'loaded' : 'damaged';
  if (damage)
    return { planned, found, state, content, problem: damagedProblem(planned, found, damage, cache) };
  return {
    planned,
    found,
    state,
    content,
    problem: lacksSnapshots ? noSnapshotsProblem(planned, found) : undefined,
  };
}

function isWhole({ state }: Outcome): boolean {
  return state === 'built-in' || state === 'loaded';
}

function problemOf({ planned, found, problem }: Outcome): ConfigProblem | undefined {
  return planned.legacy ? legacyProblem(planned.legacy, found, problem) : problem;
}

/** A package that is asked for twice keeps the place where it was first loaded. */
function inPrecedence(
  outcomes: readonly Pick<Outcome, 'planned' | 'content'>[],
  release: Release,
  builtIn: BuiltInPackages,
): DefinitionPackage[] {
  const loaded = outcomes.flatMap(
    ({ planned: { role, standIn }, content }) =>
      (content ?? (standIn && builtIn.find(standIn)))?.as(role) ?? [],
  );
  return [...new Set(release === 'r5' ? loaded : [builtIn.lentTypes().as('lent'), ...loaded])].reverse();
}

function uniqueByLabel<Request extends PackageRequest>(requests: readonly Request[]): Request[] {
  return [...new Map(requests.map((each) => [labelOf(each), each])).values()];
}

function libraryOf(
  release: Release,
  packages: DefinitionPackage[],
  missing: string[],
  builtIn: BuiltInPackages,
  onUnfetched?: (release: Release) => void,
): Library {
  const ownCore = packages.find(({ role }) => role === 'core');
  return {
    release,
    packages,
    missing,
    mayHaveElement: (type, name) => builtIn.mayHaveElement(type, name),
    core(wanted) {
      if (wanted === release && ownCore) return ownCore;
      if (!builtIn.isLoaded(CORE_PACKAGES[wanted])) onUnfetched?.(wanted);
      return builtIn.core(wanted).as('core');
    },
  };
}
