// Checks an expression against the types that it is written for.
import type { Element } from '../fhir/element';
import { nodesOf, type PathFault } from './expression';
import { parseFhirPath } from './parse';
import { TypeNavigator, unionOf, type PathDefinitions, type PathTypes } from './path-types';
import { callFault } from './type-faults';
import { TypeWalk, type Start } from './type-walk';

/** Where an expression is written. */
export type Setting =
  /** An invariant or a discriminator on one element, or a context invariant on any of these. */
  | { readonly kind: 'elements'; readonly elements: readonly Element[] }
  /** A search parameter, with the codes of its bases. */
  | { readonly kind: 'search'; readonly bases: readonly string[] }
  /** An extension's context. */
  | { readonly kind: 'context' }
  | { readonly kind: 'unknown' };

function resourceAround(navigator: TypeNavigator, element: Element, isStrict: boolean): PathTypes {
  const types = navigator.focusOn(element.root);
  if (types?.every((type) => navigator.isA(type, 'Resource'))) return types;
  // A logical model may be used inside another, which only its users know.
  const isDataType = types?.every((type) => navigator.isA(type, 'Element') && !type.code.includes(':'));
  return isDataType ? navigator.named('DomainResource') : isStrict ? types : undefined;
}

function startOf(navigator: TypeNavigator, setting: Setting, isStrict: boolean): Start {
  const known = (types: PathTypes): PathTypes => (types?.length ? types : undefined);
  if (setting.kind === 'search') {
    const focus = known(unionOf(setting.bases.map((base) => known(navigator.named(base)))));
    return { focus, resource: focus };
  }
  if (setting.kind !== 'elements')
    return { focus: undefined, resource: undefined, isOpen: setting.kind === 'context' };
  return {
    focus: known(unionOf(setting.elements.map((element) => navigator.focusOn(element)))),
    resource: known(unionOf(setting.elements.map((element) => resourceAround(navigator, element, isStrict)))),
  };
}

/** Follows the expression through the profile as written, or through the base types as the Publisher does. */
export function walkFhirPath(
  expression: string,
  setting: Setting,
  definitions: PathDefinitions,
  isStrict = true,
): TypeWalk {
  const navigator = new TypeNavigator(definitions, isStrict);
  const start = startOf(navigator, setting, isStrict);
  const walk = new TypeWalk(navigator, start);
  const { tree } = parseFhirPath(expression);
  if (tree) walk.visit(tree, start.focus);
  return walk;
}

/** A slip that is made several times over is one fault, with one fix for all. */
function merged(faults: readonly PathFault[]): PathFault[] {
  const byMessage = new Map<string, PathFault>();
  for (const fault of [...faults].sort((a, b) => a.start - b.start)) {
    const first = byMessage.get(fault.message);
    const fixes = first?.fixes.map(({ title, edits }, index) => ({
      title,
      edits: [...edits, ...(fault.fixes[index]?.edits ?? [])],
    }));
    byMessage.set(fault.message, first && fixes ? { ...first, fixes } : fault);
  }
  return [...byMessage.values()];
}

/** What is wrong wherever the expression is used: its syntax, and the names and parameters of its functions. */
export function formFaults(expression: string): PathFault[] {
  const { tree, fault } = parseFhirPath(expression);
  if (fault || !tree) return fault ? [fault] : [];
  return merged(nodesOf(tree).flatMap((node) => (node.kind === 'call' && callFault(node)) || []));
}

/** The faults of its form if it has any, and else those of its types. */
export function fhirPathFaults(
  expression: string,
  setting: Setting,
  definitions: PathDefinitions,
): PathFault[] {
  const ofForm = formFaults(expression);
  if (ofForm.length > 0) return ofForm;
  const strict = walkFhirPath(expression, setting, definitions).faults;
  if (strict.length === 0) return [];
  // What the profile rules out is no fault: the invariant may be meant for its parent too.
  const { faults } = walkFhirPath(expression, setting, definitions, false);
  // The profile's own elements give the nearer suggestions.
  return merged(
    faults.map(
      (fault) => strict.find(({ start, fixes }) => start === fault.start && fixes.length > 0) ?? fault,
    ),
  );
}
