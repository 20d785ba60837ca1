// A response's items against those of its questionnaire.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import { listed, quote } from '../../wording/phrases';
import type { ValidationCode } from '../core/codes';
import type { Node } from '../core/node';
import {
  extensionValue,
  removal,
  reportUnknown,
  textNode,
  wholeResource,
  type TextNode,
} from '../core/reading';
import { changeTo, type Details, type Scope } from '../core/scope';
import { Answers, questionWords } from './answers';
import { Enablement } from './enablement';
import { answerTypesOf, Form, linkIdOf } from './form';

const PARTS_PER_STEP = 200;

/** A part of the response that holds items, with the part of the questionnaire that defines them. */
type Level = readonly [holder: Node, definition: Node];

class ResponseCheck {
  private readonly answers: Answers;
  private readonly enablement: Enablement;
  /** Until then, required answers may still come. */
  private readonly isFinished: boolean;
  /** The link ids of items that are reported as misplaced, and so not also as missing. */
  private readonly misplaced = new Set<string>();
  private readonly absent: { holder: Node; question: Node }[] = [];
  private readonly required = new Map<Node, Node[]>();
  private readonly pending: Level[];

  constructor(
    private readonly response: Node,
    private readonly form: Form,
    private readonly scope: Scope,
  ) {
    this.answers = new Answers(form, scope);
    this.enablement = new Enablement(form, response, scope);
    this.isFinished = /^(completed|amended)$/.test(response.text('status') ?? '');
    this.pending = [[response, form.questionnaire]];
  }

  *run(): Iterable<void> {
    for (let at = 0; at < this.pending.length; at++) {
      this.checkLevel(...this.pending[at]);
      if (at % PARTS_PER_STEP === PARTS_PER_STEP - 1) yield;
    }
    const byHolder = new Map<Node, Node[]>();
    for (const { holder, question } of this.absent.filter(
      ({ question }) => !this.misplaced.has(linkIdOf(question)),
    ))
      if (!byHolder.get(holder)?.push(question)) byHolder.set(holder, [question]);
    for (const [holder, questions] of byHolder) {
      const names = listed(
        questions.map((question) => quote(linkIdOf(question))),
        'and',
      );
      this.report(
        holder,
        'missing-answer',
        `${this.form.name} requires an answer to ${names}, so the response is not complete without it.`,
        questions[0].child('required'),
      );
    }
  }

  /** `rule` is the part of the questionnaire that the response breaks. */
  private report(
    node: Node,
    code: ValidationCode,
    message: string,
    rule: Node | undefined,
    details?: Details,
  ): void {
    const { root } = this.form.questionnaire;
    const resource =
      root === this.response.root
        ? this.scope.resource
        : this.scope.store.withUrl(root.text('url') ?? '', root.type)[0];
    this.scope.report(node, code, message, {
      ...details,
      cause: rule && resource && { resource, path: rule.path, message: 'In the questionnaire' },
    });
  }

  private checkLevel(holder: Node, definition: Node): void {
    const questions = this.form.childrenOf(definition);
    const seen = new Set<Node>();
    let latest: Node | undefined;
    let isInOrder = true;
    let hasUnknownItem = false;
    for (const item of holder.all('item')) {
      const linkId = textNode(item, 'linkId');
      const question = linkId && questions.get(linkId.value);
      if (!linkId || !question) {
        hasUnknownItem = !linkId || this.reportUnknownChild(linkId, questions) || hasUnknownItem;
        continue;
      }
      if (seen.has(question) && question.child('repeats')?.value !== true) {
        this.report(
          linkId,
          'misplaced-item',
          `${questionWords(question)} does not repeat, and already has an item here.`,
          question,
        );
      } else if (isInOrder && latest && (question.index ?? 0) < (latest.index ?? 0)) {
        isInOrder = false;
        this.report(
          linkId,
          'misplaced-item',
          `Items must be in the order of ${this.form.name}, where ${quote(linkId.value)} comes before ${quote(linkIdOf(latest))}.`,
          question,
        );
      }
      seen.add((latest = question));
      this.checkItem(item, question, holder);
    }
    // An item with a wrong link id may be the one that seems to be missing.
    if (!this.isFinished || hasUnknownItem) return;
    for (const question of this.requiredIn(definition))
      if (!seen.has(question) && this.enablement.isEnabled(question, holder))
        this.absent.push({ holder, question });
  }

  private requiredIn(definition: Node): readonly Node[] {
    let required = this.required.get(definition);
    if (!required)
      this.required.set(
        definition,
        (required = [...this.form.childrenOf(definition).values()]
          .reverse()
          .filter((question) => question.child('required')?.value === true)),
      );
    return required;
  }

  /** Whether the questionnaire has no such item at all. */
  private reportUnknownChild(linkId: TextNode, siblings: ReadonlyMap<string, Node>): boolean {
    const { form, scope } = this;
    const question = form.byLinkId.get(linkId.value);
    if (!question) {
      if (!scope.isFaulty(linkId) && !form.byLinkId.has(''))
        reportUnknown(
          scope,
          linkId,
          'misplaced-item',
          `${form.name} has no item with the linkId ${quote(linkId.value)}.`,
          siblings.keys(),
        );
      return true;
    }
    const { parent } = question;
    const place =
      parent?.name !== 'item'
        ? 'at the top level'
        : `${answerTypesOf(parent) ? 'in an answer to' : 'inside'} ${quote(linkIdOf(parent))}`;
    this.report(
      linkId,
      'misplaced-item',
      `In ${form.name}, ${quote(linkId.value)} is ${place}. Move this item there.`,
      question,
    );
    for (const around of question.chain()) this.misplaced.add(linkIdOf(around));
    return false;
  }

  private checkItem(item: Node, question: Node, holder: Node): void {
    const [text, asked] = [textNode(item, 'text'), question.text('text')];
    if (text && text.value !== asked && !this.scope.isFaulty(text)) {
      const message = `${questionWords(question)} ${asked === undefined ? 'has no text' : `reads ${quote(asked)}`}. An item in a response must have the same text, or no text.`;
      this.report(text, 'misplaced-item', message, question.child('text') ?? question, {
        remedies: [
          asked === undefined
            ? removal(text)
            : { ...changeTo(text, asked), title: "Use the question's text" },
        ],
      });
    }
    const [answers, items] = [item.all('answer'), item.all('item')];
    const isEnabled = this.enablement.isEnabled(question, holder);
    if (isEnabled === false && answers.length + items.length > 0)
      return this.report(
        answers[0] ?? item,
        'invalid-answer',
        `${questionWords(question)} is not enabled by the other answers, so it cannot have an answer.`,
        question.child('enableWhen') ?? question,
      );
    const isNeeded = question.child('required')?.value === true && isEnabled === true;
    const type = question.text('type');
    if (answerTypesOf(question)) return this.checkAnswers(item, question, isNeeded);
    if (type !== 'group' && type !== 'display' && type !== 'question') return;
    if (answers.length > 0) {
      const advice = type === 'group' ? ' Put its questions directly in its item list.' : '';
      return this.report(
        answers[0],
        'invalid-answer',
        `${quote(linkIdOf(question))} is of the type #${type}, which cannot have an answer.${advice}`,
        question.child('type'),
      );
    }
    if (items.length === 0 && isNeeded)
      this.report(
        item,
        'missing-answer',
        `The group ${quote(linkIdOf(question))} is required, so it needs an item inside it.`,
        question.child('required'),
      );
    else if (items.length > 0 || isEnabled) this.pending.push([item, question]);
  }

  private checkAnswers(item: Node, question: Node, isNeeded: boolean): void {
    const [answers, [inner]] = [item.all('answer'), item.all('item')];
    const subject = questionWords(question);
    const [least, most] = ['min', 'max'].map((side) =>
      extensionValue(question, `${CORE_STRUCTURES}questionnaire-${side}Occurs`),
    );
    if (inner) {
      this.report(
        inner,
        'misplaced-item',
        `${subject} is not a group, so the items below it belong in its answer. Write them as answer.item.`,
        question.child('type'),
      );
      for (const child of item.all('item')) this.misplaced.add(linkIdOf(child));
    } else if (answers.length === 0 && isNeeded && this.isFinished) {
      this.report(
        item,
        'missing-answer',
        `${subject} is required, so the response is not complete without its answer.`,
        question.child('required'),
      );
    } else if (answers.length > 1 && question.child('repeats')?.value !== true) {
      this.report(
        answers[1],
        'invalid-answer',
        `${subject} does not repeat, so it can have only one answer.`,
        question,
      );
    } else if (typeof most?.value === 'number' && answers.length > most.value) {
      this.report(
        answers[most.value] ?? item,
        'invalid-answer',
        `${subject} allows at most ${most.value} answers, but has ${answers.length}.`,
        most,
      );
    } else if (typeof least?.value === 'number' && answers.length < least.value) {
      this.report(
        item,
        'missing-answer',
        `${subject} requires at least ${least.value} answers, but has ${answers.length}.`,
        least,
      );
    }
    for (const answer of answers) {
      const value = answer.child('value');
      const fault = value && this.answers.faultOf(value, question, answers.length);
      if (value && fault)
        this.report(value, 'invalid-answer', `${subject} ${fault.reason}.`, question, {
          remedies: fault.remedies,
          isHint: fault.isHint,
        });
      if (answer.child('item') || question.child('item')) this.pending.push([answer, question]);
    }
  }
}

export function checkResponse(response: Node, scope: Scope): Iterable<void> {
  const questionnaire = wholeResource(scope, response.child('questionnaire'), 'Questionnaire');
  const url = response.text('questionnaire');
  if (!questionnaire && url !== undefined)
    scope.skip(response, `The answers to ${url}`, 'that questionnaire has errors or is not loaded');
  return questionnaire ? new ResponseCheck(response, new Form(questionnaire), scope).run() : [];
}
