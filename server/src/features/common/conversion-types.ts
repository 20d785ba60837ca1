import type { TextEdit } from 'vscode-languageserver-types';

/** It has at most one of `text`, `replacement` and `edit`. */
export interface FshConversion {
  /** Sentences on what differs, and on what was not converted. */
  readonly problems: readonly string[];
  /** FSH to show. */
  readonly text?: string;
  /** The files to make and to delete, where the FSH replaces predefined resources. */
  readonly replacement?: {
    readonly create: readonly { readonly uri: string; readonly text: string }[];
    readonly remove: readonly string[];
  };
  /** For a paste. */
  readonly edit?: TextEdit;
}
