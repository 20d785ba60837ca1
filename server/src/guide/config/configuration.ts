import { DEFAULT_SETTINGS, type ProjectSettings } from '../../compiler/core/settings';
import type { Release } from '../../fhir/library';
import { CORE_PACKAGES, type PackageRequest } from './core-packages';
import { WORKSPACE_CODES, type WorkspaceCode } from './codes';

/** Offsets in the configuration's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface ConfigEdit extends Span {
  readonly text: string;
}

export interface ConfigFix {
  readonly title: string;
  readonly edits: readonly ConfigEdit[];
}

export interface ConfigProblem extends Span {
  readonly code: WorkspaceCode;
  readonly severity: 'error' | 'warning' | 'hint';
  readonly message: string;
  readonly fixes: readonly ConfigFix[];
}

/** The span is that of the package's name. */
export interface Dependency extends Span {
  /** In lower case, and without an alias. */
  readonly id: string;
  readonly version?: string;
  readonly versionSpan?: Span;
}

export interface Configuration {
  readonly settings: ProjectSettings;
  /** The built-in release that is nearest to `fhirVersion`. */
  readonly release: Release;
  /** The package that `fhirVersion` asks for, and where it does so. */
  readonly core: PackageRequest & Span;
  readonly dependencies: readonly Dependency[];
  /** The values of the `path-resource` parameter, as written. */
  readonly resourcePaths: readonly string[];
}

export const FILE_START: Span = { start: 0, end: 0 };

/** For files that belong to no project. */
export const DEFAULT_CONFIGURATION: Configuration = {
  settings: DEFAULT_SETTINGS,
  release: 'r4',
  core: { ...CORE_PACKAGES.r4, ...FILE_START },
  dependencies: [],
  resourcePaths: [],
};

export function configProblem(
  code: WorkspaceCode,
  { start, end }: Span,
  message: string,
  ...fixes: ConfigFix[]
): ConfigProblem {
  return { code, severity: WORKSPACE_CODES[code], message, start, end, fixes };
}

export function replaceFix({ start, end }: Span, text: string): ConfigFix {
  return { title: `Change to ${text}`, edits: [{ start, end, text }] };
}
