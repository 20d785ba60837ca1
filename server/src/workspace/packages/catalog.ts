// The packages that are built in. scripts/build-data.ts makes their data from this list.
import { CORE_PACKAGES, type PackageRequest } from '../../guide/config/core-packages';

export { CORE_PACKAGES, type PackageRequest };

export const R4_EXAMPLES: PackageRequest = { id: 'hl7.fhir.r4.examples', version: '4.0.1' };

export const BUILT_IN_PACKAGES: readonly PackageRequest[] = [
  ...Object.values(CORE_PACKAGES),
  R4_EXAMPLES,
  { id: 'hl7.fhir.uv.extensions.r4', version: '5.3.0-ballot-tc1' },
  { id: 'hl7.fhir.uv.extensions.r5', version: '5.3.0-ballot-tc1' },
  { id: 'hl7.fhir.uv.tools.r4', version: '1.1.0' },
  { id: 'hl7.fhir.uv.tools.r5', version: '1.1.0' },
  { id: 'hl7.terminology.r4', version: '7.0.1' },
  { id: 'hl7.terminology.r5', version: '7.0.1' },
];

/** The index of the R5 types that SUSHI lends to R4 and R4B projects. */
export const LENT_INDEX = 'lent';

/** The indexes in each file of dist/data. A guide needs two files: its core, and what is added to that. */
export const DATA_FILES: Readonly<Record<string, readonly string[]>> = {
  'r4-core.bin': [CORE_PACKAGES.r4.id, R4_EXAMPLES.id],
  'r4b-core.bin': [CORE_PACKAGES.r4b.id],
  'r5-core.bin': [CORE_PACKAGES.r5.id],
  'r4-automatic.bin': ['hl7.fhir.uv.extensions.r4', 'hl7.fhir.uv.tools.r4', 'hl7.terminology.r4', LENT_INDEX],
  'r5-automatic.bin': ['hl7.fhir.uv.extensions.r5', 'hl7.fhir.uv.tools.r5', 'hl7.terminology.r5'],
};

/** An index has the id of its package for a name. */
export function dataFileOf(index: string): string {
  return Object.keys(DATA_FILES).find((file) => DATA_FILES[file].includes(index))!;
}

export function labelOf({ id, version }: PackageRequest): string {
  return `${id}#${version}`;
}

export function builtInVersion(id: string): string | undefined {
  return BUILT_IN_PACKAGES.find((each) => each.id === id)?.version;
}

export function isBuiltIn({ id, version }: PackageRequest): boolean {
  return builtInVersion(id) === version;
}
