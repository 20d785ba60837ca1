// The links in a paragraph of Markdown. They are found here, since markdown-it gives no positions inside a block,
// and since Kramdown allows spaces in a target, which CommonMark does not.
import type { Span } from '../config/configuration';
import { readTag, visitTags } from './html';
import { labelKey, type Markup } from './outline';

const LONGEST_LABEL = 200;
const AUTOLINK = /<((?:https?|ftps?|mailto):[^<>\s]*)>/g;
const BRACED_ATTRIBUTES = /\{:([^{}\n]*)\}/g;

/** The text with spaces in the place of the spans, which are sorted and count from `base`. */
function blanked(text: string, spans: readonly Span[], base: number): string {
  let [result, done] = ['', 0];
  for (const { start, end } of spans) {
    result += text.slice(done, start - base) + ' '.repeat(end - start);
    done = end - base;
  }
  return result + text.slice(done);
}

/** A code span runs from a row of backticks to the next row that is as long. */
function codeSpans(text: string, base: number): Span[] {
  const rows = [...text.matchAll(/`+/g)].map(({ index, 0: { length } }) => ({ index, length }));
  const nextOfLength = new Map<number, number>();
  const closers: (number | undefined)[] = [];
  for (let at = rows.length - 1; at >= 0; at--) {
    closers[at] = nextOfLength.get(rows[at].length);
    nextOfLength.set(rows[at].length, at);
  }
  const spans: Span[] = [];
  for (let at = 0; at < rows.length; at++) {
    const [closer, { index, length }] = [closers[at], rows[at]];
    if (closer === undefined || text[index - 1] === '\\') continue;
    spans.push({ start: base + index, end: base + rows[closer].index + length });
    at = closer;
  }
  return spans;
}

/** For each opening bracket or parenthesis, the offset of the one that closes it. */
function closersIn(text: string): Map<number, number> {
  const closers = new Map<number, number>();
  const [brackets, parentheses]: number[][] = [[], []];
  for (const { index, 0: mark } of text.matchAll(/\\.|[[\]()]/g)) {
    if (mark === '[') brackets.push(index);
    else if (mark === '(') parentheses.push(index);
    else if (mark.length === 1) closers.set((mark === ']' ? brackets : parentheses).pop() ?? -1, index);
  }
  return closers;
}

/** The target in what is between a link's parentheses, or after a definition's colon. */
export function targetIn(written: string, base: number): Span & { readonly target: string } {
  const trimmed = written.trim();
  const start = base + written.length - written.trimStart().length;
  const angled = /^<([^<>\n]*)>/.exec(trimmed);
  if (angled) return { start: start + 1, end: start + 1 + angled[1].length, target: angled[1] };
  const title = /["']$/.test(trimmed) ? trimmed.search(/\s["']/) : -1;
  const target = title < 0 ? trimmed : trimmed.slice(0, title).trimEnd();
  return { start, end: start + target.length, target };
}

function readBrackets(text: string, written: string, base: number, markup: Markup): void {
  const closers = closersIn(text);
  // Nothing in a link's target is another link.
  const targets = new Map<number, number>();
  const marks = /\\.|[[(]/g;
  for (let found; (found = marks.exec(text));) {
    const open = found.index;
    marks.lastIndex = targets.get(open) ?? marks.lastIndex;
    const close = found[0] === '[' ? closers.get(open) : undefined;
    if (close === undefined || text[open + 1] === '^') continue;
    const targetEnd = text[close + 1] === '(' ? closers.get(close + 1) : undefined;
    if (targetEnd !== undefined) {
      targets.set(close + 1, targetEnd);
      const kind = text[open - 1] === '!' ? 'image' : 'link';
      markup.links.push({
        ...targetIn(written.slice(close + 2, targetEnd), base + close + 2),
        kind,
        isMarkdown: true,
      });
    } else if (close - open <= LONGEST_LABEL && !/^\[[^\]]/.test(text.slice(close + 1, close + 3))) {
      const label = labelKey(written.slice(open + 1, close));
      const isForPublisher = open >= 2 && text.startsWith('[[', open - 2) && text.startsWith(']]', close + 1);
      if (/^[^[\]]+$/.test(label))
        markup.labels.push({ start: base + open + 1, end: base + close, label, isForPublisher });
    }
  }
}

export function readInline(whole: string, { start: base, end }: Span, markup: Markup): void {
  const written = whole.slice(base, end);
  if (!/[[<`{]/.test(written)) return;
  const code = codeSpans(written, base);
  for (const span of code) markup.code.push(span);
  let text = blanked(written, code, base).replace(AUTOLINK, (all: string, target: string, at: number) => {
    const start = base + at + 1;
    // Between parentheses it is a link's target, which is read below.
    if (written[at - 1] === '(' && written[at - 2] === ']') return 'x'.repeat(all.length);
    markup.links.push({ start, end: start + target.length, target, kind: 'link', isMarkdown: true });
    return ' '.repeat(all.length);
  });
  if (text.includes('<')) {
    const tags: Span[] = [];
    visitTags(
      text.replace(/\\<|\]\(</g, (all) => all.slice(0, -1) + ' '),
      { start: 0, end: text.length },
      (tag) => {
        const shifted = <T extends Span>(span: T): T => ({
          ...span,
          start: span.start + base,
          end: span.end + base,
        });
        const attributes = new Map([...tag.attributes].map(([name, value]) => [name, shifted(value)]));
        readTag({ ...shifted(tag), attributes }, markup);
        // A sign such as that in "a<b" only looks like the start of a tag.
        if (tag.kind === 'comment' || !text.slice(tag.start, tag.end).includes('](')) tags.push(tag);
      },
    );
    text = blanked(text, tags, 0);
  }
  for (const { index, 0: all, 1: attributes } of text.matchAll(BRACED_ATTRIBUTES)) {
    const name = /(?:^|\s)(?:#|id=["'])([^\s"']+)/.exec(attributes)?.[1];
    if (name) markup.anchors.push({ start: base + index, end: base + index + all.length, name });
  }
  readBrackets(text, written, base, markup);
}
