// The links, anchors and headings of HTML. It reads tags alone, and builds no tree, so no nesting is too deep.
import type { Span } from '../config/configuration';
import { headingAlias } from './headings';
import { htmlLibrary } from './libraries';
import type { Markup } from './outline';

const WITHOUT_BODY = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const LINK_ATTRIBUTES = new Map([
  ['a', 'href'],
  ['area', 'href'],
  ['img', 'src'],
]);

interface Attribute extends Span {
  value: string;
}

export interface Tag extends Span {
  /** In lower case. */
  readonly name: string;
  readonly kind: 'open' | 'close' | 'empty' | 'comment';
  readonly attributes: ReadonlyMap<string, Attribute>;
}

/** Visits the tags and comments in a span of the text, until the visitor gives `'stop'`. */
export function visitTags(
  whole: string,
  { start: base, end }: Span,
  visit: (tag: Tag) => 'stop' | void,
  onText?: (text: string) => void,
): void {
  const text = whole.slice(base, end);
  let [name, start, attributes] = ['', 0, new Map<string, Attribute>()];
  let [attributeName, value, valueStart] = ['', '', 0];
  const emit = (kind: Tag['kind'], last: number): void => {
    const tag = { name, kind, attributes, start: base + start, end: base + Math.min(last + 1, text.length) };
    if (visit(tag) === 'stop') tokenizer.pause();
  };
  const begin = (tagName: string, at: number): void => {
    [name, start, attributes] = [tagName.toLowerCase(), at, new Map()];
  };
  const ignore = (): void => {};
  const { Tokenizer } = htmlLibrary();
  const tokenizer = new Tokenizer(
    { decodeEntities: true },
    {
      onopentagname: (from, to) => begin(text.slice(from, to), from - 1),
      onattribname(from, to) {
        [attributeName, value, valueStart] = [text.slice(from, to).toLowerCase(), '', to];
      },
      onattribdata: (from, to) => void (value += text.slice(from, to)),
      onattribentity: (point) => void (value += String.fromCodePoint(point)),
      onattribend(_, to) {
        const [lead, quote] = /^\s*=?\s*(["']?)/.exec(text.slice(valueStart, to))!;
        const span = { start: base + valueStart + lead.length, end: base + to - quote.length };
        if (!attributes.has(attributeName)) attributes.set(attributeName, { ...span, value });
      },
      onopentagend: (last) => emit(WITHOUT_BODY.test(name) ? 'empty' : 'open', last),
      onselfclosingtag: (last) => emit('empty', last),
      onclosetag(from, to) {
        begin(text.slice(from, to), from - 2);
        emit('close', to);
      },
      oncomment(from, last) {
        begin('', Math.max(from - '<!--'.length, 0));
        emit('comment', last);
      },
      ontext: (from, to) => onText?.(text.slice(from, to)),
      ontextentity: (point) => onText?.(String.fromCodePoint(point)),
      oncdata: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(text);
  tokenizer.end();
}

/** Adds what one tag says. */
export function readTag(tag: Tag, markup: Markup): void {
  if (tag.kind === 'comment') markup.code.push(tag);
  const target = tag.attributes.get(LINK_ATTRIBUTES.get(tag.name) ?? '');
  if (target) {
    const { start, end, value } = target;
    markup.links.push({
      start,
      end,
      target: value,
      kind: tag.name === 'img' ? 'image' : 'link',
      isMarkdown: false,
    });
  }
  if (tag.kind !== 'close' && (tag.name === 'script' || tag.name === 'link')) {
    const source = tag.attributes.get(tag.name === 'link' ? 'href' : 'src')?.value;
    markup.scripts.push({ start: tag.start, end: tag.end, tag: tag.name, source });
  }
  for (const named of [tag.attributes.get('id'), tag.name === 'a' && tag.attributes.get('name')])
    if (named) markup.anchors.push({ start: named.start, end: named.end, name: named.value });
}

export function readHtml(text: string, span: Span, markup: Markup): void {
  let heading: { readonly start: number; text: string } | undefined;
  const visit = (tag: Tag): void => {
    readTag(tag, markup);
    if (!/^h[1-6]$/.test(tag.name)) return;
    if (tag.kind === 'close' && heading)
      markup.anchors.push(headingAlias(heading.text, { ...tag, start: heading.start }));
    heading = tag.kind === 'open' ? { start: tag.start, text: '' } : undefined;
  };
  visitTags(text, span, visit, (part) => heading && (heading.text += part));
}
