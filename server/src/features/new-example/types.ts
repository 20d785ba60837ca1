// The client imports this file, so it holds only types.
import type { Range } from 'vscode-languageserver-types';

export interface NewExample {
  /** Where it is to be inserted. */
  readonly uri: string;
  readonly range: Range;
  readonly text: string;
  /** The same, with a tab stop at each value that the author must choose. */
  readonly snippet: string;
  /** What the checks still find in it. */
  readonly faults: readonly string[];
}
