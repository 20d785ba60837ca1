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
  /** The nearest rule that constrains it. */
  readonly location?: Location;
}
