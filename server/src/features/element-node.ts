import type { Location } from 'vscode-languageserver-types';

/** A row of the element tree. The client imports this type, so this file imports nothing of the server's. */
export interface ElementNode {
  readonly id: string;
  readonly label: string;
  readonly flags: readonly string[];
  readonly cardinality: string;
  readonly types: string;
  readonly binding?: string;
  readonly short?: string;
  readonly isSlice: boolean;
  /** A rule of this item constrains the element. */
  readonly changed: boolean;
  readonly changedBelow: boolean;
  readonly hasChildren: boolean;
  /** Its main rule in the nearest item that constrains it. */
  readonly location?: Location;
  /** The start of a new rule about it, with its line break, and where that goes. */
  readonly newRule?: { readonly location: Location; readonly text: string };
}

export interface ElementTree {
  readonly name: string;
  readonly nodes: readonly ElementNode[];
  /** With the top level: the rows that lead to the element at the cursor, the root first. */
  readonly atCursor?: readonly ElementNode[];
}
