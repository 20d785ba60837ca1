// Where an extension says that it is allowed.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { contextElement } from '../../fhirpath/context-elements';
import type { Extent } from '../../fhirpath/expression';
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

/** What is wrong with a context, and the part of its text that other words could replace. */
interface ContextFault extends Extent {
  readonly message: string;
  readonly others: readonly string[];
}

function stepFault(
  before: string,
  name: string,
  definitions: PathDefinitions,
): Pick<ContextFault, 'message' | 'others'> | undefined {
  const parent = elementAt(before, definitions);
  const [bare, sliceName] = name.split(':');
  if (!parent || parent.isUncertain) return undefined;
  if (sliceName !== undefined && elementAt(`${before}.${bare}`, definitions))
    return {
      message:
        'The IG Publisher does not accept a slice, or one type of a choice, as an element context. Name the whole element, or write the context in FHIRPath.',
      others: [bare],
    };
  if (elementAt(`${before}.${name}`, definitions)) return undefined;
  const choice = parent.choiceFor(name)?.choice;
  if (choice)
    return { message: `A context cannot name one type of the choice ${choice.name}.`, others: [choice.name] };
  const near = nearest(
    name,
    parent.children().map((child) => child.name),
  );
  return { message: `${parent.id} has no element ${quote(name)}.${didYouMean(near)}`, others: near };
}

function contextFault(text: string, definitions: PathDefinitions, scope: Scope): ContextFault | undefined {
  const hash = text.lastIndexOf('#');
  const isBareUrl = hash < 0 && text.includes('/');
  const steps = isBareUrl ? [] : [...text.matchAll(/\.[^.]*/g)].filter(({ index }) => index > hash);
  const target = text.slice(0, hash < 0 ? steps[0]?.index : hash);
  const root = definitions.rootOf(target);
  const whole = { start: 0, end: target.length };
  if (!root) {
    if (definitions.isIncomplete || scope.types.find(target)) return undefined;
    const near = nearest(
      target,
      ['Resource', 'Element'].flatMap((code) => definitions.specializationsOf(code)),
    );
    return {
      ...whole,
      message: `No resource, type or profile is named ${quote(target)}.${didYouMean(near)}`,
      others: near,
    };
  }
  if (isBareUrl) {
    const right = text === CORE_STRUCTURES + root.name ? root.name : `${text}#${root.name}`;
    return {
      ...whole,
      message: `An element context must name an element, not only a definition. Write ${quote(right)}.`,
      others: [right],
    };
  }
  for (const { 0: step, index } of steps) {
    const fault = stepFault(text.slice(0, index), step.slice(1), definitions);
    if (fault) return { ...fault, start: index + 1, end: index + step.length };
  }
  return undefined;
}

function checkElementContext(expression: TextNode, definitions: PathDefinitions, scope: Scope): void {
  const text = expression.value;
  const fault = INTERFACES.test(text) ? undefined : contextFault(text, definitions, scope);
  if (!fault) return;
  const { start, end, message, others } = fault;
  scope.report(expression, 'unknown-context', message, {
    within: { start, end },
    remedies: others.map((other) => changeTo(expression, text.slice(0, start) + other + text.slice(end))),
  });
}

/** An element's id calls no function. One that does is reported. */
function isMeantAsFhirPath(context: Node, expression: TextNode, scope: Scope): boolean {
  const type = context.child('type');
  if (!type || !/\.\w+\(/.test(expression.value)) return false;
  const message =
    'This is FHIRPath, but a context of the type #element must be the id of an element. Use the type #fhirpath.';
  scope.report(expression, 'unknown-context', message, { remedies: [changeTo(type, 'fhirpath')] });
  return true;
}

export function checkContexts(definition: Node, scope: Scope): void {
  const contexts = definition.all('context');
  const invariants = definition.all('contextInvariant');
  if (definition.text('type') !== 'Extension') {
    // A logical model with a JSON name can serve as an extension of another.
    const stray = definition.text('kind') === 'logical' ? undefined : (contexts[0] ?? invariants[0]);
    if (stray)
      scope.report(stray, 'invalid-constraint', 'Only an extension can have a context. Remove it.', {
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
          `${subject} is allowed on any element, and the IG Publisher warns of that. Add a Context that names the elements it is meant for.`,
        { isHint: true },
      );
    if (!isMeantAsFhirPath(context, expression, scope)) checkElementContext(expression, definitions, scope);
    return elementAt(expression.value, definitions);
  });
  const isKnown = hosts.length > 0 && hosts.every((host) => host !== undefined);
  for (const invariant of invariants)
    checkExpression(invariant, isKnown ? { kind: 'elements', elements: hosts } : { kind: 'unknown' }, scope);
}
