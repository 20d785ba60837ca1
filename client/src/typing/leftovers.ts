// Finds what the editor wrote ahead of the author, and the author then had no use for. Nothing here needs VS Code.

export interface Change {
  readonly rangeOffset: number;
  readonly rangeLength: number;
  readonly text: string;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The pairs whose content may go on in the next line. An accepted entry may end in one too. */
const CLOSED_PAIR = /^""$|: ""$|\(\)$/;
const CONTINUED_RULE = /^\r?\n *(\* )$/;

interface Ahead extends Span {
  readonly text: string;
  /** Where the author's own text in front of it starts. */
  readonly from: number;
}

/**
 * VS Code types over a quote or bracket that it closed only while the pair is on one line. After a line break,
 * the author's own would be doubled. And a `* ` that Enter wrote is not wanted when a second Enter follows.
 */
export class Leftovers {
  /** What is to be deleted. It follows the changes until it is gone. */
  surplus?: Span;
  private ahead?: Ahead;
  private lastKey = '';

  note(change: Change): void {
    const { ahead, lastKey } = this;
    const { rangeOffset, rangeLength, text } = change;
    const end = rangeOffset + text.length;
    this.surplus = this.surplus && moved(this.surplus, change);
    this.lastKey = lastKey === '\\' ? '' : text;
    this.ahead = undefined;
    if (ahead?.text === '* ') {
      if (rangeOffset === ahead.end && /^\r?\n/.test(text))
        this.surplus = { start: ahead.from, end: ahead.end };
    } else if (ahead && rangeOffset >= ahead.from && rangeOffset + rangeLength <= ahead.start) {
      const span = moved(ahead, change);
      if (text === ahead.text && rangeOffset === ahead.start && lastKey !== '\\') this.surplus = span;
      else this.ahead = span && { ...ahead, ...span };
      return;
    }
    if (CLOSED_PAIR.test(text)) this.ahead = { from: end - 1, start: end - 1, end, text: text.slice(-1) };
    else if (CONTINUED_RULE.test(text))
      this.ahead = { from: rangeOffset + text.indexOf('\n') + 1, start: end - 2, end, text: '* ' };
  }
}

/** Undefined where the change reaches into it. */
function moved({ start, end }: Span, { rangeOffset, rangeLength, text }: Change): Span | undefined {
  if (rangeOffset >= end) return { start, end };
  const shift = text.length - rangeLength;
  return rangeOffset + rangeLength <= start ? { start: start + shift, end: end + shift } : undefined;
}
