import type { Release } from '../../fhir/library';

export interface PackageRequest {
  readonly id: string;
  /** An exact version, `1.2.x`, `latest`, `current`, `current$branch` or `dev`. */
  readonly version: string;
}

export const CORE_PACKAGES: Readonly<Record<Release, PackageRequest>> = {
  r4: { id: 'hl7.fhir.r4.core', version: '4.0.1' },
  r4b: { id: 'hl7.fhir.r4b.core', version: '4.3.0' },
  r5: { id: 'hl7.fhir.r5.core', version: '5.0.0' },
};
