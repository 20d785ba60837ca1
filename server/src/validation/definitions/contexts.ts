// Where an extension says that it may stand.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { contextElement } from '../../fhirpath/context-elements';
import type { PathDefinitions } from '../../fhirpath/path-types';
import { didYouMean, nearest, quote } from '../../wording/phrases';
import type { Node } from '../core/node';
import { removal, textNode, type TextNode } from '../core/reading';
import { changeTo, type Scope } from '../core/scope';
import { checkExpression, pathDefinitions } from './expressions';

const FOR_OTHER_VERSIONS = `${CORE_STRUCTURES}version-specific-use`;
const INTERFACES = /^(Canonical|Metadata)Resource\b/;

function elementAt(expression: string, definitions: PathDefinitions): Element | undefined {
  return contextElement({ type: 'element', expression }, definitions);
}

function checkElementContext(expression: TextNode, definitions: PathDefinitions, scope: Scope): void {
  const text = expression.value;
  if (INTERFACES.test(text) || elementAt(text, definitions)) return;
  const report = (start: number, end: number, message: string, near: readonly string[]): void =>
    scope.report(expression, 'unknown-context', message + didYouMean(near), {
      within: { start, end },
      remedies: near.map((name) => changeTo(expression, text.slice(0, start) + name + text.slice(end))),
    });
  const hash = text.lastIndexOf('#');
  const steps =
    hash < 0 && text.includes('/') ? [] : [...text.matchAll(/\.[^.]*/g)].filter(({ index }) => index > hash);
  const target = text.slice(0, hash < 0 ? steps[0]?.index : hash);
  if (!definitions.rootOf(target)) {
    if (definitions.isIncomplete || scope.types.find(target)) return;
    const types = ['Resource', 'Element'].flatMap((code) => definitions.specializationsOf(code));
    return report(
      0,
      target.length,
      `No resource, type or profile is known as ${quote(target)}.`,
      nearest(target, types),
    );
  }
  const step = steps.find(
    ({ 0: part, index }) => !elementAt(text.slice(0, index + part.length), definitions),
  );
  const parent = step && elementAt(text.slice(0, step.index), definitions);
  if (!step || !parent || parent.isUncertain || parent.facts.types.length > 1) return;
  const name = step[0].slice(1);
  const choice = parent.choiceFor(name)?.choice;
  const near = choice
    ? [choice.name]
    : nearest(
        name,
        parent.children().map((child) => child.name),
      );
  const reason = choice
    ? `A context cannot name one type of the choice ${choice.name}.`
    : `${parent.id} has no element ${quote(name)}.`;
  report(step.index + 1, step.index + step[0].length, reason, near);
}

export function checkContexts(definition: Node, scope: Scope): void {
  const contexts = definition.all('context');
  const invariants = definition.all('contextInvariant');
  if (definition.text('type') !== 'Extension') {
    // A logical model with a JSON name can serve as an extension of another.
    const stray = definition.text('kind') === 'logical' ? undefined : (contexts[0] ?? invariants[0]);
    if (stray)
      scope.report(stray, 'invalid-constraint', 'Only an extension has a context.', {
        remedies: [removal(stray)],
        replaces: ['sdf-18'],
      });
    return;
  }
  const definitions = pathDefinitions(scope);
  const hosts = contexts.map((context) => {
    const [type, expression] = [context.text('type'), textNode(context, 'expression')];
    if (type === 'fhirpath') checkExpression(expression, { kind: 'context' }, scope);
    if (type !== 'element' || !expression?.value || context.extensions(FOR_OTHER_VERSIONS).length > 0)
      return undefined;
    if (expression.value === 'Element' && !scope.store.publication.isFshOnly)
      scope.report(
        expression,
        'unlimited-context',
        ({ subject }) =>
          `${subject} may stand on any element. The IG Publisher asks for a context that says where it is meant to be.`,
        { isHint: true },
      );
    checkElementContext(expression, definitions, scope);
    return elementAt(expression.value, definitions);
  });
  const isKnown = hosts.length > 0 && hosts.every((host) => host !== undefined);
  for (const invariant of invariants)
    checkExpression(invariant, isKnown ? { kind: 'elements', elements: hosts } : { kind: 'unknown' }, scope);
}
