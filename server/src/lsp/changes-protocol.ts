// The request behind FSH: Compare with a Release. The client imports this file, so it holds only types and names.
import type { Location } from 'vscode-languageserver-types';

/** `CompareParams` → `ComparedRelease`. */
export const COMPARE_WITH_RELEASE = 'fsh/compareWithRelease';

export interface CompareParams {
  /** The guide's folder, or one of its files. */
  readonly uri: string;
  /** A guide's folder, a package's .tgz, `id#version` or `git:REF`. A path starts at the guide's folder. */
  readonly against: string;
}

export interface ShownChange {
  readonly impact: 'breaking' | 'compatible' | 'editorial';
  /** The definition, with the element. */
  readonly subject: string;
  readonly description: string;
  /** The old examples that now fail, with the reason. */
  readonly examples: readonly { readonly example: string; readonly message: string }[];
  readonly location: Location;
}

export interface ComparedRelease {
  readonly changes: readonly ShownChange[];
  /** The change log. */
  readonly markdown: string;
  /** Sentences on what the comparison could not see. */
  readonly notes: readonly string[];
}
