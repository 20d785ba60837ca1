// The Markdown in a resource, such as a description. FHIR allows no HTML in it, so that stays text.
import { LRUCache } from 'lru-cache';
import type MarkdownIt from 'markdown-it';
import { markdownLibrary } from '../../guide/pages/libraries';
import { h, Html, type Content } from './html';
import { NAMED_LINK, type Links } from './links';
import { sanitized } from './sanitize';

const MARKED_UP = /[\n\r*_`[\\]|&#?\w+;|<\w+:|^\s*([-+>#]|\d+[.)])/;

let parser: InstanceType<typeof MarkdownIt> | undefined;

/** The same inherited texts are on most pages. Those whose links depend on the guide are not kept. */
const drawn = new LRUCache<string, Html>({
  maxSize: 8_000_000,
  sizeCalculation: (_, text) => 3 * text.length,
});

export function prose(links: Links, text: unknown): Content {
  if (typeof text !== 'string' || text.trim() === '') return undefined;
  if (!MARKED_UP.test(text)) return h('p', '', text);
  let html = drawn.get(text);
  if (html) return html;
  const rendered = (parser ??= new (markdownLibrary())()).render(text);
  const dependsOnGuide = /<img|<a href="(?!https?:\/\/\w)| style=|<table|\[\[\[/.test(rendered);
  const onText = (run: string): Content =>
    run.split(NAMED_LINK).map((piece, at) => (at % 2 ? links.toNamed(piece) : piece));
  if (dependsOnGuide) return sanitized(rendered, { links, isInStructure: true, onText });
  drawn.set(text, (html = new Html(rendered)));
  return html;
}
