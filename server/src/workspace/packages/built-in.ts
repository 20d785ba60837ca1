import type { Release } from '../../fhir/library';
import type { FhirResource, JsonObject } from '../../fhir/resources';
import type { Zlib } from '../io/zlib';
import { CORE_PACKAGES, dataFileOf, isBuiltIn, LENT_INDEX, type PackageRequest } from './catalog';
import { DataFile } from './data-file';
import { PackageContent } from './indexed-package';
import { encodeIndex, PackageIndex, type Location } from './package-index';
import { runAtOnce } from './steps';

/** By core type, the names of its elements at any depth, in all releases together. */
export type ElementNames = Readonly<Record<string, readonly string[]>>;

/** The files of dist/data, by name. A browser has to fetch a file before it can read it. */
export interface DataSource {
  isLoaded(name: string): boolean;
  /** May be called again while the file is loading. It keeps trying until it has the file, and tells the user meanwhile. */
  load(name: string): Promise<void>;
  read(name: string): Uint8Array;
  /** With these, a misspelt element costs no fetch of the other releases. */
  readonly elementNames?: ElementNames;
}

const NO_RESOURCES = { read: () => undefined, readWhole: () => undefined };

/**
 * The packages that ship with the product. One whose file is not loaded yet is given as an empty package, and its file
 * starts to load. A guide shows no diagnostics until those of its own release have arrived (`Setup.awaitsDefinitions`).
 */
export class BuiltInPackages {
  private readonly files = new Map<string, DataFile>();
  private readonly contents = new Map<string, PackageContent>();

  constructor(
    private readonly source: DataSource,
    private readonly zlib: Zlib,
  ) {}

  /** Undefined where this version is not built in. */
  find(request: PackageRequest): PackageContent | undefined {
    return isBuiltIn(request) ? this.content(request, request.id) : undefined;
  }

  core(release: Release): PackageContent {
    return this.find(CORE_PACKAGES[release])!;
  }

  /** The R5 types that SUSHI lends to R4 and R4B projects. */
  lentTypes(): PackageContent {
    return this.content(CORE_PACKAGES.r5, LENT_INDEX);
  }

  mayHaveElement(type: string, name: string): boolean {
    const names = this.source.elementNames;
    return !names || (Object.hasOwn(names, type) && names[type].includes(name));
  }

  isLoaded({ id }: Pick<PackageRequest, 'id'>): boolean {
    return this.source.isLoaded(dataFileOf(id));
  }

  load({ id }: Pick<PackageRequest, 'id'>): Promise<void> {
    return this.source.load(dataFileOf(id));
  }

  private content({ id, version }: PackageRequest, index: string): PackageContent {
    let content = this.contents.get(index);
    if (content) return content;
    const name = dataFileOf(index);
    if (!this.source.isLoaded(name)) {
      const emptyIndex = (): PackageIndex => {
        void this.source.load(name);
        return new PackageIndex(runAtOnce(encodeIndex([])));
      };
      return new PackageContent(id, version, emptyIndex, NO_RESOURCES);
    }
    const read = (at: Location, isWhole: boolean): JsonObject | undefined =>
      typeof at === 'string' ? undefined : this.file(name).definition(...at, isWhole);
    content = new PackageContent(id, version, () => this.file(name).index(index), {
      read: (at) => read(at, false) as unknown as FhirResource | undefined,
      readWhole: (at) => read(at, true),
    });
    this.contents.set(index, content);
    return content;
  }

  private file(name: string): DataFile {
    let file = this.files.get(name);
    if (!file) this.files.set(name, (file = new DataFile(this.source.read(name), this.zlib.inflate)));
    return file;
  }
}
