import type { DefinitionKind, DefinitionPackage, PackageEntry, PackageManifest } from '../../fhir/library';
import type { FhirResource, JsonObject } from '../../fhir/resources';
import { PackageExamples } from './examples';
import type { Location, PackageIndex } from './package-index';
import { trimResource, wholeResource } from './trim';

export type Role = DefinitionPackage['role'];

export interface ResourceReader {
  read(at: Location): FhirResource | undefined;
  readWhole(at: Location): JsonObject | undefined;
}

/** For resources that are in files of their own, which may have gone or changed since they were indexed. */
export function fileReader(parse: (file: string) => unknown): ResourceReader {
  const through =
    <Resource>(guard: (json: unknown) => Resource | undefined) =>
    (at: Location): Resource | undefined => {
      try {
        return guard(parse(String(at)));
      } catch {
        return undefined;
      }
    };
  return { read: through(trimResource), readWhole: through(wholeResource) };
}

/** What only a package from the cache has. */
export interface PackageDetails {
  readonly manifest: PackageManifest;
  /** The paths of the files in its `example` folder, as its reader takes them. */
  readonly exampleFiles: readonly string[];
}

/** A package's content, whatever part it plays in a project. */
export class PackageContent {
  private readonly byRole = new Map<Role, DefinitionPackage>();
  private loadedIndex: PackageIndex | undefined;

  constructor(
    readonly id: string,
    readonly version: string,
    private readonly loadIndex: () => PackageIndex,
    readonly reader: ResourceReader,
    readonly details?: PackageDetails,
  ) {}

  get index(): PackageIndex {
    return (this.loadedIndex ??= this.loadIndex());
  }

  /** The same object for a role every time, so that projects share what they have read. */
  as(role: Role): DefinitionPackage {
    let found = this.byRole.get(role);
    if (!found) this.byRole.set(role, (found = new IndexedPackage(this, role)));
    return found;
  }
}

class IndexedPackage implements DefinitionPackage {
  readonly id: string;
  readonly version: string;
  readonly manifest?: PackageManifest;
  private readonly examples: PackageExamples;
  private readonly byNumber = new Map<number, PackageEntry>();
  private readonly byKind = new Map<DefinitionKind, readonly PackageEntry[]>();

  constructor(
    private readonly content: PackageContent,
    readonly role: Role,
  ) {
    this.id = content.id;
    this.version = content.version;
    this.manifest = content.details?.manifest;
    this.examples = new PackageExamples(this, content.details?.exampleFiles ?? [], (file) =>
      content.reader.readWhole(file),
    );
  }

  example(resourceType: string, id: string): PackageEntry | undefined {
    return this.examples.find(resourceType, id);
  }

  find(key: string): readonly PackageEntry[] {
    return this.content.index
      .candidates(key)
      .map((number) => this.entry(number))
      .filter(({ id, name, url }) => id === key || name === key || url === key);
  }

  entries(kind: DefinitionKind): readonly PackageEntry[] {
    let found = this.byKind.get(kind);
    if (!found) {
      found = this.content.index.rowsOf(kind).map((number) => this.entry(number));
      this.byKind.set(kind, found);
    }
    return found;
  }

  private entry(number: number): PackageEntry {
    let found = this.byNumber.get(number);
    if (!found) {
      const row = this.content.index.row(number);
      const { at } = row;
      const { reader } = this.content;
      found = Object.assign(row, {
        source: this,
        read: () => (at === undefined ? undefined : reader.read(at)),
        readWhole: () => (at === undefined ? undefined : reader.readWhole(at)),
      });
      this.byNumber.set(number, found);
    }
    return found;
  }
}
