import { isUri, withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { echoesOf } from '../../fhir/relatives';
import type { BindingRule } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { isLocal, nameOf } from '../core/definitions';
import { lookUp, mayBeInMissingPackage, resolveUrl, type Resolved } from '../core/names';
import { warnOfOtherVersion } from '../core/other-version';
import { label } from '../paths/label';
import type { Site } from '../../source/places';
import { listed, replacement } from '../../source/suggestions';
import { requireCharacteristic } from './characteristics';

const BINDABLE = ['code', 'Coding', 'CodeableConcept', 'CodeableReference', 'Quantity', 'string', 'uri'];
/** From weak to strong. */
export const STRENGTHS = ['example', 'preferred', 'extensible', 'required'];

function valueSetUrl(checker: Checker, resolved: Resolved): string | undefined {
  const { site, word, text, definition } = resolved;
  const { model } = checker;
  if (text.startsWith('#')) return text;
  if (definition && !isLocal(definition)) warnOfOtherVersion(checker, resolved);
  const system =
    definition || mayBeInMissingPackage(model, text)
      ? undefined
      : model.definitions.find(text, ['codeSystem']);
  if (system) {
    const isBuilt = isUri(withoutVersion(text));
    checker.report(
      isBuilt ? 'doubtful-binding' : 'invalid-binding',
      site,
      word,
      `${nameOf(system)} is a code system, but a binding needs a value set.`,
    );
    return isBuilt ? text : undefined;
  }
  if (definition && isLocal(definition) && definition.usage === 'inline' && !containsAnything(checker)) {
    const message = `${definition.name} is an inline instance, so it must be contained: add "* ^contained[+] = ${definition.name}".`;
    checker.report('invalid-binding', site, word, message);
  }
  return resolveUrl(checker, resolved);
}

export function containsAnything({ model, declaration }: Checker): boolean {
  return model
    .expansionsOf(declaration)
    .some(({ rules }) => rules.some(({ caretSteps }) => caretSteps[0]?.segment.name.text === 'contained'));
}

export function bindingFault({ model }: Pick<Checker, 'model'>, element: Element): string | undefined {
  const codes = element.facts.types.map(({ code }) => code);
  if (element.name === 'concept' && element.parent?.onlyType?.code === 'CodeableReference') {
    return `Bind ${label(element.parent)} itself: the concept of a CodeableReference takes no binding.`;
  }
  if (!element.parent && !element.isUncertain)
    return 'The root element takes no "from" rule. Set ". ^binding.strength" and ". ^binding.valueSet" instead.';
  const mayBind = (code: string): boolean =>
    BINDABLE.includes(code) || (model.definitions.type(code)?.kind ?? 'logical') === 'logical';
  if (element.isUncertain || codes.some(mayBind)) return undefined;
  return `${label(element)} ${codes.length > 0 ? `is of type ${listed(codes)}` : 'has no type'}, and only ${listed(BINDABLE, 'and')} can be bound to a value set.`;
}

export function applyBinding(
  checker: Checker,
  site: Site,
  element: Element | undefined,
  rule: BindingRule,
): void {
  if (!rule.valueSet) return;
  const valueSet = valueSetUrl(checker, lookUp(checker, site, rule.valueSet, 'valueSet', { element }));
  if (!element) return;
  const fault = bindingFault(checker, element);
  if (fault) return checker.report('invalid-binding', site, rule, fault);
  const models = element.facts.types.flatMap(({ code }) => checker.model.definitions.type(code) ?? []);
  const isOnlyModel =
    !element.isUncertain && !element.facts.types.some(({ code }) => BINDABLE.includes(code));
  const logical = isOnlyModel ? models.filter(({ kind }) => kind === 'logical') : [];
  if (logical.length > 0) requireCharacteristic(checker, site, rule.path ?? rule, logical, 'can-bind');
  const strength = rule.strength?.text ?? 'required';
  const holders =
    element.sliced && element.sliced.facts.binding?.valueSet === valueSet
      ? [element, element.sliced]
      : [element];
  const stronger = holders.find(
    ({ facts }) => STRENGTHS.indexOf(facts.binding?.strength ?? '') > STRENGTHS.indexOf(strength),
  );
  if (stronger && rule.strength) {
    const inherited = stronger.facts.binding?.strength;
    const message = `${label(stronger)} is bound with the strength ${inherited} in ${nameOf(stronger.originOf('binding').owner)}. The binding cannot be weakened to ${strength}.`;
    return checker.report('invalid-binding', site, rule.strength, message, {
      repairs: [replacement(rule.strength, `(${inherited})`)],
    });
  }
  const binding = { strength, valueSet: valueSet ?? rule.valueSet.text };
  const slices = element.slices().filter(({ facts }) => facts.max > 0);
  // A stronger binding to one value set holds wherever slices repeat the weaker one.
  const followers = [...slices, ...echoesOf(element)].filter(
    ({ facts }) =>
      facts.binding?.valueSet === binding.valueSet &&
      STRENGTHS.indexOf(facts.binding.strength ?? '') <= STRENGTHS.indexOf(strength),
  );
  for (const one of [element, ...followers]) one.constrain({ binding }, checker.ruleOrigin(one));
}
