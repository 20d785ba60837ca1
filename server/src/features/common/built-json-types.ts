// The client imports these, so this file holds only types.
import type { Range } from 'vscode-languageserver-types';

/** Names an item through edits, wherever it moves in its file. */
export interface ItemKey {
  readonly uri: string;
  readonly kind: string;
  readonly name: string;
}

export interface BuiltJson {
  readonly item: ItemKey;
  readonly text: string;
  /** The item, or one that it builds on, has an error or an unknown name, so values may be missing. */
  readonly isIncomplete: boolean;
  /** For a StructureDefinition: which of its lists of elements the text has. */
  readonly elements?: 'differential' | 'snapshot';
  /** The parts of the text that come from the statement at the cursor. */
  readonly marks: readonly Range[];
}
