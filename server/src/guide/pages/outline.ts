// What a page says about the rest of the guide. Spans are offsets in the page's text.
import type { Span } from '../config/configuration';

/** The span is that of the target alone. */
export interface Link extends Span {
  readonly kind: 'link' | 'image';
  /** Without escapes and entities. */
  readonly target: string;
  /** It is a link only where the text is rendered as Markdown. */
  readonly isMarkdown: boolean;
  /** For a definition such as `[label]: page.html`, in the form of `labelKey`. */
  readonly label?: string;
  /** Liquid makes the target, which is then given as written. */
  readonly isComputed?: boolean;
  /** It is inside a Liquid `if`, `unless` or `case`. */
  readonly isConditional?: boolean;
}

/** `[label]`, `[text][label]`, or the Publisher's `[[[label]]]`. The span is that of the label. */
export interface LabelUse extends Span {
  readonly label: string;
  readonly isForPublisher: boolean;
}

export interface Anchor extends Span {
  readonly name: string;
  /** The text of the heading that gives it. */
  readonly heading?: string;
  /** Kramdown made the name, and adds a number to each repeat of it. */
  readonly isNumbered?: boolean;
  /** Only the Publisher's link checker knows it, so it is accepted and never offered. */
  readonly isAlias?: boolean;
}

export interface IncludeParameter extends Span {
  readonly name: string;
  readonly value: string;
}

/** The span is that of the file's name. */
export interface Include extends Span {
  readonly name: string;
  /** The parameters that are plain strings. */
  readonly parameters: readonly IncludeParameter[];
  /** What the included text becomes part of. Nothing in `code` is a link. */
  readonly context: 'markdown' | 'html' | 'code';
  readonly isComputed: boolean;
  readonly isConditional: boolean;
}

export interface SyntaxFault extends Span {
  readonly message: string;
}

/** A `script` or `link` tag. */
export interface Script extends Span {
  readonly tag: 'script' | 'link';
  /** Absent for a script that is written in the page. */
  readonly source?: string;
}

/** What Markdown or HTML gives, once Liquid is out of the way. */
export interface Markup {
  readonly links: Link[];
  readonly labels: LabelUse[];
  readonly anchors: Anchor[];
  readonly scripts: Script[];
  /** Code and comments. */
  readonly code: Span[];
  /** The blocks of HTML in Markdown. */
  readonly html: Span[];
  hasUnknownAnchors: boolean;
}

export interface Outline {
  readonly links: readonly Link[];
  readonly labels: readonly LabelUse[];
  readonly anchors: readonly Anchor[];
  readonly includes: readonly Include[];
  readonly scripts: readonly Script[];
  /** The arguments of the Publisher's own tags, such as `{% fragment Patient/ann JSON %}`. */
  readonly publisherTags: readonly Span[];
  readonly faults: readonly SyntaxFault[];
  readonly hasUnknownAnchors: boolean;
}

export function emptyMarkup(): Markup {
  return { links: [], labels: [], anchors: [], scripts: [], code: [], html: [], hasUnknownAnchors: false };
}

/** Labels match without regard to case or runs of white space. */
export function labelKey(label: string): string {
  return label.trim().replace(/\s+/g, ' ').toLowerCase();
}

/** The index of the last entry that starts at or before the offset, or -1. The entries are sorted. */
export function lastBefore(sorted: readonly Pick<Span, 'start'>[], offset: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle].start <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The spans are sorted, and do not overlap. */
export function isWithin(spans: readonly Span[], offset: number): boolean {
  return offset < (spans[lastBefore(spans, offset)]?.end ?? 0);
}
