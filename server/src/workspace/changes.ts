import type { Diagnostic, TextEdit } from 'vscode-languageserver-types';

/** Edits, by the URI of their file. */
export type Changes = Record<string, TextEdit[]>;

export interface Fix {
  readonly title: string;
  readonly diagnostic: Diagnostic;
  readonly changes: Changes;
  readonly certain: boolean;
}
