// What the comparison of one definition gives, before inherited differences are folded into their causes.
import type { JsonPath } from '../../fhir/json-path';
import type { Json } from '../../fhir/resources';

/** The worst first. */
export const IMPACTS = ['breaking', 'compatible', 'editorial'] as const;
export type Impact = (typeof IMPACTS)[number];

export interface Verdict {
  readonly impact: Impact;
  /** Why its impact cannot be decided, as a clause. It then counts as breaking. */
  readonly doubt?: string;
  /** Sentences that name neither the definition nor the element. */
  readonly says: string;
}

/** An element of a StructureDefinition, or the whole of another definition. */
export interface Site {
  readonly resourceType: string;
  readonly url: string;
  /** The id without its first part, so that a profile and its base agree on it. */
  readonly element?: string;
}

export interface Difference extends Verdict {
  /** An element's id, or the name of a part such as a parameter. */
  readonly element?: string;
  readonly property: string;
  readonly old?: Json;
  readonly new?: Json;
  /** Where the new resource states it. For an element, this starts at its entry in the differential. */
  readonly path?: JsonPath;
  /** What it has in common with the same difference in a base. The default is the property and the new value. */
  readonly signature?: string;
  /** Where it may be inherited from. */
  readonly sources?: readonly Site[];
  /** The codes that it is about, each as `system#code`. */
  readonly codes?: readonly string[];
  /** The key of the invariant that it is about. */
  readonly invariant?: string;
  /** For an element that is removed: one that has come in its place, as when a name is typed over. */
  readonly replacement?: string;
  /** The URL of the new parent that it comes with. */
  readonly newParent?: string;
}

/** The property of a definition that is added or removed as a whole. */
export const EXISTENCE = 'existence';

export const breaking = (says: string): Verdict => ({ impact: 'breaking', says });
export const compatible = (says: string): Verdict => ({ impact: 'compatible', says });
export const editorial = (says: string): Verdict => ({ impact: 'editorial', says });

export function breakingIf(isBreaking: boolean, says: string): Verdict {
  return isBreaking ? breaking(says) : compatible(says);
}

export const undecided = (says: string, doubt: string): Verdict => ({ impact: 'breaking', doubt, says });

export const isBreaking = ({ impact }: Verdict): boolean => impact === 'breaking';

export function withoutRoot(elementId: string): string {
  const dot = elementId.indexOf('.');
  return dot < 0 ? '' : elementId.slice(dot + 1);
}
