// Takes the Liquid out of a page, as Jekyll's first pass does, but runs none of it.
import type { Span } from '../config/configuration';
import { lastBefore, type IncludeParameter, type SyntaxFault } from './outline';

/** Takes the place of each `{{ value }}`. It is a character for private use. */
export const COMPUTED = '\ue000';

const BLOCKS = new Set(['if', 'unless', 'case', 'for', 'capture', 'tablerow', 'highlight']);
const CONDITIONS = new Set(['if', 'unless', 'case']);
const PUBLISHER_TAGS = new Set(['fragment', 'json', 'class-diagram', 'uml', 'multi-map', 'dataset', 'sql']);

export interface IncludeTag extends Span {
  readonly parameters: readonly IncludeParameter[];
  /** Where the tag was, in the text without Liquid. */
  readonly at: number;
  readonly isCaptured: boolean;
}

/** A stretch of the page that is left in the text without Liquid, where it begins at `start`. */
interface Piece {
  readonly start: number;
  readonly inPage: number;
}

export class WithoutLiquid {
  readonly text: string;
  readonly includes: IncludeTag[] = [];
  readonly publisherTags: Span[] = [];
  /** The outermost conditions, as spans of the page. */
  readonly conditions: Span[] = [];
  readonly faults: SyntaxFault[] = [];
  private readonly pieces: Piece[] = [];
  private readonly parts: string[] = [];
  private readonly open: (Span & { readonly name: string })[] = [];
  private length = 0;
  private conditionDepth = 0;
  private captureDepth = 0;

  constructor(private readonly page: string) {
    const opening = /\{[{%]/g;
    let done = 0;
    for (let found; (found = opening.exec(page));) {
      this.keep(done, found.index);
      done = opening.lastIndex = found[0] === '{{' ? this.readValue(found.index) : this.readTag(found.index);
    }
    this.keep(done, page.length);
    const [unclosed] = this.open;
    if (unclosed)
      this.fault(unclosed, `{% ${unclosed.name} %} is never closed. Add {% end${unclosed.name} %}.`);
    this.text = this.parts.join('');
  }

  /** The span in the page, with any tag that is inside it. */
  spanInPage({ start, end }: Span): Span {
    const first = this.offsetInPage(start);
    if (end === start) return { start: first, end: first };
    const last = this.offsetInPage(end - 1);
    const isValue = this.text[end - 1] === COMPUTED && this.page[last] === '{';
    return { start: first, end: isValue ? this.page.indexOf('}}', last) + 2 : last + 1 };
  }

  /** Whether a tag was taken out of the span, or from either end of it. */
  touchesTag({ start, end }: Span): boolean {
    const before = Math.max(start - 1, 0);
    return this.offsetInPage(end) - this.offsetInPage(before) !== end - before;
  }

  private offsetInPage(offset: number): number {
    const piece = this.pieces[lastBefore(this.pieces, offset)];
    return piece ? piece.inPage + offset - piece.start : offset;
  }

  private keep(start: number, end: number, text = this.page.slice(start, end)): void {
    if (text === '') return;
    this.pieces.push({ start: this.length, inPage: start });
    this.parts.push(text);
    this.length += text.length;
  }

  /** Jekyll stops at the first fault, and the others mostly follow from it. */
  private fault({ start, end }: Span, message: string): void {
    if (this.faults.length === 0) this.faults.push({ start, end, message: `${message} Jekyll stops here.` });
  }

  /** Each of the readers gives the offset at which to go on. */
  private readValue(start: number): number {
    const brace = this.page.indexOf('}', start);
    if (this.page[brace + 1] === '}' && brace >= 0) {
      this.keep(start, brace + 2, COMPUTED);
      return brace + 2;
    }
    const message = '"{{" starts a Liquid value, which has no "}}". Close it, or put it inside {% raw %}.';
    this.fault({ start, end: start + 2 }, message);
    const end = brace < 0 ? this.page.length : brace;
    this.keep(start, end);
    return end;
  }

  private readTag(start: number): number {
    const close = this.page.indexOf('%}', start + 2);
    if (close < 0) {
      const message = '"{%" starts a Liquid tag, which has no "%}". Close it, or put it inside {% raw %}.';
      this.fault({ start, end: start + 2 }, message);
      this.keep(start, this.page.length);
      return this.page.length;
    }
    const tag = { start, end: close + 2 };
    const [head, name] = /^\{%-?\s*([\w-]*)\s*/.exec(this.page.slice(start, close))!;
    const rest = { start: start + head.length, end: this.page[close - 1] === '-' ? close - 1 : close };
    if (name === 'raw' || name === 'comment') return this.readVerbatim(name, tag);
    if (name === 'include' || name === 'lang-fragment') this.readInclude(rest);
    else if (PUBLISHER_TAGS.has(name)) this.publisherTags.push(rest);
    else if (BLOCKS.has(name)) this.openBlock(name, tag);
    else if (name.startsWith('end') && BLOCKS.has(name.slice(3))) this.closeBlock(name.slice(3), tag);
    return tag.end;
  }

  private readVerbatim(name: string, tag: Span): number {
    const bounds = new RegExp(String.raw`\{%-?\s*(end)?${name}\s*-?%\}`, 'g');
    bounds.lastIndex = tag.end;
    let [found, depth] = [bounds.exec(this.page), 1];
    // Comments nest, and raw blocks do not.
    for (; found; found = bounds.exec(this.page)) {
      depth += found[1] ? -1 : Number(name === 'comment');
      if (depth === 0) break;
    }
    if (!found) this.fault(tag, `{% ${name} %} is never closed. Add {% end${name} %}.`);
    if (name === 'raw') this.keep(tag.end, found?.index ?? this.page.length);
    return found ? bounds.lastIndex : this.page.length;
  }

  private readInclude({ start, end }: Span): void {
    const written = this.page.slice(start, end);
    const [name] = /^\S*/.exec(written)!;
    const parameters = [...written.matchAll(/\s([\w-]{1,100}) ?= ?(?:"([^"]*)"|'([^']*)')/g)].map((found) => {
      const value = found[2] ?? found[3];
      const valueEnd = start + found.index + found[0].length - 1;
      return { name: found[1], value, start: valueEnd - value.length, end: valueEnd };
    });
    const isCaptured = this.captureDepth > 0;
    this.includes.push({ start, end: start + name.length, parameters, at: this.length, isCaptured });
  }

  private openBlock(name: string, tag: Span): void {
    this.open.push({ ...tag, name });
    if (name === 'capture') this.captureDepth++;
    if (CONDITIONS.has(name)) this.conditionDepth++;
  }

  private closeBlock(name: string, tag: Span): void {
    const last = this.open.at(-1);
    if (last?.name !== name) {
      const advice = last ? `Close {% ${last.name} %} first.` : 'Remove it.';
      return this.fault(tag, `{% end${name} %} has no {% ${name} %} to close. ${advice}`);
    }
    this.open.pop();
    if (name === 'capture') this.captureDepth--;
    if (CONDITIONS.has(name) && --this.conditionDepth === 0)
      this.conditions.push({ start: last.start, end: tag.end });
  }
}
