// A Coding or a Quantity by itself, whatever it is bound to.
import { wellKnownSystem } from '../../fhir/well-known-systems';
import { quote } from '../../wording/phrases';
import type { Node } from '../core/node';
import { changeTo, type Scope } from '../core/scope';
import { isInPattern } from './patterns';
import { hashed } from './phrases';
import { checkSystemUrl } from './system-url';
import { judgeCode } from './verdicts';

const ABSOLUTE = /^(https?|urn):/;

function reportRelative(system: Node, url: string, holder: Node, scope: Scope): void {
  const withScheme = `http://${url}`;
  const intended =
    wellKnownSystem(url)?.url ?? (scope.store.withUrl(withScheme).length > 0 ? withScheme : undefined);
  const message = `${quote(url)} is not the URL of a code system, which starts with http:, https: or urn:.`;
  scope.report(system, 'wrong-system', message, {
    // Offline, the validator lets this pass inside a CodeableConcept.
    isHint: holder.parent?.type === 'CodeableConcept',
    remedies: intended ? [changeTo(system, intended)] : [],
  });
}

export function checkCoding(holder: Node, scope: Scope): void {
  const code = holder.child('code');
  const system = holder.child('system');
  if (typeof system?.value !== 'string') {
    // A Quantity has an invariant for this, and a pattern may state only a part.
    if (
      system ||
      typeof code?.value !== 'string' ||
      holder.type !== 'Coding' ||
      isInPattern(holder) ||
      scope.isFaulty(code)
    )
      return;
    return scope.report(
      code,
      'code-without-system',
      `${hashed(code.value)} has no system, so its meaning is not defined. Write the code system before the #.`,
    );
  }
  if (code && scope.isFaulty(code)) return;
  if (!ABSOLUTE.test(system.value)) {
    if (code && !scope.isFaulty(system)) reportRelative(system, system.value, holder, scope);
  } else if (checkSystemUrl(system, scope)) {
    judgeCode(holder, system.value, holder.text('version'), scope, {
      takesAnyStatus: holder.parent?.type === 'CodeSystem',
    });
  }
}
