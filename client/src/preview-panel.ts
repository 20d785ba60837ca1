// One open preview. It follows the cursor and the edits, and takes a click on a row back to its rule.
import * as vscode from 'vscode';
import { Method, type PositionParams } from '../../server/src/lsp/protocol';
import { messageOf } from './commands';
import { cursorOf, type Server } from './server';
import { loadShell, partsOf } from './preview-shell';

/** Keys that follow each other faster than this make one request. */
const PAUSE_MS = 30;
const PREVIEWED_FILES = [{ language: 'fsh' }, { pattern: '**/input/**/*.{md,xml,json}' }];

/** What is needed to show the page again after a reload. The webview keeps it. */
export interface Saved {
  readonly cursor: PositionParams;
  readonly page?: string;
  /** The reader followed a link, so the page stays until the cursor moves. */
  readonly isPinned?: boolean;
  readonly unfolded?: readonly string[];
  readonly view?: string;
}

type Message =
  | { readonly kind: 'ready' | 'back' }
  | { readonly kind: 'open'; readonly page: string; readonly anchor?: string }
  | { readonly kind: 'view'; readonly view: string }
  | { readonly kind: 'unfold'; readonly row: string }
  | { readonly kind: 'source'; readonly row?: string; readonly line?: number };

export const canPreview = (document: vscode.TextDocument): boolean =>
  !document.uri.scheme.startsWith('fsh-') && vscode.languages.match(PREVIEWED_FILES, document) > 0;

export class PreviewPanel {
  private history: string[] = [];
  private readonly unfolded = new Map<string | undefined, readonly string[]>();
  private anchor?: string;
  private timer?: ReturnType<typeof setTimeout>;
  private latestUpdate = 0;
  private isDisposed = false;

  constructor(
    readonly panel: vscode.WebviewPanel,
    private readonly server: Server,
    extension: vscode.Uri,
    private saved: Saved,
  ) {
    this.unfolded.set(saved.page, saved.unfolded ?? []);
    const subscriptions = vscode.Disposable.from(
      panel.webview.onDidReceiveMessage((message: Message) => this.receive(message).catch(this.log)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => canPreview(document) && this.schedule()),
      server.onDidChange(() => this.schedule()),
      server.onDidCheck(() => this.schedule()),
    );
    panel.onDidDispose(() => {
      this.isDisposed = true;
      clearTimeout(this.timer);
      subscriptions.dispose();
    });
    loadShell(panel.webview, extension);
  }

  /** `isAsked` says that the reader wants the page at the cursor, even where it has not moved. */
  follow(editor: vscode.TextEditor | undefined, isAsked = false): void {
    if (!editor || editor !== vscode.window.activeTextEditor || !canPreview(editor.document)) return;
    const cursor = cursorOf(editor);
    if (!isAsked && JSON.stringify(cursor) === JSON.stringify(this.saved.cursor)) return;
    this.saved = { ...this.saved, cursor, isPinned: false };
    [this.history, this.anchor] = [[], undefined];
    this.schedule();
  }

  private readonly log = (error: unknown): void => this.server.log.debug(messageOf(error));

  private schedule(): void {
    clearTimeout(this.timer);
    // A request fails when the text changes while it runs, and that change then schedules another.
    this.timer = setTimeout(() => this.update().catch(this.log), PAUSE_MS);
  }

  private async receive(message: Message): Promise<void> {
    const { page } = this.saved;
    if (message.kind === 'source') return this.openSource(message);
    if (message.kind === 'unfold') this.unfolded.set(page, [...(this.unfolded.get(page) ?? []), message.row]);
    else if (message.kind === 'view') this.saved = { ...this.saved, view: message.view };
    else if (message.kind === 'open') {
      if (page !== undefined && page !== message.page) this.history.push(page);
      [this.saved, this.anchor] = [{ ...this.saved, page: message.page, isPinned: true }, message.anchor];
    } else if (message.kind === 'back') {
      [this.saved, this.anchor] = [
        { ...this.saved, page: this.history.pop() ?? page, isPinned: true },
        undefined,
      ];
    }
    await this.update();
  }

  private async update(): Promise<void> {
    if (this.isDisposed || !this.panel.visible) return;
    const update = ++this.latestUpdate;
    if (this.server.state === 'stopped')
      return this.tell('The FSH server is not running. Run "FSH: Restart the Server".');
    const { cursor, page, isPinned, view } = this.saved;
    const unfolded = this.unfolded.get(page);
    const answer = await this.server.request(Method.preview, {
      ...cursor,
      unfolded,
      view,
      [isPinned ? 'page' : 'shown']: page,
    });
    if (update !== this.latestUpdate || this.isDisposed) return;
    if (!answer && isPinned) {
      this.saved = { ...this.saved, isPinned: false };
      return this.update();
    }
    if (!answer) return page === undefined ? this.tell('This file is no part of a FHIR guide.') : undefined;
    this.saved = { ...this.saved, page: answer.page, unfolded: this.unfolded.get(answer.page) };
    // The request named the elements of the page before.
    if (String(unfolded ?? '') !== String(this.saved.unfolded ?? '')) return this.update();
    this.panel.title = `Preview ${answer.title.slice(0, 60)}`;
    const [anchor, canGoBack] = [answer.anchor ?? this.anchor, this.history.length > 0];
    await this.panel.webview.postMessage({ ...partsOf(answer.html), saved: this.saved, anchor, canGoBack });
  }

  private async tell(sentence: string): Promise<void> {
    await this.panel.webview.postMessage({ style: '', body: `<p>${sentence}</p>`, saved: this.saved });
  }

  private async openSource({ row, line }: { row?: string; line?: number }): Promise<void> {
    const { cursor, page } = this.saved;
    const found =
      page &&
      (await this.server.request(Method.previewSource, {
        textDocument: cursor.textDocument,
        page,
        row,
        line,
      }));
    if (!found)
      return void vscode.window.setStatusBarMessage('No rule of this guide is about that row.', 3000);
    const uri = vscode.Uri.parse(found.uri);
    const { start } = found.range;
    const editors = vscode.window.visibleTextEditors;
    const beside =
      editors.find(({ document }) => document.uri.toString() === uri.toString()) ??
      editors.find(({ document }) => canPreview(document));
    await vscode.window.showTextDocument(uri, {
      viewColumn:
        beside?.viewColumn ??
        (this.panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Beside : vscode.ViewColumn.One),
      selection: new vscode.Range(start.line, start.character, start.line, start.character),
    });
  }
}
