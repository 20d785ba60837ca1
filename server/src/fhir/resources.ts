// The parts of FHIR's JSON whose shapes are guarded when a definition is read. Its other members are there too,
// in their order, but may hold anything.
import type { ExtensionContext } from './library';

export type Json = string | number | boolean | null | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json | undefined;
}

export interface ExtensionJson {
  readonly url: string;
  readonly extension?: readonly ExtensionJson[];
  readonly [value: `value${string}`]: Json | undefined;
}

export interface CodingJson {
  readonly system?: string;
  readonly version?: string;
  readonly code?: string;
  readonly display?: string;
}

export interface FhirResource {
  readonly resourceType: string;
  readonly id?: string;
  readonly language?: string;
  readonly url?: string;
  readonly version?: string;
  readonly name?: string;
  readonly title?: string;
  readonly status?: string;
  readonly experimental?: boolean;
  readonly description?: string;
  readonly extension?: readonly ExtensionJson[];
}

export interface TypeJson {
  readonly code?: string;
  readonly profile?: readonly string[];
  readonly targetProfile?: readonly string[];
  readonly aggregation?: readonly string[];
  readonly versioning?: string;
  readonly extension?: readonly ExtensionJson[];
}

export interface SlicingJson {
  readonly discriminator?: readonly { readonly type?: string; readonly path?: string }[];
  readonly ordered?: boolean;
  readonly rules?: string;
}

export interface ConstraintJson {
  readonly key?: string;
  readonly severity?: string;
  readonly human?: string;
  readonly expression?: string;
  readonly source?: string;
  readonly extension?: readonly ExtensionJson[];
}

export interface BindingJson {
  readonly strength?: string;
  readonly description?: string;
  readonly valueSet?: string;
  readonly extension?: readonly ExtensionJson[];
  readonly additional?: readonly {
    readonly purpose?: string;
    readonly valueSet?: string;
    readonly any?: boolean;
    readonly usage?: readonly JsonObject[];
  }[];
}

/** The members of an element that only `PackageEntry.readWhole` is sure to give. */
export interface ElementDetails {
  readonly comment?: string;
  readonly requirements?: string;
  readonly alias?: readonly string[];
  readonly example?: readonly JsonObject[];
  readonly mapping?: readonly { readonly identity?: string; readonly map?: string }[];
}

export interface ElementJson extends ElementDetails {
  readonly id?: string;
  readonly extension?: readonly ExtensionJson[];
  readonly path: string;
  readonly representation?: readonly string[];
  readonly sliceName?: string;
  readonly slicing?: SlicingJson;
  readonly short?: string;
  readonly definition?: string;
  readonly min?: number;
  readonly max?: string;
  readonly base?: { readonly path?: string; readonly min?: number; readonly max?: string };
  readonly contentReference?: string;
  readonly type?: readonly TypeJson[];
  readonly maxLength?: number;
  readonly condition?: readonly string[];
  /** Elements with equal constraints may share one list. */
  readonly constraint?: readonly ConstraintJson[];
  readonly mustHaveValue?: boolean;
  readonly valueAlternatives?: readonly string[];
  readonly mustSupport?: boolean;
  readonly isModifier?: boolean;
  readonly isModifierReason?: string;
  readonly isSummary?: boolean;
  readonly binding?: BindingJson;
  readonly [typed: `${'fixed' | 'pattern' | 'minValue' | 'maxValue' | 'defaultValue'}${string}`]:
    Json | undefined;
}

export interface StructureDefinitionJson extends FhirResource {
  readonly fhirVersion?: string;
  readonly kind?: string;
  readonly abstract?: boolean;
  readonly type?: string;
  readonly baseDefinition?: string;
  readonly derivation?: string;
  readonly context?: readonly ExtensionContext[];
  readonly contextInvariant?: readonly string[];
  readonly mapping?: readonly { readonly identity: string; readonly name?: string; readonly uri?: string }[];
  readonly snapshot?: { readonly element: readonly ElementJson[] };
  /** The built-in definitions have one only where they have no snapshot. */
  readonly differential?: { readonly element: readonly ElementJson[] };
}

export interface DesignationJson {
  readonly language?: string;
  readonly use?: CodingJson;
  readonly value: string;
  readonly extension?: readonly ExtensionJson[];
}

export interface ConceptPropertyJson {
  readonly code: string;
  readonly [value: `value${string}`]: Json | undefined;
}

export interface ConceptJson {
  readonly extension?: readonly ExtensionJson[];
  readonly code: string;
  readonly display?: string;
  readonly definition?: string;
  readonly designation?: readonly DesignationJson[];
  readonly property?: readonly ConceptPropertyJson[];
  readonly concept?: readonly ConceptJson[];
}

export interface CodeSystemJson extends FhirResource {
  readonly content?: string;
  readonly caseSensitive?: boolean;
  readonly compositional?: boolean;
  readonly valueSet?: string;
  readonly hierarchyMeaning?: string;
  readonly supplements?: string;
  readonly count?: number;
  readonly filter?: readonly { readonly code: string; readonly operator?: readonly string[] }[];
  readonly property?: readonly { readonly code: string; readonly uri?: string; readonly type?: string }[];
  readonly concept?: readonly ConceptJson[];
}

export interface FilterJson {
  readonly property: string;
  readonly op: string;
  readonly value: string;
}

export interface ComponentJson {
  readonly extension?: readonly ExtensionJson[];
  readonly system?: string;
  readonly version?: string;
  readonly concept?: readonly ConceptJson[];
  readonly filter?: readonly FilterJson[];
  readonly valueSet?: readonly string[];
}

export interface ExpandedConceptJson extends CodingJson, Omit<ConceptJson, 'code' | 'concept'> {
  readonly abstract?: boolean;
  readonly inactive?: boolean;
  readonly contains?: readonly ExpandedConceptJson[];
}

export interface ValueSetJson extends FhirResource {
  readonly contained?: readonly FhirResource[];
  readonly compose?: {
    readonly extension?: readonly ExtensionJson[];
    readonly inactive?: boolean;
    readonly include?: readonly ComponentJson[];
    readonly exclude?: readonly ComponentJson[];
  };
  /** The built-in value sets have one only where they have no `compose`. */
  readonly expansion?: {
    readonly extension?: readonly ExtensionJson[];
    readonly total?: number;
    readonly offset?: number;
    readonly parameter?: readonly {
      readonly name: string;
      readonly [value: `value${string}`]: Json | undefined;
    }[];
    readonly contains?: readonly ExpandedConceptJson[];
  };
}
