// A questionnaire's link ids and conditions, and its items against those of the questionnaire that it derives from.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import { listed, quote } from '../../wording/phrases';
import type { Node } from '../core/node';
import { extensionValue, reportUnknown, textNode, wholeResource } from '../core/reading';
import { changeTo, type Scope } from '../core/scope';
import { answerTypesOf, Form, identityOf, linkIdOf, textOf } from './form';

const DERIVATION_TYPE = `${CORE_STRUCTURES}questionnaire-derivationType`;
const ITEMS_PER_STEP = 500;

/** The QA passes these, but such a condition is never met. */
function checkAwaitedAnswer(condition: Node, question: Node, form: Form, scope: Scope): void {
  const [answer, types] = [condition.child('answer'), answerTypesOf(question)];
  if (!answer || !types || condition.text('operator') === 'exists') return;
  const options = form.optionsOf(question);
  const awaited = types.map((type) => (type === 'uri' ? 'string' : type));
  if (!awaited.includes(answer.type)) {
    scope.report(
      answer,
      'invalid-question',
      `The answers to ${quote(linkIdOf(question))} are of the type ${types[0]}, so they can never match this ${answer.type}.`,
      { isHint: true },
    );
  } else if (answer.type === 'Coding' && options.size > 0 && !options.has(identityOf(answer))) {
    const code = answer.text('code');
    if (answer.child('system') || ![...options.values()].some((option) => option.text('code') === code))
      scope.report(
        answer,
        'invalid-question',
        `${textOf(answer)} is not among the options of ${quote(linkIdOf(question))}.`,
        { isHint: true },
      );
  }
}

function checkConditions(item: Node, form: Form, earlier: ReadonlySet<Node>, scope: Scope): void {
  for (const condition of item.all('enableWhen')) {
    const named = textNode(condition, 'question');
    if (!named || scope.isFaulty(named)) continue;
    const question = form.byLinkId.get(named.value);
    if (!question) {
      // The item that lacks its link id is reported, and may be the one.
      if (!form.byLinkId.has(''))
        reportUnknown(
          scope,
          named,
          'invalid-question',
          `This questionnaire has no item with the linkId ${quote(named.value)}.`,
          form.byLinkId.keys(),
        );
    } else if (question.chain().includes(item)) {
      const place = question === item ? 'its own answer' : 'an item inside it';
      scope.report(
        named,
        'invalid-question',
        `${quote(linkIdOf(item))} cannot be enabled by ${place}, since that can only be given once it is enabled.`,
      );
    } else {
      if (!earlier.has(question))
        scope.report(
          named,
          'invalid-question',
          `${quote(named.value)} is asked only after the item that depends on it. Move it before this item.`,
          { isHint: true },
        );
      checkAwaitedAnswer(condition, question, form, scope);
    }
  }
}

function checkDerivedAnswers(item: Node, original: Node, subject: string, base: Form, scope: Scope): void {
  const [valueSet, options] = [item.child('answerValueSet'), item.all('answerOption')];
  const allowed = base.optionsOf(original);
  if (original.child('answerValueSet') && options.length > 0)
    return scope.report(
      options[0],
      'invalid-question',
      `${subject} takes its answers from a value set, so this one cannot list options.`,
    );
  if (allowed.size === 0) return;
  if (valueSet || options.length === 0)
    return scope.report(
      valueSet ?? item,
      'invalid-question',
      `${subject} lists its options, so this one must list them too, or some of them.`,
    );
  for (const value of options.flatMap((option) => option.child('value') ?? [])) {
    if (!allowed.has(identityOf(value)))
      scope.report(
        value,
        'invalid-question',
        `${subject} has no option ${textOf(value)}. It has ${listed([...allowed.values()].map(textOf), 'and')}.`,
      );
  }
}

function checkDerived(item: Node, original: Node, base: Form, scope: Scope): void {
  const subject = `In ${base.name}, ${quote(linkIdOf(item))}`;
  const [type, repeats, required, maxLength] = ['type', 'repeats', 'required', 'maxLength'].map((name) =>
    item.child(name),
  );
  const [right, longest] = [original.text('type'), original.child('maxLength')?.value];
  if (type && right !== undefined && type.value !== right && !scope.isFaulty(type))
    scope.report(
      type,
      'invalid-question',
      `${subject} is of the type #${right}, which a derived questionnaire cannot change.`,
      { remedies: [changeTo(type, right)] },
    );
  if (repeats?.value === true && original.child('repeats')?.value !== true)
    scope.report(repeats, 'invalid-question', `${subject} does not repeat, so it cannot repeat here.`, {
      remedies: [changeTo(repeats, false)],
    });
  if (required?.value === false && original.child('required')?.value === true)
    scope.report(required, 'invalid-question', `${subject} is required, so it must be required here too.`, {
      remedies: [changeTo(required, true)],
    });
  if (typeof longest === 'number' && !(Number(maxLength?.value) <= longest))
    scope.report(
      maxLength ?? item,
      'invalid-question',
      `${subject} has a maxLength of ${longest}, so this one needs that or less.`,
      { remedies: maxLength && [changeTo(maxLength, longest)] },
    );
  checkDerivedAnswers(item, original, subject, base, scope);
}

function checkDerivation(form: Form, source: Node, scope: Scope): void {
  const kind = extensionValue(source, DERIVATION_TYPE)?.text('code');
  const found =
    kind === 'extends' || kind === 'compliesWith' ? wholeResource(scope, source, 'Questionnaire') : undefined;
  if (!found) return;
  const base = new Form(found);
  for (const item of form.items) {
    const linkId = textNode(item, 'linkId');
    const original = linkId && base.byLinkId.get(linkId.value);
    if (original) checkDerived(item, original, base, scope);
    else if (linkId && kind === 'compliesWith')
      reportUnknown(
        scope,
        linkId,
        'invalid-question',
        `This questionnaire complies with ${base.name}, which has no item ${quote(linkId.value)}.`,
        base.byLinkId.keys(),
      );
  }
}

export function* checkQuestionnaire(questionnaire: Node, scope: Scope): Iterable<void> {
  const form = new Form(questionnaire);
  const earlier = new Set<Node>();
  for (const item of form.items) {
    const linkId = textNode(item, 'linkId');
    const first = linkId && form.byLinkId.get(linkId.value);
    if (linkId && first && first !== item) {
      const cause = { resource: scope.resource, path: [...first.path, 'linkId'], message: 'The first one' };
      scope.report(
        linkId,
        'invalid-question',
        `Another item already has the linkId ${quote(linkId.value)}. Each needs its own (que-2).`,
        { cause, replaces: ['que-2'] },
      );
    }
    checkConditions(item, form, earlier, scope);
    if (earlier.add(item).size % ITEMS_PER_STEP === 0) yield;
  }
  for (const source of questionnaire.all('derivedFrom')) checkDerivation(form, source, scope);
}
