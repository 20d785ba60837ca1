// Search parameters, and the capability statements that list them.
import { listed } from '../../wording/phrases';
import type { Node } from '../core/node';
import { extensionValue, textNode, wholeResource } from '../core/reading';
import { changeTo, type Scope } from '../core/scope';
import { checkExpression } from './expressions';

/** R4's list of resource types is closed, so a parameter on any other type names it in this extension. */
const BASE_TYPE = 'http://hl7.org/fhir/tools/StructureDefinition/searchparameter-base-type';

function checkType(user: Node, definition: Node, scope: Scope): void {
  const [type, right] = [textNode(user, 'type'), definition.text('type')];
  if (!type || right === undefined || type.value === right || scope.isFaulty(type)) return;
  const message = `The search parameter ${definition.text('url') ?? definition.text('code')} is of the type #${right}, not #${type.value}.`;
  scope.report(type, 'definition-mismatch', message, { remedies: [changeTo(type, right)] });
}

function basesOf(parameter: Node): string[] {
  return parameter.all('base').map((base) => String((extensionValue(base, BASE_TYPE) ?? base).value));
}

export function checkSearchParameter(parameter: Node, scope: Scope): void {
  const stated = parameter.all('base');
  const bases = basesOf(parameter);
  const isKnown = bases.length > 0 && !stated.some((base) => scope.isFaulty(base));
  checkExpression(
    parameter.child('expression'),
    isKnown ? { kind: 'search', bases } : { kind: 'unknown' },
    scope,
  );
  const type = parameter.child('type');
  if (type?.value === 'composite' && parameter.all('component').length < 2)
    scope.report(type, 'definition-mismatch', 'A composite search parameter needs two components or more.');
  const original = wholeResource(scope, parameter.child('derivedFrom'), 'SearchParameter');
  if (!original) return;
  checkType(parameter, original, scope);
  const allowed = original.all('base').map(({ value }) => String(value));
  for (const base of isKnown && allowed.length > 0 ? stated : []) {
    if (!scope.types.ancestryOf(String(base.value)).some((code) => allowed.includes(code)))
      scope.report(
        base,
        'definition-mismatch',
        `The search parameter in derivedFrom is for ${listed(allowed, 'and')}, not for ${base.value}.`,
      );
  }
}

function hintAtOtherType(
  resource: Node,
  canonical: Node,
  noun: string,
  types: readonly string[],
  scope: Scope,
): void {
  const type = textNode(resource, 'type');
  // An extension on the type may name a resource that R4's list lacks.
  if (
    !type ||
    types.length === 0 ||
    scope.isFaulty(type) ||
    scope.isFaulty(canonical) ||
    type.all('extension').length > 0
  )
    return;
  const ancestry = scope.types.ancestryOf(String(type.value));
  if (ancestry.length === 0 || ancestry.some((code) => types.includes(code))) return;
  const message = `This ${noun} is for ${listed(types, 'and')}, not for ${type.value}. Use one for ${type.value}, or move it to the resource that it is for.`;
  scope.report(canonical, 'definition-mismatch', message, { isHint: true });
}

export function checkCapabilities(statement: Node, scope: Scope): void {
  for (const resource of statement.all('rest').flatMap((rest) => rest.all('resource'))) {
    for (const parameter of resource.all('searchParam')) {
      const definition = wholeResource(scope, parameter.child('definition'), 'SearchParameter');
      if (!definition) continue;
      checkType(parameter, definition, scope);
      hintAtOtherType(
        resource,
        parameter.child('definition')!,
        'search parameter',
        basesOf(definition),
        scope,
      );
    }
    for (const canonical of [...resource.all('profile'), ...resource.all('supportedProfile')]) {
      const type = wholeResource(scope, canonical, 'StructureDefinition')?.text('type');
      if (type !== undefined) hintAtOtherType(resource, canonical, 'profile', [type], scope);
    }
  }
}
