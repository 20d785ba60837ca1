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

export const DEFINITIONS_FILE = 'definitions.ndjson';
/** Where each shared part of the definitions starts in their file, then where the last one ends. */
export const PARTS_INDEX_FILE = 'parts.index';
/** The members of elements that the built-in data keeps apart, each value once. An element has the part's number. */
export const SHARED_PARTS = ['constraint', 'comment', 'requirements', 'alias', 'example', 'mapping'] as const;
export const LENT_INDEX_FILE = 'lent.index';

export function indexFileOf({ id }: PackageRequest): string {
  return `${id}.index`;
}

export function labelOf({ id, version }: PackageRequest): string {
  return `${id}#${version}`;
}
