// One resource on its way to an item of FSH.
import type { JsonObject } from '../../fhir/resources';
import type { ItemParts, KeywordParts, RuleParts } from '../../syntax/print';
import type { Pointer } from './shortcuts';

export type StructureKind = 'Profile' | 'Extension' | 'Logical' | 'Resource';
export type EntryKind = StructureKind | 'ValueSet' | 'CodeSystem' | 'Instance';

/** What an ImplementationGuide resource says of one of its resources. */
export interface Listing {
  readonly isExample: boolean;
  readonly title?: string;
  readonly description?: string;
  readonly profile?: string;
}

export interface Entry {
  readonly kind: EntryKind;
  readonly json: JsonObject;
  /** Of an instance. */
  readonly usage?: 'example' | 'definition' | 'inline';
  readonly listing?: Listing;
  /** The entries of the resources directly inside it. */
  readonly inner: Entry[];
  name: string;
  /** From the guide's `input/fsh`. */
  file: string;
}

export interface Line {
  readonly rule: RuleParts;
  /** The value that it is about. */
  readonly at: Pointer;
  /** Neighbours with the same block may move into a rule set together. */
  readonly block?: Block;
}

export interface Block {
  /** The property that its rules set. */
  readonly property: string;
  /** The words for the name of a rule set that holds it alone. Absent for the metadata of a resource. */
  readonly title?: string;
}

export interface Proposal {
  readonly keywords: KeywordParts;
  readonly lines: readonly Line[];
  readonly mappings?: readonly ItemParts[];
  /** For a structure: the id that SUSHI gives each element of the differential. */
  readonly elementIds?: readonly string[];
}

export function isStructure({ kind }: Entry): boolean {
  return kind !== 'Instance' && kind !== 'ValueSet' && kind !== 'CodeSystem';
}

/** All that lies inside it, the innermost first. */
export function heldBy(entry: Entry): Entry[] {
  const found = new Set<Entry>();
  const visit = ({ inner }: Entry): void => {
    for (const one of inner) {
      if (found.has(one)) continue;
      visit(one);
      found.add(one);
    }
  };
  visit(entry);
  return [...found];
}

/** An imported resource, and the inline instances that are written below it. */
export function inFile(top: Entry): Entry[] {
  return [top, ...heldBy(top).filter(({ file }) => file === top.file)];
}
