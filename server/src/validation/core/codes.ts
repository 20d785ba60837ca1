import { TERMINOLOGY_CODES } from './terminology-codes';
import { DEFINITION_CODES } from './definition-codes';
import { INSTANCE_CODES } from './instance-codes';

// Codes are stable: docs/diagnostics/ has an entry for each. Validation gives no errors.
export const VALIDATION_CODES = {
  ...INSTANCE_CODES,
  ...DEFINITION_CODES,
  'internal-error': 'warning',
  'expected-failure': 'warning',
  ...TERMINOLOGY_CODES,
} as const satisfies Record<string, 'warning' | 'hint'>;

export type ValidationCode = keyof typeof VALIDATION_CODES;
