// A ValueSet with its systems and imports looked up. Nothing here reads the store again.
import type { ComponentJson, ConceptJson, ValueSetJson } from '../fhir/resources';
import type { Code } from './code';
import type { CodeSystem } from './code-system';
import type { ConceptTest } from './filters';

/** An include or an exclude. */
export interface Component {
  readonly json: ComponentJson;
  /** Undefined where the system, in the version that is asked for, is not loaded. */
  readonly system: CodeSystem | undefined;
  /** The concepts that it lists, by code. */
  readonly listed: ReadonlyMap<string, ConceptJson> | undefined;
  /** Undefined stands for a filter that cannot be applied. */
  readonly tests: readonly (ConceptTest | undefined)[];
  readonly imports: readonly Import[];
}

export interface Import {
  readonly url: string;
  /** Undefined where it is not loaded, or leads back to the value set that imports it. */
  readonly valueSet: ValueSet | undefined;
}

export interface Expansion {
  readonly codes: readonly Code[];
  /** False where the value set may have more codes than these. */
  readonly isComplete: boolean;
}

export interface ValueSet {
  readonly json: ValueSetJson;
  readonly name: string;
  /** False where it may lack rules, so that a code that is not in it may still be meant. */
  readonly isWhole: boolean;
  /** Packages from before 2022 mean a union by several imports in one include, and later ones an intersection. */
  readonly isPackaged: boolean;
  readonly includes: readonly Component[];
  readonly excludes: readonly Component[];
  /** The expansion that the resource itself carries, by `keyOf`. */
  readonly stated: { readonly codes: ReadonlyMap<string, Code>; readonly isComplete: boolean } | undefined;
  /** The URLs of the systems that it draws on, at any depth. */
  readonly systems: ReadonlySet<string>;
  /** Whether it could also draw on others, through an import that is not loaded. */
  readonly hasUnknownSystems: boolean;
}
