// Whether a question is asked, by the answers that a response has given to others.
import { every, some, type Truth } from '../../terminology/code';
import type { Node } from '../core/node';
import { extensionValue } from '../core/reading';
import type { Scope } from '../core/scope';
import { linkIdOf, type Form } from './form';
import { compareValues } from './ordering';

const EXPRESSION = 'http://hl7.org/fhir/uv/sdc/StructureDefinition/sdc-questionnaire-enableWhenExpression';
const ORDERS = new Map<string, (order: number) => boolean>([
  ['=', (order) => order === 0],
  ['!=', (order) => order !== 0],
  ['<', (order) => order < 0],
  ['>', (order) => order > 0],
  ['<=', (order) => order <= 0],
  ['>=', (order) => order >= 0],
]);

function meets(answer: Node, operator: string, awaited: Node): Truth {
  if (answer.type !== awaited.type) return undefined;
  let order: number | undefined;
  if (answer.type === 'boolean') order = Number(answer.value !== awaited.value);
  else if (answer.type === 'Reference')
    order = Number(answer.text('reference') !== awaited.text('reference'));
  else if (answer.type !== 'Coding') order = compareValues(answer, awaited);
  else
    order = Number(
      answer.text('code') !== awaited.text('code') ||
        answer.text('system') !== (awaited.text('system') ?? answer.text('system')),
    );
  return order === undefined ? undefined : ORDERS.get(operator)?.(order);
}

export class Enablement {
  /** For a part of the response, the values of all answers in it, by link id. */
  private readonly answers = new Map<Node, Map<string, Node[]>>();

  constructor(
    private readonly form: Form,
    private readonly response: Node,
    private readonly scope: Scope,
  ) {}

  /** `holder` is the part of the response where the question's item is, or would be. */
  isEnabled(question: Node, holder: Node): Truth {
    const expression = extensionValue(question, EXPRESSION);
    if (expression) {
      const text =
        expression.text('language') === 'text/fhirpath' ? expression.text('expression') : undefined;
      // Only the response itself is available as a variable, and as the focus that HL7's validator gives.
      return text === undefined || /%(?!resource\b)|^(?!.*%resource)/s.test(text)
        ? undefined
        : this.scope.holds(text, this.response);
    }
    const conditions = question.all('enableWhen');
    const behavior = conditions.length > 1 ? question.text('enableBehavior') : 'all';
    const combine = behavior === 'all' ? every : behavior === 'any' ? some : undefined;
    return combine?.(conditions, (condition) => this.isMet(condition, question, holder));
  }

  private isMet(condition: Node, question: Node, holder: Node): Truth {
    const [operator = '', awaited] = [condition.text('operator'), condition.child('answer')];
    const other = this.form.byLinkId.get(condition.text('question') ?? '');
    if (!other || !awaited) return undefined;
    // In a group that repeats, a condition is about the answers in the same repeat.
    const around = new Set(question.chain());
    const shared = other.chain().find((item) => around.has(item) && item.name === 'item');
    const part =
      shared && holder.chain().find((item) => item.name === 'item' && linkIdOf(item) === linkIdOf(shared));
    const answers = this.answersIn(part ?? this.response).get(linkIdOf(other)) ?? [];
    if (operator === 'exists')
      return typeof awaited.value === 'boolean' ? awaited.value === answers.length > 0 : undefined;
    return some(answers, (answer) => meets(answer, operator, awaited));
  }

  private answersIn(part: Node): ReadonlyMap<string, readonly Node[]> {
    let byLinkId = this.answers.get(part);
    if (byLinkId) return byLinkId;
    this.answers.set(part, (byLinkId = new Map()));
    const pending = [part];
    for (let node; (node = pending.pop());) {
      const value = node.name === 'answer' && node.parent ? node.child('value') : undefined;
      const linkId = value && node.parent ? linkIdOf(node.parent) : undefined;
      if (value && linkId !== undefined && !byLinkId.get(linkId)?.push(value)) byLinkId.set(linkId, [value]);
      for (const name of ['item', 'answer']) for (const child of node.all(name)) pending.push(child);
    }
    return byLinkId;
  }
}
