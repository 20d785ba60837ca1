// Converts input files to FSH for a guide, or for none. It writes nothing.
import { stringify } from 'yaml';
import { textOf } from '../../decompiler/core/source';
import {
  decompile,
  type DecompileOptions,
  type ImportedResource,
  type Progress,
  type SourceResource,
  type TargetGuide,
} from '../../decompiler/decompile';
import { Shapes } from '../../decompiler/shape';
import type { Release } from '../../fhir/library';
import type { JsonObject } from '../../fhir/resources';
import { parseConfiguration } from '../../guide/config';
import { Project } from '../../project/project';
import { joined, relativePath } from '../files/uris';
import { walk } from '../files/walk';
import type { Guide } from '../guide';
import type { Host } from '../host';
import { sourceFolderOf } from '../layout';
import { indexPackages, loadLibrary } from '../library';
import { CORE_PACKAGES, type PackageRequest } from '../packages/catalog';
import type { Gathered, GatherOptions, InputFile } from './inputs';
import { isRejection, ResourceReader } from './reader';
import { cachedDependencies, statedDependencies, statedRelease, type Statements } from './stated';

export interface ResourceReport extends Pick<ImportedResource, 'item' | 'problems' | 'notes'> {
  /** The file, as messages name it. */
  readonly source: string;
  /** Where a file that is rejected has its fault. It counts from 1. */
  readonly line?: number;
  readonly result: ImportedResource['result'] | 'rejected';
}

export interface Conversion {
  /** The FSH, by paths from `input/fsh`. */
  readonly files: ReadonlyMap<string, string>;
  readonly resources: readonly ResourceReport[];
  /** The URIs of the guide's predefined files that the FSH says all of. */
  readonly replaced: readonly string[];
}

export interface ConvertOptions extends GatherOptions, Pick<DecompileOptions, 'isPreview'> {
  /** It may throw, to end the work. */
  readonly onProgress?: (progress: Progress) => void;
}

/** So long may the work go on before other events get their turn. */
const SLICE_MS = 50;

/** The files of one import, and what they say of themselves. */
export class Input {
  private constructor(
    private readonly host: Host,
    private readonly files: readonly InputFile[],
    private readonly reader: ResourceReader,
    readonly statements: Statements,
    private readonly readable: readonly InputFile[],
  ) {}

  static async read(host: Host, { files, manifests }: Gathered, release: Release = 'r4'): Promise<Input> {
    const reader = new ResourceReader(host);
    const parsed = new Map<InputFile, JsonObject>();
    for (const file of files) {
      const source = await reader.parse(file, release);
      if (!isRejection(source)) parsed.set(file, source.json);
    }
    const resources = [...parsed.values()];
    const guides = resources.filter(({ resourceType }) => resourceType === 'ImplementationGuide');
    const ofPackage = guides.find(({ packageId, id }) =>
      manifests.some(({ name }) => name === (packageId ?? id)),
    );
    const guide =
      ofPackage ??
      (manifests.length === 0 && guides.length === 1 && resources.length > 1 ? guides[0] : undefined);
    return new Input(host, files, reader, { manifests, guide, resources }, [...parsed.keys()]);
  }

  async release(): Promise<Release> {
    return statedRelease(this.statements) ?? this.reader.likelyRelease(this.readable);
  }

  dependencies(): PackageRequest[] {
    const all = [...cachedDependencies(this.host, this.statements), ...statedDependencies(this.statements)];
    return [...new Map(all.map((one) => [one.id, one])).values()];
  }

  /** The FSH then states all that a configuration would give, so that it fits any guide. */
  async forAnyGuide(options: ConvertOptions, release?: Release): Promise<Conversion> {
    const { host } = this;
    const dependencies = Object.fromEntries(this.dependencies().map(({ id, version }) => [id, version]));
    const fhirVersion = CORE_PACKAGES[release ?? (await this.release())].version;
    const { configuration } = parseConfiguration(
      stringify({ canonical: 'http://guide.invalid', FSHOnly: true, fhirVersion, dependencies }),
    );
    if (!configuration) throw new Error('The configuration for an import does not parse.');
    const loading = { store: host.packages, skipIndirect: true };
    await indexPackages(configuration, loading);
    const { wanted } = loadLibrary(configuration, undefined, loading);
    if (options.downloads && wanted.length > 0) {
      options.onNote(`Fetching ${wanted.map(({ id }) => id).join(', ')}`);
      await (await import('../packages/download')).downloadPackages(wanted, host);
    }
    const { library } = loadLibrary(configuration, undefined, loading);
    const settings = { ...configuration.settings, isFshOnly: false };
    return this.convert({ settings, library, files: new Map() }, { ...options, isGuideUnknown: true });
  }

  /** `isNew` says that the guide's configuration was made from this input. */
  forGuide(guide: Guide, options: ConvertOptions, isNew = false): Promise<Conversion> {
    const { files } = this.host;
    const { project, setup, root } = guide;
    const folder = root === undefined ? undefined : sourceFolderOf(files, root);
    const pathOf = (uri: string): string =>
      folder === undefined ? files.display(uri) : relativePath(folder, uri);
    const texts = new Map(project.uris().map((uri) => [pathOf(uri), project.file(uri)?.tree.text ?? '']));
    const listings = folder === undefined ? [] : [...walk(files, folder, () => true)];
    const takenFiles = listings.flatMap((listing) =>
      [...listing.files, ...listing.folders].map((name) => pathOf(joined(listing.folder, name))),
    );
    const { settings } = setup.configuration;
    const described = this.statements.guide;
    const isOwn =
      isNew ||
      this.statements.manifests.length > 0 ||
      (described?.definition !== undefined &&
        textOf(described.url)?.startsWith(`${settings.canonical}/`) &&
        described.packageId !== undefined);
    const all = { ...options, takenFiles, isGuideUnknown: !setup.isConfigured, keepsGuide: !isOwn };
    return this.convert({ settings, library: setup.library, files: texts }, all, guide);
  }

  private async convert(
    target: TargetGuide,
    options: ConvertOptions & DecompileOptions & { keepsGuide?: boolean },
    inGuide?: Guide,
  ): Promise<Conversion> {
    const { resources, guide } = this.statements;
    const shapes = shapesOf(target, resources, inGuide);
    const reports = new Map<InputFile, ResourceReport>();
    const sources = new Map<SourceResource, InputFile>();
    for (const file of this.files) {
      const read = await this.reader.read(file, target.library.release, shapes);
      const isConfiguration =
        !isRejection(read) &&
        !options.keepsGuide &&
        read.json.resourceType === guide?.resourceType &&
        read.json.url === guide?.url;
      if (isConfiguration)
        options.onNote(
          `${file.label} is not converted, since SUSHI builds the ImplementationGuide from sushi-config.yaml.`,
        );
      else if (isRejection(read))
        reports.set(file, {
          source: file.label,
          line: read.line,
          result: 'rejected',
          problems: [read.message],
          notes: [],
        });
      else
        sources.set(
          { ...read, isPredefined: file.uri !== undefined && inGuide?.predefined.has(file.uri) },
          file,
        );
    }
    const work = decompile([...sources.keys()], target, { ...options, guides: guide ? [guide] : [] });
    const done = await this.inSlices(work, options);
    const replaced: string[] = [];
    for (const { source, ...report } of done.resources) {
      const file = sources.get(source) as InputFile;
      reports.set(file, { source: file.label, ...report });
      if (source.isPredefined && file.uri && (report.result === 'equal' || report.result === 'equivalent'))
        replaced.push(file.uri);
    }
    return { files: done.files, resources: this.files.flatMap((file) => reports.get(file) ?? []), replaced };
  }

  private async inSlices<Result>(
    work: Generator<Progress, Result>,
    { onProgress }: ConvertOptions,
  ): Promise<Result> {
    const { clock } = this.host;
    for (let start = clock.now(); ;) {
      const step = work.next();
      if (step.done) return step.value;
      onProgress?.(step.value);
      if (clock.now() - start < SLICE_MS) continue;
      await new Promise<void>((resolve) => clock.nextTurn(resolve));
      start = clock.now();
    }
  }
}

/** A logical model or a resource type of the guide or of the input has instances too. */
function shapesOf(
  { settings, library }: TargetGuide,
  resources: readonly JsonObject[],
  guide?: Guide,
): Shapes {
  const defined = new Set(
    resources.flatMap(({ derivation, type }) =>
      derivation === 'specialization' ? (textOf(type) ?? []) : [],
    ),
  );
  const isOwnType = (type: string): boolean =>
    defined.has(type) || guide?.project.model.definitions.type(type)?.type !== undefined;
  return new Shapes(new Project(settings, library).model, isOwnType);
}
