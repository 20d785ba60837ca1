import type { Diagnostic, Position, Range } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { commonEnds } from '../workspace/service';
import { isTyping, TYPING_PAUSE_MS, TypingBurst } from './typing-burst';

/** An item's snippet starts with its keyword, and ends where its rules will begin. */
const ITEM_SNIPPET = /^\w+: .*\r?\n(?:.*\r?\n)*(?:\* |Severity: .*\r?\n)$/;
const AWAITS_A_WORD = /^(?:\w+:|\*) $/;

interface Typing {
  readonly uri: string;
  readonly burst: TypingBurst;
  holdsAny: boolean;
}

/** The lines of an item's snippet, while the author goes from gap to gap. */
interface Snippet {
  readonly uri: string;
  readonly firstLine: number;
  readonly lastLine: number;
  readonly linesInFile: number;
}

const covers = ({ firstLine, lastLine }: Snippet, line: number): boolean =>
  firstLine <= line && line <= lastLine;

const lineOf = (document: TextDocument, line: number): string =>
  document
    .getText({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } })
    .replace(/\r?\n$/, '');

/**
 * Hides the diagnostics of an unfinished line until the author pauses or leaves the line. Most clients do not
 * report their cursor, so it is assumed to be at the last edit.
 */
export class HeldDiagnostics {
  private readonly texts = new Map<string, string>();
  private typing?: Typing;
  private snippet?: Snippet;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly showAgain: (uri: string) => void,
    private readonly isCursorReported = false,
  ) {}

  /** Also called when a document opens. `before` holds the diagnostics of its text before the edit. */
  edited(uri: string, document: TextDocument, before: readonly Diagnostic[]): void {
    const [oldText, text] = [this.texts.get(uri), document.getText()];
    this.texts.set(uri, text);
    if (oldText === undefined || oldText === text) return;
    const { prefix, suffix } = commonEnds(oldText, text);
    const end = document.positionAt(text.length - suffix);
    const inserted = text.slice(prefix, text.length - suffix);
    if (this.snippet?.uri === uri && this.snippet.linesInFile !== document.lineCount) this.leaveSnippet();
    // Only the cursor tells when the author has left a snippet.
    if (this.isCursorReported && inserted.includes('\n') && !this.snippet)
      this.noteSnippet(uri, document, document.positionAt(prefix).line, end);
    if (this.typing?.uri !== uri) this.release();
    if (isTyping(oldText.length - prefix - suffix, inserted)) return this.typedTo(uri, document, end, before);
    // The answer to this edit will be complete, so nothing needs to be sent again.
    clearTimeout(this.timer);
    this.typing = undefined;
  }

  /** True if the selection has come to a snippet's gap that takes a name or a path. */
  cursorMoved(uri: string, document: TextDocument, { start, end }: Range): boolean {
    const { typing, snippet } = this;
    if (typing && (typing.uri !== uri || typing.burst.line !== end.line)) this.release();
    if (!snippet) return false;
    const isInside = snippet.uri === uri && covers(snippet, end.line);
    // The snippet's last line is a rule that has only begun.
    if (isInside && end.line === snippet.lastLine) this.typedTo(uri, document, end, []);
    if (!isInside || end.line === snippet.lastLine) this.leaveSnippet();
    const line = lineOf(document, end.line);
    return isInside && start.line === end.line && start.character === line.length && AWAITS_A_WORD.test(line);
  }

  /** The author has gone to a file that the server does not follow. */
  cursorLeft(): void {
    this.leaveSnippet();
    this.release();
  }

  forget(uri: string): void {
    this.texts.delete(uri);
    if (this.snippet?.uri === uri) this.leaveSnippet();
    if (this.typing?.uri === uri) this.release();
  }

  shown(uri: string, all: Diagnostic[]): Diagnostic[] {
    const { typing, snippet } = this;
    const outside =
      snippet?.uri === uri ? all.filter(({ range }) => !covers(snippet, range.start.line)) : all;
    if (typing?.uri !== uri) return outside;
    const shown = outside.filter((diagnostic) => !typing.burst.holds(diagnostic));
    typing.holdsAny ||= shown.length < outside.length;
    return shown;
  }

  private noteSnippet(uri: string, document: TextDocument, firstLine: number, end: Position): void {
    if (ITEM_SNIPPET.test(document.getText({ start: { line: firstLine, character: 0 }, end })))
      this.snippet = { uri, firstLine, lastLine: end.line, linesInFile: document.lineCount };
  }

  private typedTo(
    uri: string,
    document: TextDocument,
    cursor: Position,
    before: readonly Diagnostic[],
  ): void {
    this.typing ??= { uri, burst: new TypingBurst(before), holdsAny: false };
    this.typing.burst.typedTo(cursor, (line) => lineOf(document, line));
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.release(), TYPING_PAUSE_MS);
  }

  private leaveSnippet(): void {
    const { snippet } = this;
    this.snippet = undefined;
    if (snippet) this.showAgain(snippet.uri);
  }

  private release(): void {
    const { typing } = this;
    clearTimeout(this.timer);
    this.typing = undefined;
    if (typing?.holdsAny) this.showAgain(typing.uri);
  }
}
