// A fix that replaces a stretch of a statement must not delete the comments inside that stretch.
import { indentAt, lastAtOrBefore, lineEnd } from '../syntax/characters';
import type { Run, Span } from '../syntax/tree';
import { lineEndOf } from './places';
import type { Edit } from './problem';

function commentsIn({ run: { text, comments }, start, end }: Edit): string[] {
  const found: string[] = [];
  const first = lastAtOrBefore(comments, start, (comment) => comment.start);
  for (let at = first; at < comments.length && comments[at].end <= end; at++) {
    if (comments[at].start >= start) found.push(text.slice(comments[at].start, comments[at].end).trimEnd());
  }
  return found;
}

function statementAround({ rules, metadata }: Run, { start, end }: Span): Span | undefined {
  return [rules, metadata]
    .map((list: readonly Span[]) => list.at(lastAtOrBefore(list, start, (statement) => statement.start)))
    .find((statement) => statement && statement.start <= start && end <= statement.end);
}

/** A line comment ends its line, so text that follows moves down, indented below the line at `offset`. */
function asTrailing(run: Run, comments: readonly string[], offset: number, following: string): string {
  const lineBreak = `${lineEndOf(run)}${indentAt(run.text, offset)}  `;
  const endsLine = /^[ \t]*(?:[\r\n]|$)/.test(following);
  return comments
    .map((comment, at) => {
      const needsBreak = comment.startsWith('//') && (at < comments.length - 1 || !endsLine);
      return ` ${comment}${needsBreak ? lineBreak : ''}`;
    })
    .join('');
}

/** The edits, changed so that the comments that they would delete follow their statement. */
export function keepingComments(edits: readonly Edit[]): Edit[] {
  const written = edits.map(({ text }) => text).join('\n');
  const moved = new Map<Span, { readonly run: Run; readonly comments: string[] }>();
  const kept = edits.map((edit) => {
    const { run, start, end, text } = edit;
    const comments = commentsIn(edit).filter((comment) => !written.includes(comment));
    if (comments.length === 0) return edit;
    // SUSHI reads `Reference(A or B)` as one token, so a comment cannot stay in the middle of a statement.
    const statement = /^[\r\n]/.test(text) ? undefined : statementAround(run, edit);
    if (statement) {
      moved.set(statement, { run, comments: [...(moved.get(statement)?.comments ?? []), ...comments] });
      return edit;
    }
    const following = text + run.text.slice(end, lineEnd(run.text, end));
    // The line above may end in a line comment.
    const lead = /[\r\n]/.test(run.text[start]) ? lineEndOf(run) : '';
    return { ...edit, text: lead + asTrailing(run, comments, start, following) + text };
  });
  for (const [{ start, end }, { run, comments }] of moved) {
    const text = asTrailing(run, comments, start, run.text.slice(end, lineEnd(run.text, end)));
    const last = kept.findLastIndex((edit) => edit.run === run && edit.end === end);
    if (last >= 0) kept[last] = { ...kept[last], text: kept[last].text + text };
    else kept.push({ run, start: end, end, text });
  }
  return kept;
}
