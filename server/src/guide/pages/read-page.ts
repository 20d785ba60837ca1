// From the text of a page to its outline, in time that grows linearly.
import type { Span } from '../config/configuration';
import { readHtml } from './html';
import { COMPUTED, WithoutLiquid } from './liquid';
import { readMarkdown, unescaped } from './markdown';
import { emptyMarkup, isWithin, type Include, type Link, type Markup, type Outline } from './outline';

export type PageFormat = 'markdown' | 'html';

/** Undefined for a file that holds data. */
export function formatOf(path: string): PageFormat | undefined {
  if (/\.(xml|x?html?|svg)$/i.test(path)) return 'html';
  return /\.(md|markdown|txt|liquid)$/i.test(path) ? 'markdown' : undefined;
}

function markupOf(text: string, format: PageFormat): Markup {
  const markup = emptyMarkup();
  if (format === 'markdown') readMarkdown(text, markup);
  else readHtml(text, { start: 0, end: text.length }, markup);
  return markup;
}

const byStart = (a: Span, b: Span): number => a.start - b.start;
const withPlainTarget = (link: Link): Link =>
  link.isMarkdown ? { ...link, target: unescaped(link.target) } : link;

/** The links of a text that Jekyll never sees, such as a resource's description. */
export function linksIn(text: string, format: PageFormat): Link[] {
  const { links, labels } = markupOf(text, format);
  const used = new Set(labels.map(({ label }) => label));
  return links
    .filter(({ label }) => label === undefined || used.has(label))
    .map(withPlainTarget)
    .sort(byStart);
}

export function readPage(text: string, format: PageFormat): Outline {
  const liquid = new WithoutLiquid(text);
  const markup = markupOf(liquid.text, format);
  const inPage = <T extends Span>(part: T): T => ({ ...part, ...liquid.spanInPage(part) });
  const isComputed = (span: Span): boolean =>
    liquid.touchesTag(span) || liquid.text.slice(span.start, span.end).includes(COMPUTED);
  const code = markup.code.sort(byStart);
  const links = markup.links.sort(byStart).map((link): Link => {
    const placed = inPage(withPlainTarget(link));
    const isConditional = isWithin(liquid.conditions, placed.start);
    if (!isComputed(link)) return { ...placed, isConditional };
    return { ...placed, isConditional, isComputed: true, target: text.slice(placed.start, placed.end) };
  });
  const includes = liquid.includes.map(({ start, end, parameters, at, isCaptured }): Include => {
    const name = text.slice(start, end);
    const isHtml =
      !isCaptured && (format === 'html' || (isWithin(markup.html, at - 1) && isWithin(markup.html, at)));
    const isCode = !isCaptured && isWithin(code, at - 1) && isWithin(code, at);
    return {
      ...{ start, end, name, parameters },
      context: isCode ? 'code' : isHtml ? 'html' : 'markdown',
      isComputed: name.includes('{{'),
      isConditional: isWithin(liquid.conditions, start),
    };
  });
  return {
    links,
    includes,
    labels: markup.labels.map(inPage),
    anchors: markup.anchors.map(inPage),
    scripts: markup.scripts.map(inPage).filter(({ start }) => !isWithin(liquid.conditions, start)),
    publisherTags: liquid.publisherTags,
    faults: liquid.faults,
    hasUnknownAnchors: markup.hasUnknownAnchors || markup.anchors.some(({ name }) => name.includes(COMPUTED)),
  };
}
