// The part of the library that is used here. It ships no types.
declare module '@lhncbc/ucum-lhc' {
  export interface Unit {
    readonly csCode_: string;
    readonly name_: string;
    readonly property_?: string | null;
    /** Joined by semicolons. */
    readonly synonyms_?: string | null;
    readonly guidance_?: string | null;
    readonly printSymbol_?: string | null;
  }

  export interface Validation {
    readonly status: 'valid' | 'invalid' | 'error';
    /** What the library took the text for, which differs from the text where it corrected it. */
    readonly ucumCode: string | null;
    readonly unit?: { readonly name?: string | number; readonly guidance?: string | null };
  }

  export interface Conversion {
    readonly status: string;
    readonly toVal: number | null;
  }

  export const UcumLhcUtils: {
    getInstance(): {
      validateUnitString(text: string): Validation;
      convertUnitTo(from: string, value: number, to: string): Conversion;
    };
  };

  export const UnitTables: {
    getInstance(): { getAllUnitCodes(): string[]; getUnitByCode(code: string): Unit | undefined };
  };
}
