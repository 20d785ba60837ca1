import { deepEqual } from 'fast-equals';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic, Range, TextEdit } from 'vscode-languageserver-types';
import type { Library, Release } from '../fhir/library';
import type { Changes, Fix } from './changes';
import {
  type ConfigEdit,
  type ConfigProblem,
  type Configuration,
  DEFAULT_CONFIGURATION,
  parseConfiguration,
  type ParsedConfiguration,
} from '../guide/config';
import type { Span } from '../guide/config/configuration';
import { addDependency, addParameter } from '../guide/config/edit';
import { workspaceDiagnostic } from './files/source-file';
import { TrackedFile } from './files/tracked-file';
import { guideResourcesOf } from './guide-resource';
import { parseGuideResource } from './guide-resource-configuration';
import type { Host } from './host';
import { configurationIn, isConfiguration } from './layout';
import {
  indexPackages,
  type LibraryOptions,
  type LoadedLibrary,
  loadLibrary,
  type PackageRequest,
  type PackageState,
} from './library';
import { stampOf } from './packages/cached-package';
import { CORE_PACKAGES, labelOf } from './packages/catalog';
import { predefinedFolders } from './predefined/folders';
import { PredefinedScanner } from './predefined/load';

export interface SetupOptions {
  readonly host: Host;
  readonly onFault: (error: unknown, where: string) => void;
  /** For a fault that costs only one resource's findings. The default is `onFault`. */
  readonly onValidationFault?: (error: unknown, where: string) => void;
  /** With this, packages are indexed in the background. Without it, loading waits for them. */
  readonly onIndexed?: () => void;
  /** Nothing will be validated, so the dependencies' own dependencies are neither downloaded nor indexed. */
  readonly skipIndirect?: boolean;
}

/** Packages are indexed in two stages, so that the FSH check does not wait for those that only validation needs. */
type Stage = 'declared' | 'indirect';

export type Failure = NonNullable<LibraryOptions['failures']>[number];

/** A guide's configuration, and the definitions that it asks for. */
export class Setup {
  /** The last good one, or else what could be read of a broken one. */
  configuration: Configuration = DEFAULT_CONFIGURATION;
  /** Resolves when the packages that the FSH check needs are indexed and loaded. */
  indexingDeclared?: Promise<void>;
  /** The host is still fetching built-in definitions, so what is checked now may be wrong. */
  awaitsDefinitions = false;
  resourceFolders: readonly string[] = [];
  file?: TrackedFile;
  readonly scanner?: PredefinedScanner;
  /** Some name has resolved to nothing, so the loaded automatic packages may be too old. */
  hasLackedName = false;
  private lastGood?: Configuration;
  private isBroken = false;
  private ownProblems: readonly ConfigProblem[] = [];
  private loaded!: LoadedLibrary;
  private indexingIndirect?: Promise<void>;
  private loadCount = 0;
  private localBuildStamps = '';
  private readonly crossVersionSources = new Map<string, boolean>();
  private readonly otherReleases = new Set<Release>();
  private readonly releaseFetches = new Map<Release, Promise<void>>();
  private readonly failures = new Map<string, Failure>();

  /** `onChange` says whether the FSH must be checked again. It is not called for the first load. */
  constructor(
    private readonly root: string | undefined,
    private readonly options: SetupOptions,
    private readonly onChange: (affectsFsh: boolean) => void,
  ) {
    const { files, packages } = options.host;
    this.scanner = root === undefined ? undefined : new PredefinedScanner(files, root, packages.builtIn);
    const file = root === undefined ? undefined : configurationIn(files, root);
    this.file = file === undefined ? undefined : new TrackedFile(files, file);
    this.parse();
    this.load();
  }

  get uri(): string | undefined {
    return this.file?.uri;
  }

  /** The guide has no sushi-config. Its resource is read, and never edited. */
  get isFromGuideResource(): boolean {
    return this.uri !== undefined && !isConfiguration(this.uri);
  }

  /** Resolves when all packages are indexed and loaded, also those that only validation needs. */
  get indexing(): Promise<void> | undefined {
    return (this.indexingDeclared ?? this.indexingIndirect)?.then(() => this.indexing);
  }

  get library(): Library {
    return this.loaded.library;
  }

  get packages(): readonly PackageState[] {
    return this.loaded.packages;
  }

  /** Whether some state of the configuration was good enough to go by. */
  get isConfigured(): boolean {
    return this.lastGood !== undefined;
  }

  get lacksPackages(): boolean {
    return this.packages.some(({ state }) => state === 'missing' || state === 'damaged');
  }

  /** The packages that it uses as `dev`, whether or not they are there. `pack --install` replaces them. */
  get localBuilds(): PackageRequest[] {
    return [...this.configuration.dependencies, ...(this.loaded?.library.indirect ?? [])]
      .filter(({ version }) => version === 'dev')
      .map(({ id }) => ({ id, version: 'dev' }));
  }

  /** One of them has changed since the last load. */
  get hasNewLocalBuild(): boolean {
    return this.stampLocalBuilds() !== this.localBuildStamps;
  }

  /** Why a package that is still missing could not be downloaded. */
  get downloadFailure(): string | undefined {
    return this.loaded.wanted.map((each) => this.failures.get(labelOf(each))).find(Boolean)?.message;
  }

  /** The packages that are missing, and those of which a newer version may exist. */
  get downloadable(): PackageRequest[] {
    const { wanted, refreshable, automatic } = this.loaded;
    return this.lastGood ? [...wanted, ...refreshable, ...(this.hasLackedName ? automatic : [])] : [];
  }

  /** Missing packages that the FSH can be checked without. */
  get downloadableLater(): PackageRequest[] {
    return this.lastGood ? this.loaded.wantedLater : [];
  }

  /** Uses the cached cross-version packages of these releases though they are not declared, and perhaps downloads them. */
  wantCrossVersion(sources: readonly string[], downloads: boolean): void {
    const known = this.crossVersionSources;
    const added = sources.filter((source) => !known.has(source) || (downloads && !known.get(source)));
    for (const source of added) known.set(source, downloads);
    if (added.length > 0) this.update();
  }

  /**
   * Has the definitions of another release fetched, on a host that does not have them all.
   * They only improve suggestions, so the guide is checked meanwhile, and again when they have come.
   */
  async wantRelease(release: Release): Promise<void> {
    const { host, onIndexed } = this.options;
    if (host.packages.builtIn.isLoaded(CORE_PACKAGES[release])) return;
    if (!this.releaseFetches.has(release)) {
      const fetched = host.packages.builtIn.load(CORE_PACKAGES[release]).then(() => {
        this.load();
        this.onChange(true);
        onIndexed?.();
      });
      this.releaseFetches.set(release, fetched);
    }
    return this.releaseFetches.get(release);
  }

  /** Reads the configuration and the predefined resources again, and looks for the packages. */
  reload(): void {
    this.update(() => this.parse());
  }

  lookForMissingPackages(): void {
    if (this.lacksPackages || this.loaded.wantedLater.length > 0) this.update();
  }

  downloadEnded(tried: readonly PackageRequest[], failures: readonly Failure[]): void {
    for (const request of tried) this.failures.delete(labelOf(request));
    for (const failure of failures) this.failures.set(labelOf(failure), failure);
    this.update();
  }

  diagnostics(): Diagnostic[] {
    return [...(this.file?.problems ?? []), ...this.problems().map((problem) => this.diagnosticOf(problem))];
  }

  fixes(): Fix[] {
    if (this.isFromGuideResource) return [];
    return this.problems().flatMap((problem) =>
      problem.fixes.map(({ title, edits }) => ({
        title,
        diagnostic: this.diagnosticOf(problem),
        changes: this.changesOf(edits),
        certain: problem.fixes.length === 1,
      })),
    );
  }

  /** The edit that declares a package, if the configuration can take one. */
  adding(id: string): Changes | undefined {
    const text = this.file?.text;
    if (text === undefined || this.isFromGuideResource) return undefined;
    const needed = this.library.indirect?.find((each) => each.id === id);
    const { version } = needed ?? this.options.host.packages.resolve({ id, version: 'latest' });
    const edits = addDependency(text, id, version);
    return edits?.length ? this.changesOf(edits) : undefined;
  }

  addingParameter(name: string, value: string): Changes | undefined {
    const text = this.isFromGuideResource ? undefined : this.file?.text;
    const edits = text === undefined ? [] : addParameter(text, name, value);
    return edits.length > 0 ? this.changesOf(edits) : undefined;
  }

  /** The library's problems lie in the text of the configuration in force, which a broken text is not. */
  private problems(): readonly ConfigProblem[] {
    return this.isBroken ? this.ownProblems : [...this.ownProblems, ...this.loaded.problems];
  }

  private parse(): void {
    const text = this.file?.text;
    const parsed = text === undefined ? undefined : this.parseText(text);
    this.ownProblems = parsed?.problems ?? [];
    this.isBroken = !parsed?.configuration;
    this.lastGood = parsed?.configuration ?? this.lastGood;
    this.configuration = this.lastGood ?? parsed?.salvaged ?? DEFAULT_CONFIGURATION;
    if (this.root !== undefined)
      this.resourceFolders = predefinedFolders(this.options.host.files, this.configuration, this.root);
  }

  private parseText(text: string): ParsedConfiguration {
    const { files, packages } = this.options.host;
    if (this.uri?.endsWith('.xml') && !packages.builtIn.isLoaded(CORE_PACKAGES.r4))
      this.otherReleases.add('r4');
    return this.isFromGuideResource
      ? parseGuideResource(text, guideResourcesOf(files, this.root!), packages.builtIn)
      : parseConfiguration(text);
  }

  private update(prepare?: () => void, indexesAtOnce?: Stage): void {
    const [{ settings }, { library }, { awaitsDefinitions }] = [this.configuration, this.loaded, this];
    prepare?.();
    // An ImplementationGuide in XML is read by the definitions.
    if (awaitsDefinitions && !prepare) this.parse();
    this.load(indexesAtOnce);
    const isSame = isSameLibrary(library, this.library) && deepEqual(settings, this.configuration.settings);
    this.onChange(!isSame || awaitsDefinitions);
  }

  private get libraryOptions(): LibraryOptions {
    const { host, skipIndirect } = this.options;
    const { crossVersionSources, otherReleases } = this;
    return { store: host.packages, skipIndirect, crossVersionSources, otherReleases };
  }

  private load(indexesAtOnce: Stage | undefined = this.options.onIndexed ? undefined : 'indirect'): void {
    this.loadCount++;
    // Before the load, so that a package which is replaced during it is loaded again.
    this.localBuildStamps = this.stampLocalBuilds();
    this.loaded = loadLibrary(this.configuration, this.scanner?.load(this.configuration), {
      ...this.libraryOptions,
      skipUnindexed: indexesAtOnce === undefined,
      skipUnindexedIndirect: indexesAtOnce !== 'indirect',
      failures: [...this.failures.values()],
      onUnfetched: (release) => void this.wantRelease(release),
    });
    this.awaitsDefinitions = this.loaded.unfetched;
    if (this.loaded.unindexed || this.loaded.unfetched) this.indexingDeclared ??= this.index('declared');
    else if (this.loaded.unindexedIndirect) this.indexingIndirect ??= this.index('indirect');
  }

  private stampLocalBuilds(): string {
    const { cache } = this.options.host.packages;
    return this.localBuilds.map((request) => (cache.has(request) ? stampOf(request, cache) : '')).join();
  }

  private async index(stage: Stage): Promise<void> {
    const { configuration, options, loadCount } = this;
    await indexPackages(configuration, { ...this.libraryOptions, skipIndirect: stage === 'declared' }).catch(
      (error) => options.onFault(error, 'indexing packages'),
    );
    if (stage === 'declared') this.indexingDeclared = undefined;
    else this.indexingIndirect = undefined;
    // Another round starts only after a change, so an index that cannot be made is not tried for ever.
    this.update(undefined, loadCount === this.loadCount ? stage : undefined);
    options.onIndexed?.();
  }

  private diagnosticOf(problem: ConfigProblem): Diagnostic {
    return workspaceDiagnostic(problem.code, problem.message, this.rangeOf(problem));
  }

  private changesOf(edits: readonly ConfigEdit[]): Changes {
    return {
      [this.uri!]: edits.map((edit): TextEdit => ({ range: this.rangeOf(edit), newText: edit.text })),
    };
  }

  private rangeOf({ start, end }: Span): Range {
    const document = TextDocument.create('', 'yaml', 0, this.file?.text ?? '');
    return { start: document.positionAt(start), end: document.positionAt(end) };
  }
}

function isSameLibrary(a: Library, b: Library): boolean {
  const [first, second] = [a, b].map(({ packages, publisherOnly, indirect = [], undeclared = [] }) => [
    ...packages,
    publisherOnly,
    ...indirect.map((each) => each.content ?? labelOf(each)),
    ...undeclared.map((each) => `undeclared ${labelOf(each)}`),
  ]);
  const hasSamePackages = first.length === second.length && first.every((each, at) => each === second[at]);
  return hasSamePackages && a.release === b.release && deepEqual(a.missing, b.missing);
}
