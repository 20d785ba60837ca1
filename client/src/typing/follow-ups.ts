// The edits that follow Enter. They reach the editor later than the key did, so they move with the keys after it.
// Nothing here needs VS Code.
import type { Continuation } from '../../../server/src/lsp/protocol';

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

/** A line break, with the indent that the editor has put after it. */
interface LineBreak {
  start: number;
  readonly text: string;
  /** The edit is being made, and a change will show that. */
  edit?: Edit;
}

export interface TypedDocument {
  text(): string;
  ask(before: string): Promise<Continuation | null>;
  /** False if the editor refused the edit because another key came first. */
  apply(edit: Edit): PromiseLike<boolean>;
}

const ENTER = /^\r?\n[ \t]*$/;
const LONGEST_CONTEXT = 4000;

/** Handles one line break at a time, since what follows each depends on what was written for the one before. */
export class FollowUps {
  private waiting: LineBreak[] = [];
  private isBusy = false;

  constructor(private readonly document: TypedDocument) {}

  cancel(): void {
    this.waiting = [];
  }

  /** Resolves when the follow-ups that this change starts are made. */
  async note(change: Change): Promise<void> {
    const { rangeOffset, rangeLength, text } = change;
    const { edit } = this.waiting[0] ?? {};
    const isOurs = edit?.start === rangeOffset && edit.text === text && edit.end - edit.start === rangeLength;
    if (isOurs) this.waiting.shift();
    this.waiting = this.waiting.filter((each) => move(each, change));
    const endsLine = (): boolean => /^[\r\n]?$/.test(this.document.text().charAt(rangeOffset + text.length));
    if (ENTER.test(text) && endsLine()) this.waiting.push({ start: rangeOffset, text });
    if (this.isBusy) return;
    this.isBusy = true;
    try {
      while (this.waiting.length > 0) await this.follow(this.waiting[0]);
    } finally {
      this.isBusy = false;
      this.cancel();
    }
  }

  private async follow(lineBreak: LineBreak): Promise<void> {
    const before = this.document
      .text()
      .slice(Math.max(0, lineBreak.start - LONGEST_CONTEXT), lineBreak.start);
    const continuation = await this.document.ask(before);
    const { start, text } = lineBreak;
    if (this.waiting[0] !== lineBreak) return;
    if (continuation && this.document.text().endsWith(before, start)) {
      lineBreak.edit =
        'remove' in continuation
          ? { start: start - continuation.remove, end: start, text: '' }
          : { start: start + text.indexOf('\n') + 1, end: start + text.length, text: continuation.prefix };
      const oldText = this.document.text();
      // Try again only after a key, since a read-only editor refuses every edit.
      if (!(await this.document.apply(lineBreak.edit)) && this.document.text() !== oldText) return;
    }
    this.waiting = this.waiting.filter((each) => each !== lineBreak);
  }
}

/** False if the change has touched the line break itself. */
function move(lineBreak: LineBreak, { rangeOffset, rangeLength, text }: Change): boolean {
  const endsBefore = rangeOffset + rangeLength <= lineBreak.start;
  if (endsBefore) lineBreak.start += text.length - rangeLength;
  return endsBefore || rangeOffset >= lineBreak.start + lineBreak.text.length;
}
