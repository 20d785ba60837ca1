// A file that the author wrote for the site: a page, an introduction or notes.
import { COMPUTED, WithoutLiquid } from '../../guide/pages/liquid';
import { LINK_REFERENCES } from '../../guide/site/generated';
import type { Site } from '../../guide/site/site';
import { baseName } from '../../guide/site/site-files';
import { Drawing } from '../core/drawing';
import { h, type Content } from '../core/html';
import { addressOf, NAMED_LINK } from '../core/links';
import { sanitized } from '../core/sanitize';
import { gap } from '../core/widgets';
import { fragment, resourceFragment } from './fragments';
import { hasLiquid, runLiquid } from './liquid';
import { pageMarkdown } from './markdown';
import { siteData } from './site-data';

/** Characters for private use hold the place of a part that is drawn here, through Markdown and the sanitiser. */
const PLACEHOLDER = /\ue001(\d+)\ue002/;
const FRONT_MATTER = /^---\r?\n(?:[\w-]+:.*\r?\n)*---\r?\n/;
const LONGEST_PAGE = 5_000_000;

class Authored {
  private readonly parts: Content[] = [];
  private readonly fragments = new Map<string, string>();

  constructor(
    private readonly drawing: Drawing,
    private readonly site: Site,
  ) {}

  draw(path: string): Content {
    const text = this.site.files.textOf(path)?.replace(FRONT_MATTER, '');
    if (text === undefined) return h('p', 'notice', `${path} cannot be read.`);
    if (text.length > LONGEST_PAGE) return h('p', 'notice', `${path} is too long to show.`);
    const expanded = this.withPublisherLinks(hasLiquid(text) ? this.withoutLiquid(path, text) : text);
    const isMarkdown = /\.(md|markdown)$/i.test(path);
    const onText = (run: string): Content =>
      run.split(PLACEHOLDER).map((piece, at) => (at % 2 ? this.parts[Number(piece)] : piece));
    const { links } = this.drawing;
    return h(
      'div',
      'authored',
      sanitized(isMarkdown ? pageMarkdown(expanded) : expanded, { links, onText, isXhtml: !isMarkdown }),
    );
  }

  private placeholder(part: Content): string {
    return `\ue001${this.parts.push(part) - 1}\ue002`;
  }

  private withoutLiquid(path: string, text: string): string {
    const { drawing, site } = this;
    try {
      return runLiquid(text, {
        data: siteData(drawing, site),
        markdown: pageMarkdown,
        include: (name) => this.included(name),
        publisherTag: (name, written) =>
          this.placeholder(
            (name === 'fragment' && resourceFragment(drawing, written)) ||
              gap(`{% ${name} ${written.slice(0, 200)} %}`),
          ),
      });
    } catch (error) {
      const [cause] = String(error instanceof Error ? error.message : error).split(/, (file|line):|\n/);
      drawing.notices.add(`${baseName(path)} is shown without its Liquid, which cannot be run: ${cause}.`);
      return new WithoutLiquid(text).text.replaceAll(COMPUTED, '…');
    }
  }

  private included(name: string): string {
    const { drawing, site } = this;
    const path = site.includes().get(name);
    const text = path === undefined ? undefined : site.files.textOf(path);
    if (text !== undefined) return text.replace(/^\s*<\?xml[^>]*>/, '');
    if (name === LINK_REFERENCES)
      return drawing.catalog.all.map(({ name: label, file }) => `[${label}]: ${addressOf(file)}\n`).join('');
    // The editor's marks are about the page, and not about a resource that it shows.
    const unmarked = new Drawing(drawing.surroundings);
    if (!this.fragments.has(name))
      this.fragments.set(name, this.placeholder(fragment(unmarked, name) ?? gap(name)));
    return this.fragments.get(name)!;
  }

  private withPublisherLinks(text: string): string {
    return text.replace(NAMED_LINK, (_, name: string) => this.placeholder(this.drawing.links.toNamed(name)));
  }
}

export function authoredFile(drawing: Drawing, path: string | undefined): Content {
  const { site } = drawing.surroundings;
  return site && path !== undefined && new Authored(drawing, site).draw(path);
}
