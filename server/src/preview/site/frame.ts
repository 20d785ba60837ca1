// What is round the content of every page: the document, its heading and its status bar.
import { counted } from '../../wording/counts';
import type { Drawing } from '../core/drawing';
import { h, Html, isEmpty, separated, type Content } from '../core/html';
import { ARTIFACTS, HOME } from '../core/links';
import { findingLine } from '../core/table';
import { STYLE } from './style';

export interface Page {
  readonly title: string;
  /** What kind of resource it is about. */
  readonly kind?: string;
  readonly content: Content;
}

export const guideTitle = ({ surroundings: { site } }: Drawing): string => {
  const root = site?.config().root;
  return root?.get('title').text ?? root?.get('name').text ?? 'Guide';
};

export function htmlDocument(title: string, policy: string, head: Content, body: Content): string {
  const metadata = [
    h('meta', { charset: 'utf-8' }),
    h('meta', {
      'http-equiv': 'Content-Security-Policy',
      content: `default-src 'none'; base-uri 'none'; form-action 'none'; ${policy}`,
    }),
    h('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    h('title', '', title),
  ];
  const { markup } = h('html', { lang: 'en' }, h('head', '', metadata, head), h('body', '', body));
  // A join makes one flat string, so a site does not keep each page's many small ones alive.
  return ['<!DOCTYPE html>', markup, ''].join('\n');
}

/** It lies over the foot of the window, so that the page does not jump when a finding comes or goes. */
function statusBar({ marks: { findings }, notices }: Drawing): Content {
  const counts = (['error', 'warning'] as const).map((severity) => {
    const count = findings.filter((one) => one.severity === severity).length;
    return count > 0 && h('b', severity, counted(count, severity));
  });
  const all = findings.map((one) =>
    h('div', { 'data-line': one.line, tabindex: 0, role: 'link' }, findingLine(one)),
  );
  const content = [
    [...notices].map((notice) => h('div', '', notice)),
    all.length > 0 && h('details', { id: 'findings' }, h('summary', '', separated(counts)), all),
  ];
  return !isEmpty(content) && h('aside', { class: 'status', 'aria-label': 'Status' }, content);
}

export function mainOf(drawing: Drawing, { title, kind, content }: Page): Content {
  return [h('main', '', kind && h('div', 'kind', kind), h('h1', '', title), content), statusBar(drawing)];
}

/** A whole document that needs no other file. An editor adds the script for folding and clicking. */
export function editorDocument(drawing: Drawing, page: Page): string {
  const ways = [h('a', { href: HOME }, guideTitle(drawing)), h('a', { href: ARTIFACTS }, 'Artifacts')];
  const body = [h('nav', 'crumbs', separated(ways, ' · ')), mainOf(drawing, page)];
  return htmlDocument(
    page.title,
    "style-src 'unsafe-inline'; img-src data:",
    h('style', '', new Html(STYLE)),
    body,
  );
}
