// An author's HTML, parsed and then built anew from the elements and attributes that are harmless.
import { toBase64 } from '@exodus/bytes/base64.js';
import type { Parser } from 'htmlparser2';
import { checkerName } from '../../guide/pages/headings';
import { htmlLibrary } from '../../guide/pages/libraries';
import { h, Html, markupOf, type Content } from './html';
import type { Links } from './links';
import { gap } from './widgets';

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const KEPT_TAGS =
  words(`a abbr acronym address b bdo big blockquote br caption center cite code col colgroup dd del
  details dfn div dl dt em figcaption figure h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p pre q s samp section small
  span strike strong sub summary sup table tbody td tfoot th thead tr tt u ul var`);
/** Their content is not for reading. Any other element that is not kept leaves its content. */
const DROPPED_TAGS = words('script style head title template noscript textarea select button');
/** Each stands for something that a reader of the published page would see. */
const EMBEDDED_TAGS = words('iframe object embed video audio canvas svg math');
const KEPT_ATTRIBUTES = words(
  'id title lang dir alt width height colspan rowspan align valign start scope open',
);
/** The classes of the Publisher's template that the preview has a style for. */
const KEPT_CLASSES = words('stu-note dragon note-to-balloters new-content modified-content');
const HEADING = /^h[1-6]$/;
/** Browsers nest no deeper either. */
const DEEPEST = 200;

export interface SanitizeOptions {
  readonly links: Links;
  /** The Publisher points a relative link in a definition at the specification. */
  readonly isInStructure?: boolean;
  /** XHTML closes any element by `/>`. */
  readonly isXhtml?: boolean;
  /** Stands between the parser and each run of text. */
  readonly onText?: (text: string) => Content;
}

interface Open {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly content: Content[];
  /** Of its start tag in the text. */
  readonly start: number;
}

export function dataAddress(type: string, bytes: Uint8Array): string {
  return `data:${type};base64,${toBase64(bytes)}`;
}

/** As an image, a drawing can run no script and load nothing. */
function drawingOf(svg: string): Html {
  const named = /^<svg[^>]*\sxmlns=/.test(svg)
    ? svg
    : svg.replace('<svg', '<svg xmlns="http://www.w3.org/2000/svg"');
  return h('img', { alt: '', src: dataAddress('image/svg+xml', new TextEncoder().encode(named)) });
}

function keptOf({ attributes }: Open): Record<string, string | undefined> {
  const kept = Object.entries(attributes).filter(([name]) => KEPT_ATTRIBUTES.has(name));
  const classes = attributes.class?.split(/\s+/).filter((name) => KEPT_CLASSES.has(name));
  const align = /text-align: *(left|right|center)/.exec(attributes.style ?? '')?.[1];
  return { align, ...Object.fromEntries(kept), class: classes?.join(' ') || undefined };
}

/** The published page gives every heading an anchor from its words, beside any id that it has. */
function heading(element: Open): Html {
  const { tag, attributes, content } = element;
  const name = checkerName(
    htmlLibrary()
      .DomUtils.textContent(htmlLibrary().parseDocument(markupOf(content)))
      .trim(),
  );
  return h(tag, keptOf(element), name !== attributes.id && h('span', { id: name }), content);
}

function rebuilt(element: Open, { links, isInStructure }: SanitizeOptions): Content {
  const { tag, attributes, content } = element;
  if (DROPPED_TAGS.has(tag)) return undefined;
  const target = (attributes.src ?? attributes.data ?? '').trim();
  if (tag === 'img' || EMBEDDED_TAGS.has(tag)) {
    const src = target && links.image(target);
    if (src) return h('img', { alt: '', ...keptOf(element), src });
    const name = attributes.alt || target.slice(0, 200);
    return gap(tag === 'img' ? `Image: ${name}` : `<${tag}> ${name}`);
  }
  if (!KEPT_TAGS.has(tag)) return content;
  if (tag === 'table') return h('div', 'scroll', h('table', keptOf(element), content));
  if (HEADING.test(tag)) return heading(element);
  if (tag !== 'a') return h(tag, keptOf(element), content);
  const kept = { id: attributes.name, ...keptOf(element) };
  if (attributes.href === undefined) return h('span', kept, content);
  const href = links.written(attributes.href.trim(), isInStructure);
  if (href) return h('a', { ...kept, href }, content);
  return h('span', { ...kept, class: 'unlinked', title: `The preview has no ${attributes.href}` }, content);
}

export function sanitized(html: string, options: SanitizeOptions): Html {
  const open: Open[] = [{ tag: '', attributes: {}, content: [], start: 0 }];
  let skipped = 0;
  const add = (content: Content): void => void open.at(-1)!.content.push(content);
  const parser: Parser = new (htmlLibrary().Parser)(
    {
      onopentag(tag, attributes) {
        if (open.length > DEEPEST) skipped++;
        else open.push({ tag, attributes, content: [], start: parser.startIndex });
      },
      ontext: (text) => add(options.onText ? options.onText(text) : text),
      onclosetag(tag, isImplied) {
        if (skipped > 0) skipped--;
        else if (tag === 'svg' && !isImplied)
          add(drawingOf(html.slice(open.pop()!.start, parser.endIndex + 1)));
        else if (open.length > 1) add(rebuilt(open.pop()!, options));
      },
    },
    { recognizeSelfClosing: true, recognizeCDATA: options.isXhtml },
  );
  parser.end(html);
  return new Html(markupOf(open[0].content));
}
