// HTML that is escaped by the way it is built: a string is always text, and only `h` makes markup.

export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];
export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

const SPECIAL = /[&<>"]/;
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const VOID_TAGS = new Set(['br', 'col', 'hr', 'img', 'input', 'link', 'meta', 'wbr']);

function escaped(text: string): string {
  return SPECIAL.test(text) ? text.replace(/[&<>"]/g, (special) => ENTITIES[special]) : text;
}

export function markupOf(content: Content): string {
  if (typeof content === 'string') return escaped(content);
  if (content instanceof Html) return content.markup;
  if (content === undefined || content === null || content === false) return '';
  // A resource may hold an object where its type promises a string.
  if (!Array.isArray(content)) return escaped(JSON.stringify(content));
  let markup = '';
  for (const part of content as readonly Content[]) markup += markupOf(part);
  return markup;
}

function attributesOf(attributes: Attributes | string): string {
  if (typeof attributes === 'string') return attributes && ` class="${escaped(attributes)}"`;
  let markup = '';
  for (const name in attributes) {
    const value = attributes[name];
    if (value === true) markup += ` ${name}`;
    else if (value !== undefined && value !== false) markup += ` ${name}="${escaped(String(value))}"`;
  }
  return markup;
}

/** An element. A string in place of the attributes is its class. Tags and attribute names are never an author's. */
export function h(tag: string, attributes: Attributes | string, ...content: Content[]): Html {
  const start = `<${tag}${attributesOf(attributes)}>`;
  return new Html(VOID_TAGS.has(tag) ? start : `${start}${markupOf(content)}</${tag}>`);
}

export function isEmpty(content: Content): boolean {
  if (Array.isArray(content)) return content.every(isEmpty);
  return content instanceof Html ? content.markup === '' : !content && content !== 0;
}

/** The parts that are not empty, with the separator between them. */
export function separated(parts: readonly Content[], separator: Content = ', '): Content[] {
  return parts.filter((part) => !isEmpty(part)).map((part, at) => (at > 0 ? [separator, part] : part));
}
