// How validation and terminology see a guide and its packages: as JSON alone.
// Every read is tracked, so a Memo that reads through the store is computed anew when what it read changes.
import type { JsonPath } from './json-path';
import type { DefinitionPackage, Library, Summary } from './library';
import type { JsonObject } from './resources';

/** The same object for as long as the resource keeps its name, id and URL, so it can key a WeakMap of Memos. */
export interface StoredResource {
  readonly summary: Summary;
  readonly origin: 'built' | 'predefined' | 'package';
  /** The same object until the content changes. Undefined where it cannot be built or read. */
  json(): JsonObject | undefined;
  /** A built StructureDefinition without its texts. The same object until something else in it changes. */
  withoutProse?(): JsonObject | undefined;
  /** A definition as its file has it, with the members of a wrong shape that `json` leaves out. */
  written?(): JsonObject;
  /** False where rules were skipped for an error or a missing package, so that what it lacks proves nothing. */
  isWhole(): boolean;
  /** The URL of what the author made it an instance of, which `meta.profile` need not name. */
  profile?(): string | undefined;
  /** Whether SUSHI lists it among the guide's examples, unless the configuration says otherwise. */
  readonly isExample?: boolean;
  /** The slice that the author meant this entry of a list for. */
  sliceNameAt?(path: JsonPath): string | undefined;
}

export interface ListedResource {
  readonly isExample?: boolean;
  /** The profile that it is an example of. */
  readonly profile?: string;
}

/** What the configuration tells the Publisher. */
export interface Publication {
  readonly canonical: string;
  readonly packageId?: string;
  readonly version?: string;
  readonly status?: string;
  readonly language?: string;
  /** No guide is published, only resources. */
  readonly isFshOnly: boolean;
  /** The guide's parameters, such as `special-url`, each with all of its values. */
  readonly parameters: Readonly<Record<string, readonly string[] | undefined>>;
  /** The guide's own top-level extensions, such as its work group. */
  readonly extensions: readonly JsonObject[];
  /** The profiles that all resources of a type must meet. */
  readonly global?: readonly { readonly type: string; readonly profile: string }[];
  /** The elements that the Publisher could copy to each definition, but for which the guide has no value. */
  readonly lacks?: readonly string[];
  /** The ISO 3166 code of the guide's country. */
  readonly country?: string;
  /** What the guide's list of resources says, by `Type/id`. */
  readonly resources?: Readonly<Record<string, ListedResource | undefined>>;
  /** An ImplementationGuide resource configures the guide. SUSHI then acts as with FSHOnly, but the Publisher runs. */
  readonly hasOwnResource?: boolean;
  /** The id of the ImplementationGuide resource. */
  readonly id?: string;
}

export interface ResourceStore {
  /** What the Publisher loads: `packages` includes the dependencies' own dependencies. */
  readonly library: Library;
  readonly publication: Publication;
  /**
   * The resources with this canonical URL, the one that wins first: the guide's own, then the packages'.
   * A `|version` only moves that version to the front. `from` is the package whose definition asks: its own come
   * before other packages', and then those of its dependencies.
   */
  withUrl(canonical: string, resourceType?: string, from?: DefinitionPackage): readonly StoredResource[];
  /** The guide's own resource that a reference such as `Patient/ann` names. Inline instances are none. */
  own(resourceType: string, id: string): StoredResource | undefined;
  /** Whether an instance with this id or name has no known type, as when its profile is in a missing package. */
  hasUntyped?(id: string): boolean;
  /** A memo that asks this may be stale whenever an item is added, removed or renamed. */
  allOwn(resourceType?: string): readonly StoredResource[];
  /** The packages' resources of this type and id, with their examples (`PackageEntry.isExample`). */
  packaged(resourceType: string, id: string): readonly StoredResource[];
}
