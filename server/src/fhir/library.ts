// The one interface through which definitions from outside the project's FSH reach the layers below the workspace.
import type { FhirResource, JsonObject } from './resources';

/** Among definitions of one name, SUSHI prefers them in this order. */
export const DEFINITION_KINDS = [
  'resource',
  'logical',
  'type',
  'profile',
  'extension',
  'valueSet',
  'codeSystem',
  'instance',
] as const;

export type DefinitionKind = (typeof DEFINITION_KINDS)[number];

export interface ExtensionContext {
  readonly type: 'element' | 'extension' | 'fhirpath';
  readonly expression: string;
}

/** What is known of a definition without reading it. */
export interface Summary {
  /** A constraint on a data type, such as SimpleQuantity, is a `profile`. */
  readonly kind: DefinitionKind;
  readonly resourceType: string;
  readonly id?: string;
  readonly name?: string;
  readonly url?: string;
  readonly version?: string;
  readonly title?: string;
  /** `StructureDefinition.type`. */
  readonly type?: string;
  readonly baseDefinition?: string;
  readonly abstract?: boolean;
  readonly deprecated?: boolean;
  /** `CodeSystem.supplements`. */
  readonly supplements?: string;
  /** A code system's identifiers that are OIDs, each with its `urn:oid:`. */
  readonly oids?: readonly string[];
  /** Extensions only. */
  readonly contexts?: readonly ExtensionContext[];
  readonly isModifier?: boolean;
  /** An extension's own, such as `0..1`. */
  readonly cardinality?: string;
}

/** A package gives the same object for a definition every time. */
export interface PackageEntry extends Summary {
  readonly source: DefinitionPackage;
  /** It is in the package's `example` folder, which the Publisher reads and SUSHI does not. */
  readonly isExample?: boolean;
  /** It is a predefined resource in a folder that `export` writes to, so it may be an item's own earlier output. */
  readonly isInExportFolder?: boolean;
  /**
   * The resource in guarded shapes, perhaps without its elements' `ElementDetails`. Undefined where only the summary
   * is stored. The caller keeps what it needs and changes nothing: this reads anew each time, but shares parts.
   */
  read(): FhirResource | undefined;
  /** A new copy of the resource as it was published, at a higher cost. Built-in ones have no narrative. */
  readWhole(): JsonObject | undefined;
}

export interface PackageName {
  readonly id: string;
  readonly version: string;
}

/** What a package's package.json says. */
export interface PackageManifest {
  readonly canonical?: string;
  readonly dependencies: readonly PackageName[];
}

export interface DefinitionPackage {
  readonly id: string;
  readonly version: string;
  /** `lent` holds the R5 types that SUSHI lends to R4 and R4B projects. */
  readonly role: 'core' | 'automatic' | 'dependency' | 'predefined' | 'lent';
  /** The entries with this id, name or URL, the one that wins first. The key has no `|version`. */
  find(key: string): readonly PackageEntry[];
  entries(kind: DefinitionKind): readonly PackageEntry[];
  /** Absent for built-in packages and predefined resources. */
  readonly manifest?: PackageManifest;
  /** A resource in the package's `example` folder. `find` and `entries` leave these out. */
  example?(resourceType: string, id: string): PackageEntry | undefined;
}

/** A package that the guide does not declare, but one of its dependencies does, at any depth. */
export interface IndirectDependency extends PackageName {
  /** The packages that lead to it: a declared one first, and the one that names it last. */
  readonly path: readonly PackageName[];
  /** Absent where it is not in the package cache. */
  readonly manifest?: PackageManifest;
  /** Absent where it is not in the package cache, is damaged, or has no index yet. */
  readonly content?: DefinitionPackage;
}

export type Release = 'r4' | 'r4b' | 'r5';

/** Immutable: when packages or predefined resources change, the project gets a new one. */
export interface Library {
  /** The release whose core package is in `packages`. */
  readonly release: Release;
  /**
   * The predefined resources, then the packages, the one that wins first. The compiler gets those that SUSHI loads.
   * Validation gets the indirect dependencies too (`publisherView`).
   */
  readonly packages: readonly DefinitionPackage[];
  /** The guide's own files that the Publisher loads and SUSHI does not, such as those in input/testing. */
  readonly publisherOnly?: DefinitionPackage;
  /** The nearest first. */
  readonly indirect?: readonly IndirectDependency[];
  /** Cached cross-version packages for this release that the guide does not declare. Only for suggestions. */
  readonly undeclared?: readonly DefinitionPackage[];
  /** The ids of declared dependencies that could not be loaded. */
  readonly missing: readonly string[];
  /** The core package of any release, for cross-version help. */
  core(release: Release): DefinitionPackage;
  /** False only where no release has this name in this core type. Ask first: a browser has to fetch another `core`. */
  mayHaveElement?(type: string, name: string): boolean;
}
