// The parts of FHIR's JSON that the server reads. The built-in data keeps exactly these.
import type { ExtensionContext } from './library';

export type Json = string | number | boolean | null | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json | undefined;
}

export interface ExtensionJson {
  readonly url: string;
  readonly [value: `value${string}`]: Json | undefined;
}

export interface FhirResource {
  readonly resourceType: string;
  readonly id?: string;
  readonly url?: string;
  readonly version?: string;
  readonly name?: string;
  readonly title?: string;
  readonly status?: string;
  readonly description?: string;
  /** Read for maturity, standards status, imposed profiles and a logical model's characteristics. */
  readonly extension?: readonly ExtensionJson[];
}

export interface TypeJson {
  readonly code?: string;
  readonly profile?: readonly string[];
  readonly targetProfile?: readonly string[];
  /** Read for `structuredefinition-fhir-type`. */
  readonly extension?: readonly ExtensionJson[];
}

export interface SlicingJson {
  readonly discriminator?: readonly { readonly type?: string; readonly path?: string }[];
  readonly ordered?: boolean;
  readonly rules?: string;
}

export interface ElementJson {
  readonly id?: string;
  readonly path: string;
  readonly sliceName?: string;
  readonly slicing?: SlicingJson;
  readonly short?: string;
  readonly definition?: string;
  readonly min?: number;
  readonly max?: string;
  readonly base?: { readonly path?: string; readonly max?: string };
  readonly contentReference?: string;
  readonly type?: readonly TypeJson[];
  readonly constraint?: readonly { readonly key?: string }[];
  readonly mustSupport?: boolean;
  readonly isModifier?: boolean;
  readonly isSummary?: boolean;
  readonly binding?: { readonly strength?: string; readonly valueSet?: string };
  readonly [assigned: `${'fixed' | 'pattern'}${string}`]: Json | undefined;
}

export interface StructureDefinitionJson extends FhirResource {
  readonly kind?: string;
  readonly abstract?: boolean;
  readonly type?: string;
  readonly baseDefinition?: string;
  readonly derivation?: string;
  readonly context?: readonly ExtensionContext[];
  readonly mapping?: readonly { readonly identity: string; readonly name?: string; readonly uri?: string }[];
  readonly snapshot?: { readonly element: readonly ElementJson[] };
  /** Read only where there is no snapshot. */
  readonly differential?: { readonly element: readonly ElementJson[] };
}

export interface ConceptJson {
  readonly code: string;
  readonly display?: string;
  readonly definition?: string;
  readonly concept?: readonly ConceptJson[];
}

export interface CodeSystemJson extends FhirResource {
  readonly content?: string;
  readonly caseSensitive?: boolean;
  readonly concept?: readonly ConceptJson[];
}

export interface ComponentJson {
  readonly system?: string;
  readonly version?: string;
  readonly concept?: readonly ConceptJson[];
  readonly filter?: readonly { readonly property: string; readonly op: string; readonly value: string }[];
  readonly valueSet?: readonly string[];
}

export interface ValueSetJson extends FhirResource {
  readonly compose?: {
    readonly include?: readonly ComponentJson[];
    readonly exclude?: readonly ComponentJson[];
  };
}
