// The files that make up one published page: its own, and all that they include.
import type { Include, Link, Outline } from '../pages/outline';
import { isGeneratedFragment, LINK_REFERENCES } from './generated';
import type { SiteMap } from './site-map';

export const DEEPEST = 100;

export interface Part {
  readonly path: string;
  readonly outline: Outline;
  /** Its text is rendered as Markdown, and not just placed in HTML. */
  readonly isMarkdown: boolean;
  /** Its text is shown as code, or is inside a comment. */
  readonly isCode: boolean;
  /** A Liquid condition decides whether it is included. */
  readonly isConditional: boolean;
}

type Manner = Pick<Part, 'isMarkdown' | 'isCode' | 'isConditional'>;

export class Composition {
  readonly parts: Part[] = [];
  /** By label. Kramdown takes the last definition of each. */
  readonly definitions = new Map<string, Link>();
  readonly usedLabels = new Set<string>();
  /** The includes that lead back to a file which is being included. */
  readonly cycles = new Set<Include>();
  /** The includes that are not followed, since they are nested too deep. */
  readonly tooDeep = new Set<Include>();
  hasLinkReferences = false;
  hasUnknownAnchors = false;
  private readonly seen = new Set<string>();
  private readonly including: string[] = [];

  constructor(
    private readonly map: SiteMap,
    paths: readonly string[],
  ) {
    for (const path of paths)
      this.add(path, { isMarkdown: path.endsWith('.md'), isCode: false, isConditional: false });
  }

  private add(path: string, manner: Manner): void {
    const key = `${Object.values(manner).join()} ${path}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    const outline = this.map.files.outlineOf(path);
    this.hasUnknownAnchors ||= !manner.isCode && (outline?.hasUnknownAnchors ?? true);
    if (!outline) return;
    this.parts.push({ path, outline, ...manner });
    const isRendered = manner.isMarkdown && !manner.isCode;
    for (const { label } of isRendered ? outline.labels : []) this.usedLabels.add(label);
    const definitions = isRendered ? outline.links.filter(({ label }) => label !== undefined) : [];
    this.including.push(path);
    for (const each of [...definitions, ...outline.includes].sort((a, b) => a.start - b.start)) {
      if ('target' in each) this.definitions.set(each.label!, each);
      else this.follow(each, manner);
    }
    this.including.pop();
  }

  private follow(include: Include, outer: Manner): void {
    const { name, context, isComputed } = include;
    const path = this.map.includes().get(name) ?? this.map.diagramSources().get(name);
    const isConditional = outer.isConditional || include.isConditional;
    const isCode = outer.isCode || context === 'code';
    this.hasLinkReferences ||= name === LINK_REFERENCES;
    if (path === undefined) {
      // The Publisher's fragments about one resource have anchors of their own.
      const isAboutResource = /^[A-Z]/.test(name) && name.endsWith('.xhtml');
      const isOfTemplate = !this.map.template().isKnown && !isGeneratedFragment(name);
      this.hasUnknownAnchors ||= !isCode && (isComputed || isAboutResource || isOfTemplate);
    } else if (this.including.includes(path)) {
      if (!isConditional) this.cycles.add(include);
    } else if (this.including.length >= DEEPEST) {
      this.tooDeep.add(include);
      this.hasUnknownAnchors = true;
    } else {
      this.add(path, {
        isMarkdown: context === 'markdown' && (outer.isMarkdown || !this.isInMarkdownFile),
        isCode,
        isConditional,
      });
    }
  }

  /** In any other file, only a `capture` gives an include the context of Markdown. */
  private get isInMarkdownFile(): boolean {
    return this.including.at(-1)!.endsWith('.md');
  }
}
