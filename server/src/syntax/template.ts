// Fills in a rule set's parameters, and maps the result back to where each part was written.
import { isLineBreak, lastAtOrBefore, lineEnd, lineStart, matchEnd, skipSpaces, wordEnd } from './characters';
import { DelimitedScanner } from './delimited';
import { parseRun } from './run';
import type { Item, Run, Span, Word } from './tree';

export type Origin =
  | { readonly kind: 'template'; readonly start: number; readonly end: number }
  | { readonly kind: 'argument'; readonly index: number; readonly start: number; readonly end: number }
  | {
      readonly kind: 'mixed';
      readonly start: number;
      readonly end: number;
      readonly indexes: readonly number[];
    };

export interface Instantiation {
  readonly run: Run;
  /** A template's or mixed origin counts in the item's first run, an argument's in that argument's text. */
  origin(span: Span): Origin;
  /** The parameter that takes this argument, if the rule set uses it more than once. */
  repeatedParameter(index: number): string | undefined;
}

/** A `{name}` in the body. */
interface Hole extends Span {
  readonly index: number;
  readonly name: Word;
  /** It is inside `[[ ]]` in a nested insert, where the argument must not end the brackets. */
  readonly bracketed: boolean;
}

/** From `body` on, the body is a copy of the item's text from `source` on. */
interface Anchor {
  readonly body: number;
  readonly source: number;
}

interface Template {
  /** One rule a line, with no comments, and one space between words: arguments are filled into this form. */
  readonly body: string;
  readonly anchors: readonly Anchor[];
  readonly holes: readonly Hole[];
  /** The names of the parameters that have several holes, by index. */
  readonly repeated: ReadonlyMap<number, string>;
}

/** Where a hole's argument lies in the result. */
interface Filling extends Span {
  readonly hole: Hole;
}

const PLACEHOLDER = /\{\s*([^{}\s][^{}]*)\}/g;
const NESTED_INSERT = /\s*\* (?:\S+ )?insert /y;
const BRACKETS_END = /\]\](?=[,)])/g;
const templates = new WeakMap<Item, Template>();

export function instantiate(item: Item, args: readonly string[]): Instantiation {
  const template = templateOf(item);
  const fillings: Filling[] = [];
  let text = '';
  let copied = 0;
  for (const hole of template.holes) {
    const value = args[hole.index] ?? '';
    text += template.body.slice(copied, hole.start);
    const start = text.length;
    text += hole.bracketed ? value.replace(BRACKETS_END, ']]\\') : value;
    fillings.push({ start, end: text.length, hole });
    copied = hole.end;
  }
  const { run } = parseRun(text + template.body.slice(copied), 'RuleSet');
  return {
    run,
    origin: (span) => originOf(span, template, fillings, args),
    repeatedParameter: (index) => template.repeated.get(index),
  };
}

/** Each `{name}` of a declared parameter, with the span and text of the name alone. */
export function parameterUses(item: Item): readonly Word[] {
  return templateOf(item).holes.map((hole) => hole.name);
}

function originOf(
  span: Span,
  template: Template,
  fillings: readonly Filling[],
  args: readonly string[],
): Origin {
  const first = lastAtOrBefore(fillings, span.start, (filling) => filling.start);
  const last = lastAtOrBefore(fillings, span.end, (filling) => filling.start);
  const near = fillings.slice(first, last + 1);
  const around = near.find(({ start, end }) => start <= span.start && span.end <= end);
  if (around) {
    const { index, bracketed } = around.hole;
    const inArgument = (offset: number): number =>
      bracketed ? beforeEscaping(args[index] ?? '', offset) : offset;
    return {
      kind: 'argument',
      index,
      start: inArgument(span.start - around.start),
      end: inArgument(span.end - around.start),
    };
  }
  const touched = near.filter(({ start, end }) => start < span.end && span.start < end);
  const inBody = (offset: number, filling: Filling | undefined, edge: keyof Span): number => {
    if (!filling || offset < filling.start) return offset;
    if (offset === filling.start && edge === 'end') return filling.hole.start;
    return offset < filling.end ? filling.hole[edge] : filling.hole.end + offset - filling.end;
  };
  const start = inSource(template.anchors, inBody(span.start, fillings[first], 'start'));
  const end = Math.max(start, inSource(template.anchors, inBody(span.end, fillings[last], 'end') - 1) + 1);
  if (touched.length === 0) return { kind: 'template', start, end: span.end > span.start ? end : start };
  return { kind: 'mixed', start, end, indexes: [...new Set(touched.map(({ hole }) => hole.index))] };
}

function beforeEscaping(argument: string, offset: number): number {
  for (const { index } of argument.matchAll(BRACKETS_END)) if (index + 2 < offset) offset--;
  return offset;
}

function inSource(anchors: readonly Anchor[], offset: number): number {
  const anchor = anchors.at(lastAtOrBefore(anchors, offset, ({ body }) => body));
  return anchor ? anchor.source + offset - anchor.body : 0;
}

function templateOf(item: Item): Template {
  let template = templates.get(item);
  if (!template) {
    const { rules, anchors } = flatten(item.runs[0]);
    const indexes = new Map(
      (item.parameters ?? []).map(({ text }, index) => [text, index] as const).reverse(),
    );
    const holes = rules.flatMap((rule) => holesIn(rule, indexes, anchors));
    const seen = new Set<number>();
    const repeated = new Map<number, string>();
    for (const { index, name } of holes) {
      if (seen.has(index)) repeated.set(index, name.text);
      seen.add(index);
    }
    template = { body: rules.map(({ text }) => text).join(''), anchors, holes, repeated };
    templates.set(item, template);
  }
  return template;
}

interface FlatRule {
  readonly start: number;
  text: string;
}

/** Knows only words, strings and comments, since a placeholder can be replaced by anything else. */
function flatten({ text, rules: parsed, comments }: Run): { rules: FlatRule[]; anchors: Anchor[] } {
  const commentEnds = new Map(comments.map(({ start, end }) => [start, end]));
  const scanner = new DelimitedScanner(text);
  const rules: FlatRule[] = [];
  const anchors: Anchor[] = [];
  let length = 0;
  for (let at = parsed.at(0)?.start ?? text.length, end = at; at < text.length; at = skipSpaces(text, end)) {
    const previousEnd = end;
    end = commentEnds.get(at) ?? (text.startsWith('//', at) ? lineEnd(text, at) : at);
    if (end > at) continue;
    end = wordEnd(text, at);
    if (text[at] === '"') {
      const string = text.startsWith('"""', at) ? scanner.tripleString(at) : scanner.string(at);
      if (string.fault !== 'unclosed') end = Math.max(end, string.end);
    }
    let gap = ' ';
    if (rules.length === 0 || (text[at] === '*' && hasLineBreak(text, previousEnd, at))) {
      gap = (rules.length > 0 ? '\n' : '') + ' '.repeat(at - lineStart(text, at));
      rules.push({ start: length, text: '' });
    }
    rules[rules.length - 1].text += gap + text.slice(at, end);
    anchors.push({ body: length + gap.length, source: at });
    length += gap.length + end - at;
  }
  return { rules, anchors };
}

function hasLineBreak(text: string, start: number, end: number): boolean {
  return start < end && isLineBreak(text.charCodeAt(lineEnd(text, start, end)));
}

function holesIn(rule: FlatRule, indexes: ReadonlyMap<string, number>, anchors: readonly Anchor[]): Hole[] {
  const zones = matchEnd(NESTED_INSERT, rule.text, 0) < 0 ? [] : bracketZones(rule.text);
  const holes: Hole[] = [];
  for (const { 0: written, 1: padded, index: at } of rule.text.matchAll(PLACEHOLDER)) {
    const text = padded.trimEnd();
    const index = indexes.get(text);
    if (index === undefined) continue;
    const start = rule.start + at;
    const nameStart = inSource(anchors, start + written.length - padded.length - 1);
    const zone = zones.at(lastAtOrBefore(zones, at, (span) => span.start));
    const bracketed = !!zone && zone.start < at && at < zone.end;
    const name = { start: nameStart, end: nameStart + text.length, text };
    holes.push({ start, end: start + written.length, index, name, bracketed });
  }
  return holes;
}

function bracketZones(rule: string): Span[] {
  const zones: Span[] = [];
  for (const { 0: mark, index } of rule.matchAll(/[(,] ?\[\[|\]\](?= ?[,)])/g)) {
    const isOpen = zones.at(-1)?.end === Infinity;
    if (mark !== ']]' && !isOpen) zones.push({ start: index, end: Infinity });
    else if (mark === ']]' && isOpen)
      zones[zones.length - 1] = { start: zones[zones.length - 1].start, end: index };
  }
  return zones;
}
