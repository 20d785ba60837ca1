// The library's types. docs/library.md describes it.

export interface CommonOptions {
  /** Download no package, and ask no server. `FSH_OFFLINE=1` does the same. */
  readonly offline?: boolean;
  /** The folder that holds `.fhir/packages`. The default is the user's home. */
  readonly home?: string;
  /** The URL of a terminology server, to ask about the codes that no package holds. */
  readonly terminologyServer?: string;
  /** Takes what the command line would say beside its report: progress, and what could not be done. */
  readonly onNote?: (note: string) => void;
}

/** A guide on disk, or the files of one by their paths from its top, such as `input/fsh/a.fsh`. */
export type OpenOptions = CommonOptions &
  (
    | { readonly folder: string; readonly files?: undefined }
    | { readonly files: Readonly<Record<string, string | Uint8Array>>; readonly folder?: undefined }
  );

/** An entry of `check --format json`. Lines and columns count from 1. */
export interface Diagnostic {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: 'error' | 'warning' | 'info';
  readonly code: string;
  readonly message: string;
}

export interface DiagnosticOptions {
  /** The default is true. False gives SUSHI's verdict alone. */
  readonly validate?: boolean;
  /** Codes of warnings and hints to leave out. */
  readonly disable?: readonly string[];
}

export interface Resource {
  readonly resourceType: string;
  readonly id?: string;
  readonly [element: string]: unknown;
}

/** An item that gives no resource. */
export interface Omission {
  readonly name: string;
  readonly reason: string;
}

export interface ResourceFinding {
  /** `warning` where the IG Publisher's QA would show an error, and `info` where it would warn. */
  readonly severity: 'warning' | 'info';
  readonly code: string;
  readonly message: string;
  /** Such as `name[0].family`. It is empty for the resource itself. */
  readonly path: string;
}

export interface ValidateOptions {
  /** The URL of a profile to validate against, beside those in `meta.profile`. */
  readonly profile?: string;
}

/** A resource, its JSON or XML as text, a file, folder or .tgz on disk, or a package as `id#version`. */
export type ImportSource = Resource | string | { readonly path: string } | { readonly package: string };

export interface ImportedResource {
  /** The file, or a place in the argument such as `sources[0]`. */
  readonly source: string;
  /** `equivalent`: it differs only by what SUSHI fills in or leaves to the parent. The last two have no FSH. */
  readonly result: 'equal' | 'equivalent' | 'different' | 'skipped' | 'rejected';
  readonly problems: readonly string[];
  /** Where a source that is rejected has its fault. */
  readonly line?: number;
  /** The item, and its key in `files`. */
  readonly name?: string;
  readonly file?: string;
}

export interface Imported {
  /** New files of FSH, by their paths from the guide's top. */
  readonly files: Record<string, string>;
  readonly resources: ImportedResource[];
}

export interface PackOptions {
  /** Also put the package into the package cache, as `id#dev`. */
  readonly install?: boolean;
}

export interface Package {
  readonly id: string;
  readonly version: string;
  /** The content of its .tgz file. */
  readonly tarball: Uint8Array;
}

/** An entry of `diff --format json`. docs/changes.md describes each member. */
export interface Change {
  readonly definition: string;
  readonly url: string | null;
  readonly element: string | null;
  readonly property: string;
  readonly old: unknown;
  readonly new: unknown;
  readonly impact: 'breaking' | 'compatible' | 'editorial';
  readonly undecided: boolean;
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly dependency: { readonly id: string; readonly old: string; readonly new: string } | null;
  readonly affects: readonly string[];
  readonly examples: readonly { readonly example: string; readonly message: string }[];
}

export interface BuildOptions {
  /** Give each StructureDefinition a snapshot. */
  readonly snapshot?: boolean;
}

export interface Build {
  /** The texts, by their paths from the guide's folder, such as `fsh-generated/includes/menu.xml`. */
  readonly files: Record<string, string>;
  /** Whether the command `build` would end with 0. If not, `diagnostics` or `notes` say why. */
  readonly succeeded: boolean;
  /** Sentences on what is left out. */
  readonly notes: string[];
}

/** Each call sees the files as they are then, and works out again only what has changed. */
export interface Guide {
  /** As `check --format json`. */
  diagnostics(options?: DiagnosticOptions): Promise<Diagnostic[]>;
  /** The resources that `export` writes, sorted by file name. */
  resources(): Promise<Resource[]>;
  /** The same as text, by file name. Unlike a parsed number, the text keeps each digit of a decimal. */
  resourceFiles(): Promise<Record<string, string>>;
  /** All the files that the command `build` writes. The disk is not changed. */
  build(options?: BuildOptions): Promise<Build>;
  /** The items that `resources` leaves out, and why. */
  omissions(): Promise<Omission[]>;
  /** The files of the site that `preview` writes, by their paths in it. An image is bytes, and all else is text. */
  preview(): Promise<Record<string, string | Uint8Array>>;
  /** Validates any FHIR resource, in JSON, against the guide's profiles. */
  validate(resource: object, options?: ValidateOptions): Promise<ResourceFinding[]>;
  /** As `import --into`, but it only gives the new files. `update` adds them to the guide. */
  import(sources: readonly ImportSource[]): Promise<Imported>;
  /** As `pack`. It fails, and says why, where the guide has an error or lacks a dependency. */
  pack(options?: PackOptions): Promise<Package>;
  /** As `diff --against`, with `id#version`, `git:REF`, or a path from the guide's folder. */
  changes(against: string): Promise<Change[]>;
  /** Gives a file a new content, or with null takes it away. The disk is never changed. */
  update(path: string, content: string | Uint8Array | null): Promise<void>;
  close(): Promise<void>;
}

export function openGuide(options: OpenOptions): Promise<Guide>;
