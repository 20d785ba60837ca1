// What validation could not check, and why. Silence about these is not a pass.
import type { Unchecked } from '../validation/core/finding';
import type { Guide } from './guide';

export type { Unchecked };

/** One entry for each value or item. It validates the file if that is not done yet. */
export function uncheckedIn({ findings, predefined }: Guide, uri: string): readonly Unchecked[] {
  return predefined.has(uri) ? predefined.validationOf(uri).unchecked : findings.uncheckedIn(uri);
}
