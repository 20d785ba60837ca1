// The edits that follow a key. They reach the editor later than the key did, so they move with the keys after it.
// Nothing here needs VS Code.

export interface Change {
  readonly rangeOffset: number;
  readonly rangeLength: number;
  readonly text: string;
}

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The pairs whose content may go on in the next line. An accepted entry may end in one too. */
const CLOSED_PAIR = /^""$|: ""$|\(\)$/;
const ENTER = /^\r?\n[ \t]*$/;
/** A rule, with the lines that it goes on in, up to the end of the text. */
const LAST_RULE = /(?<=^|\n)( *)\* .*(?:\r?\n(?! *\* |\w+:) *\S.*)*$/;
const STRING_OR_COMMENT = /"""[^]*?"""|"(?!"")(?:\\.|[^"\\])*"|\s\/\/.*/g;
const LONGEST_RULE = 4000;

/** Undefined where the change reaches into it. */
function moved(edit: Edit, { rangeOffset, rangeLength, text }: Change): Edit | undefined {
  const { start, end } = edit;
  if (rangeOffset >= end) return edit;
  const shift = text.length - rangeLength;
  return rangeOffset + rangeLength <= start ? { ...edit, start: start + shift, end: end + shift } : undefined;
}

/** What starts the line after a rule that Enter has ended. A star that stayed empty goes. */
function continuation(text: string, { rangeOffset, text: lineBreak }: Change): Edit | undefined {
  const end = rangeOffset + lineBreak.length;
  const [rule, indent] =
    LAST_RULE.exec(text.slice(Math.max(rangeOffset - LONGEST_RULE, 0), rangeOffset)) ?? [];
  if (rule === undefined || !/^(?:[\r\n]|$)/.test(text.slice(end, end + 1))) return undefined;
  if (rule.trim() === '*') return { start: rangeOffset - rule.length, end: rangeOffset, text: '' };
  const code = rule.replace(STRING_OR_COMMENT, '');
  if (/"|\([^)]*$/.test(code)) return undefined;
  const start = rangeOffset + lineBreak.indexOf('\n') + 1;
  return { start, end, text: indent + (/\s(?:contains|and|or)\s*$/.test(code) ? '    ' : '* ') };
}

export class FollowUps {
  /** Each stays until a change shows that it was made. On a busy machine, several may be waiting. */
  pending: Edit[] = [];
  /** The deletion of a closing character that the editor wrote, and where its pair's content starts. */
  private closer?: { readonly character: string; readonly from: number; readonly deletion: Edit };
  private lastKey = '';

  /** `textAfter` gives the document's text, and is passed where Enter continues rules. */
  note(change: Change, textAfter?: () => string): void {
    const made = this.pending.find(({ start, text }) => change.rangeOffset === start && change.text === text);
    this.pending = this.pending.flatMap((edit) => (edit === made ? [] : (moved(edit, change) ?? [])));
    if (made) return this.moveCloser(change);
    this.noteCloser(change);
    if (!textAfter || !ENTER.test(change.text)) return;
    // A star that is still to come would stay empty.
    this.pending = this.pending.filter(({ end, text }) => end !== change.rangeOffset || !text.endsWith('* '));
    const next = continuation(this.withoutClosersAfter(change.rangeOffset, textAfter()), change);
    if (next) this.pending.push(next);
  }

  /** The closing characters that are still to go do not count as the rest of a line. */
  private withoutClosersAfter(offset: number, text: string): string {
    return this.pending
      .filter((edit) => edit.text === '' && edit.start > offset)
      .sort((a, b) => b.start - a.start)
      .reduce((left, { start, end }) => left.slice(0, start) + left.slice(end), text);
  }

  /** A follow-up is no key, and may come when the author has opened the next pair. */
  private moveCloser(change: Change): void {
    const { closer } = this;
    if (!closer) return;
    const shift = change.rangeOffset < closer.from ? change.text.length - change.rangeLength : 0;
    const deletion = moved(closer.deletion, change);
    this.closer = deletion && { ...closer, from: closer.from + shift, deletion };
  }

  /**
   * VS Code types over a quote or bracket that it closed only while the pair is on one line. After a line break,
   * the author's own would be doubled.
   */
  private noteCloser(change: Change): void {
    const { closer, lastKey } = this;
    const { rangeOffset, rangeLength, text } = change;
    this.lastKey = lastKey === '\\' ? '' : text;
    this.closer = undefined;
    if (closer && rangeOffset >= closer.from && rangeOffset + rangeLength <= closer.deletion.start) {
      const deletion = moved(closer.deletion, change);
      const closes = text === closer.character && rangeOffset === closer.deletion.start && lastKey !== '\\';
      if (closes && deletion) this.pending.push(deletion);
      else this.closer = deletion && { ...closer, deletion };
    } else if (CLOSED_PAIR.test(text)) {
      const end = rangeOffset + text.length;
      this.closer = { character: text.slice(-1), from: end - 1, deletion: { start: end - 1, end, text: '' } };
    }
  }
}
