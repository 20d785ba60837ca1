// A client that is pushed to says nothing of its cursor, so the place of each edit stands in for that.
import type { Diagnostic } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { commonEnds } from '../syntax/change';
import { isTyping, TYPING_PAUSE_MS, TypingBurst } from './typing-burst';

/** Keeps the diagnostics of an unfinished line out of pushes, until the author pauses or types elsewhere. */
export class HeldPushes {
  private readonly texts = new Map<string, string>();
  private current?: { readonly uri: string; readonly burst: TypingBurst; holdsAny: boolean };
  private timer?: NodeJS.Timeout;

  constructor(private readonly pushAgain: (uri: string) => void) {}

  /** For a document that was opened too. `pushed` is all that its latest text gave. */
  edited(uri: string, document: TextDocument, pushed: readonly Diagnostic[]): void {
    const [before, text] = [this.texts.get(uri), document.getText()];
    this.texts.set(uri, text);
    if (before === undefined || before === text) return;
    const { prefix, suffix } = commonEnds(before, text);
    const end = text.length - suffix;
    const isKey = isTyping(before.length - prefix - suffix, text.slice(prefix, end));
    if (this.current?.uri !== uri) this.release();
    clearTimeout(this.timer);
    // The push that answers this edit is complete then.
    if (!isKey) return void (this.current = undefined);
    this.current ??= { uri, burst: new TypingBurst(pushed), holdsAny: false };
    this.current.burst.typedTo(document.positionAt(end), (line) =>
      document.getText({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } }),
    );
    this.timer = setTimeout(() => this.release(), TYPING_PAUSE_MS).unref();
  }

  forget(uri: string): void {
    this.texts.delete(uri);
    if (this.current?.uri === uri) this.release();
  }

  shown(uri: string, all: Diagnostic[]): Diagnostic[] {
    const { current } = this;
    if (current?.uri !== uri) return all;
    const shown = all.filter((diagnostic) => !current.burst.holds(diagnostic));
    current.holdsAny = shown.length < all.length;
    return shown;
  }

  private release(): void {
    const { current } = this;
    this.current = undefined;
    if (current?.holdsAny) this.pushAgain(current.uri);
  }
}
