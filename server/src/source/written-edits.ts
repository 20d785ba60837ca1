// Takes an edit of an inserted rule to the text that the author wrote: the rule set, or an argument of the insert.
import type { SyntaxEdit } from '../syntax/problems';
import type { Span } from '../syntax/tree';
import { textAt, writtenAt, type Site } from './places';
import type { Edit } from './problem';

/** Undefined where no edit of the written text has this effect. */
export function writtenEdit(site: Site, edit: SyntaxEdit): Edit | undefined {
  const { run, start, end, exact } = writtenAt(site, edit);
  if (!exact) return undefined;
  let { text } = edit;
  let sharedParameter: string | undefined;
  let span: Span = edit;
  for (let at = site; at.instantiation && at.insert; at = at.insert.site) {
    const origin = at.instantiation.origin(span);
    if (origin.kind !== 'argument') break;
    // Rules are separated before arguments are filled in, so an argument cannot add a rule.
    if (/[\r\n]/.test(text)) return undefined;
    const argument = at.insert.rule.arguments[origin.index];
    const isBracketed = textAt(at.insert.site, { start: argument.start - 2, end: argument.start }) === '[[';
    text = isBracketed ? text.replace(/\]\]\s*(?=[,)])/g, '$&\\') : text.replace(/[,)]/g, '\\$&');
    sharedParameter ??= at.instantiation.repeatedParameter(origin.index);
    span = { start: argument.start + origin.start, end: argument.start + origin.end };
  }
  return { run, start, end, text, ...(sharedParameter !== undefined && { sharedParameter }) };
}
