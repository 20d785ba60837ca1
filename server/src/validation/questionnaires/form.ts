// A questionnaire's items, as its own checks and those of its responses read them.
import { isObject } from '../../fhir/assigned-values';
import type { Node } from '../core/node';
import { nested } from '../core/reading';

/** The types that an item's answers may have. Any other item takes none. */
const ANSWER_TYPES: ReadonlyMap<string, readonly string[]> = new Map<string, readonly string[]>([
  ...['boolean', 'decimal', 'integer', 'date', 'dateTime', 'time', 'string'].map(
    (type) => [type, [type]] as const,
  ),
  ...['choice', 'open-choice', 'coding'].map(
    (type) => [type, ['Coding', 'string', 'integer', 'date', 'time']] as const,
  ),
  ['text', ['string']],
  ['url', ['uri']],
  ['attachment', ['Attachment']],
  ['reference', ['Reference']],
  ['quantity', ['Quantity']],
]);

export function answerTypesOf(question: Node): readonly string[] | undefined {
  return ANSWER_TYPES.get(question.text('type') ?? '');
}

export function isChoice(question: Node): boolean {
  return answerTypesOf(question)?.[0] === 'Coding';
}

export function linkIdOf(item: Node): string {
  return item.text('linkId') ?? '';
}

/** What makes two answers the same. */
export function identityOf({ type, value }: Node): string {
  if (!isObject(value)) return `${type} ${value}`;
  return type === 'Coding'
    ? `${type} ${value.system ?? ''}#${value.code ?? ''}`
    : `${type} ${value.reference}`;
}

/** An answer as its author would write it. */
export function textOf({ type, value }: Node): string {
  if (!isObject(value)) return JSON.stringify(value) ?? '';
  if (type === 'Coding') return `${value.system ?? ''}#${value.code ?? ''}`;
  return type === 'Reference'
    ? String(value.reference ?? value.display)
    : `${value.value} ${value.code ?? value.unit ?? ''}`.trim();
}

export class Form {
  /** In the order of the form. */
  readonly items: readonly Node[];
  /** The first item with each link id. */
  readonly byLinkId = new Map<string, Node>();
  private readonly options = new Map<Node, Map<string, Node>>();
  private readonly children = new Map<Node, Map<string, Node>>();

  constructor(readonly questionnaire: Node) {
    this.items = nested(questionnaire, 'item');
    for (const item of this.items)
      if (!this.byLinkId.has(linkIdOf(item))) this.byLinkId.set(linkIdOf(item), item);
  }

  get name(): string {
    const { questionnaire } = this;
    return questionnaire.text('name') ?? questionnaire.text('id') ?? 'the questionnaire';
  }

  /** The items right below an item, or below the questionnaire, by link id. */
  childrenOf(parent: Node): ReadonlyMap<string, Node> {
    let byLinkId = this.children.get(parent);
    if (!byLinkId)
      this.children.set(
        parent,
        (byLinkId = new Map([...parent.all('item')].reverse().map((item) => [linkIdOf(item), item]))),
      );
    return byLinkId;
  }

  /** The values of a question's options, by `identityOf`. */
  optionsOf(question: Node): ReadonlyMap<string, Node> {
    let options = this.options.get(question);
    if (options) return options;
    const values = question.all('answerOption').flatMap((option) => option.child('value') ?? []);
    this.options.set(question, (options = new Map(values.map((value) => [identityOf(value), value]))));
    return options;
  }
}
