// Codes that a definition names without a Coding around them.
import type { SystemCoding } from '../../terminology/code';
import { terminologyOf } from '../../terminology/terminology';
import type { ValidationCode } from '../core/codes';
import type { Node } from '../core/node';
import { reportUnknown } from '../core/reading';
import type { Scope } from '../core/scope';

/** Why a system is sure not to have a code, with the codes that it has. */
export function codeFault(
  scope: Scope,
  coding: SystemCoding,
): { message: string; codes: Iterable<string> } | undefined {
  const verdict = terminologyOf(scope.store).judge(coding);
  if (verdict.kind === 'malformed')
    return {
      message: `#${coding.code} is not ${verdict.noun}${verdict.fault.reason ? `: ${verdict.fault.reason}` : ''}.`,
      codes: [],
    };
  if (verdict.kind !== 'unknown') return undefined;
  return {
    message: `${verdict.system?.name ?? coding.system} has no code #${coding.code}.`,
    codes: verdict.system?.concepts.keys() ?? [],
  };
}

/** Whether the code is wrong. */
export function reportCode(
  scope: Scope,
  node: Node,
  code: ValidationCode,
  coding: SystemCoding,
  reason = '',
): boolean {
  const fault = codeFault(scope, coding);
  if (fault) reportUnknown(scope, node, code, fault.message + reason, fault.codes);
  return fault !== undefined;
}
