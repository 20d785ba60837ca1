// What a rename changes about the way that a guide's other files name its resources.
import { canonicalUrl } from '../../compiler/core/names';
import type { Project } from '../../project/project';
import { everyItem } from './references';

export interface Address {
  readonly type: string;
  readonly id: string;
  readonly name: string;
  readonly url: string;
}

export interface Move {
  readonly from: Address;
  readonly to: Address;
  /** The old name and id that now mean nothing. Another item may go by one of them too. */
  readonly freed: readonly string[];
}

export function addressesOf(project: Project): Address[] {
  const { model } = project;
  return everyItem(project).flatMap((item) => {
    const definition = model.definitionOf(item);
    if (!definition || definition.usage === 'inline') return [];
    const type = model.definitions.resourceTypeOf(definition) ?? '';
    // An instance of a logical model is published as a Binary.
    return {
      type: type.includes(':') ? 'Binary' : type,
      id: definition.id,
      name: definition.name,
      url: canonicalUrl(model, definition),
    };
  });
}

/** A rename adds and removes no item, so the two lists pair up. */
export function movesBetween(before: readonly Address[], after: readonly Address[]): Move[] {
  const kept = new Set(after.flatMap(({ id, name }) => [id, name]));
  return before.flatMap((from, at) => {
    const to = after[at];
    if (from.id === to.id && from.name === to.name && from.url === to.url) return [];
    return { from, to, freed: [from.id, from.name].filter((word) => !kept.has(word)) };
  });
}

function escaped(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
}

/** A resource's URL, its `Type/id` and the names of its pages, each with what it becomes. */
export function spellingsOf({ from, to }: Move): [pattern: RegExp, text: string][] {
  const end = String.raw`(?![\w/-]|\.\w)`;
  const page = String.raw`(?=(?:-(?:definitions|mappings|examples|testing|intro|notes|summary))?(?:\.[a-z]+)*\.(?:html|md|xml|json|ttl)\b|-(?:snapshot|diff|dict)[\w-]*\.xhtml)`;
  const forms = [
    [from.url, to.url, end],
    [`${from.type}/${from.id}`, `${to.type}/${to.id}`, end],
    [`${from.type}-${from.id}`, `${to.type}-${to.id}`, page],
  ];
  // After a slash, it is a part of some other guide's address.
  const start = String.raw`(?<![\w.-]|[^.\s"'(]/)`;
  return forms.flatMap(([old, text, after]) =>
    old === text ? [] : [[new RegExp(start + escaped(old) + after, 'g'), text]],
  );
}
