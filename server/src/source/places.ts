// Where a piece of a rule was written, which for an inserted rule is not where it takes effect.
import type { Instantiation } from '../syntax/template';
import type { InsertRule, Run, Span } from '../syntax/tree';

/** A span in a run. It stays valid while text outside that run changes. */
export interface Place extends Span {
  readonly run: Run;
}

/** The text that a rule's spans count in. */
export interface Site {
  /** The item's own run, or that of the rule set. */
  readonly run: Run;
  /** Present where the spans count in a rule set's text with its arguments filled in. */
  readonly instantiation?: Instantiation;
  readonly insert?: { readonly rule: InsertRule; readonly site: Site };
}

export interface WrittenPlace extends Place {
  /** False where the text there is not the text that was resolved, as in a name built from `{parameters}`. */
  readonly exact: boolean;
}

export function writtenAt(site: Site, { start, end }: Span): WrittenPlace {
  const { run, instantiation, insert } = site;
  if (!instantiation || !insert) return { run, start, end, exact: true };
  const origin = instantiation.origin({ start, end });
  if (origin.kind !== 'argument')
    return { run, start: origin.start, end: origin.end, exact: origin.kind === 'template' };
  const argument = insert.rule.arguments[origin.index];
  const written = textAt(insert.site, argument);
  const from = offsetWithEscapes(written, argument.text, origin.start);
  const to = origin.end > origin.start ? offsetWithEscapes(written, argument.text, origin.end - 1) + 1 : from;
  const place = writtenAt(insert.site, { start: argument.start + from, end: argument.start + to });
  return to - from === origin.end - origin.start ? place : { ...place, exact: false };
}

/** Unescaping only drops backslashes, so each character of an argument has its own place as written. */
function offsetWithEscapes(written: string, text: string, offset: number): number {
  if (written.length === text.length) return offset;
  let at = 0;
  for (let index = 0; index <= offset && index < text.length; index++, at++)
    if (written[at] !== text[index]) at++;
  return offset < text.length ? at - 1 : at;
}

/** The place in the item being checked: the span itself, an argument, or the `insert` that brought it in. */
export function shownAt(site: Site, span: Span): Place {
  if (!site.insert) return { run: site.run, start: span.start, end: span.end };
  const outermost = outermostInsert(site.insert);
  const written = writtenAt(site, span);
  const { run } = outermost.site;
  return written.run === run ? written : { run, start: outermost.rule.start, end: outermost.rule.end };
}

/** Where a span of an inserted rule is written in a rule set. Undefined where the item itself gives it, as an argument. */
export function placeInRuleSet(site: Site, span: Span): WrittenPlace | undefined {
  if (!site.insert) return undefined;
  const whole = writtenAt(site, span);
  // In `"{text}"`, only the quotes are the rule set's.
  const isQuoted = !whole.exact && /^"[^]+"$/.test(textAt(site, span));
  const inside = isQuoted ? writtenAt(site, { start: span.start + 1, end: span.end - 1 }) : undefined;
  const place = inside?.exact ? inside : whole;
  return place.run === outermostInsert(site.insert).site.run ? undefined : place;
}

export function outermostInsert(insert: NonNullable<Site['insert']>): NonNullable<Site['insert']> {
  while (insert.site.insert) insert = insert.site.insert;
  return insert;
}

/** The rule set's own line, for a span of an inserted rule. */
export function templatePlace({ run, instantiation }: Site, span: Span): Place {
  const { start, end } = instantiation ? templateSpan(instantiation, span) : span;
  return { run, start, end };
}

function templateSpan(instantiation: Instantiation, span: Span): Span {
  const rule = instantiation.run.rules.findLast(({ start }) => start <= span.start) ?? span;
  const origin = [span, rule]
    .map((candidate) => instantiation.origin(candidate))
    .find(({ kind }) => kind !== 'argument');
  return origin ?? { start: 0, end: 0 };
}

/** The run that a site's spans count in. */
export function runOf(site: Site): Run {
  return site.instantiation?.run ?? site.run;
}

export function textAt(site: Site, { start, end }: Span): string {
  return runOf(site).text.slice(start, end);
}

export function lineEndOf(run: Run): string {
  return run.text.includes('\r\n') ? '\r\n' : '\n';
}
