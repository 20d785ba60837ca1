// The resource at the cursor as JSON, beside the FSH. The cursor in either marks the matching part of the other.
import * as vscode from 'vscode';
import type { Range } from 'vscode-languageclient';
import { Method, type BuiltJson, type PositionParams } from '../../server/src/lsp/protocol';
import { activeFshEditor, command, inform, messageOf } from './commands';
import { cursorOf, type Server } from './server';

const VIEW = vscode.Uri.from({ scheme: 'fsh-json', path: '/Built resource.json' });
/** Keys that follow each other faster than this make one request. */
const PAUSE_MS = 80;

const isView = ({ uri }: vscode.TextDocument): boolean => uri.scheme === VIEW.scheme;
const asRange = ({ start, end }: Range): vscode.Range =>
  new vscode.Range(start.line, start.character, end.line, end.character);

export class JsonView implements vscode.Disposable {
  private shown?: BuiltJson;
  private cursor?: PositionParams;
  private timer?: NodeJS.Timeout;
  /** Counts the requests, so that a late answer is dropped. */
  private turn = 0;
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly mark = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.wordHighlightBackground'),
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.wordHighlightForeground'),
  });
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      this.mark,
      command('showJson', () => this.open()),
      vscode.workspace.registerTextDocumentContentProvider(VIEW.scheme, {
        onDidChange: this.changes.event,
        provideTextDocumentContent: () => this.shown?.text ?? '',
      }),
      vscode.languages.registerDefinitionProvider(
        { scheme: VIEW.scheme },
        { provideDefinition: async (_, position) => (await this.rulesAt(position)).slice(0, 1) },
      ),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.window.onDidChangeVisibleTextEditors(() => this.editors.length === 0 && this.markIn(() => [])),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isView(document)) this.markJson();
        else if (document.languageId === 'fsh') this.follow(vscode.window.activeTextEditor, true);
      }),
      // The configuration or a package has changed.
      server.onDidChange(() => this.soon(() => this.update())),
      vscode.workspace.onDidSaveTextDocument(() => this.soon(() => this.update())),
    );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  private get editors(): vscode.TextEditor[] {
    return vscode.window.visibleTextEditors.filter(({ document }) => isView(document));
  }

  private async open(): Promise<void> {
    this.cursor = cursorOf(activeFshEditor());
    this.shown = undefined;
    await this.update();
    if (!this.shown)
      return inform('Put the cursor in an item that builds a resource, such as a profile or an instance.');
    await vscode.window.showTextDocument(VIEW, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
      preview: false,
    });
    this.markJson();
  }

  private follow(editor: vscode.TextEditor | undefined, hasChanged = false): void {
    if (editor !== vscode.window.activeTextEditor) return;
    const isFsh = editor?.document.languageId === 'fsh';
    if (isFsh) this.cursor = cursorOf(editor);
    if (isFsh || hasChanged) this.soon(() => this.update());
    else if (editor && isView(editor.document)) this.soon(() => this.markRules(editor.selection.active));
  }

  private soon(work: () => Promise<void>): void {
    if (this.editors.length === 0) return;
    clearTimeout(this.timer);
    // A request fails when the text changes under it, and the change then brings another.
    this.timer = setTimeout(() => work().catch((error) => this.server.log.debug(messageOf(error))), PAUSE_MS);
  }

  private async update(): Promise<void> {
    const turn = ++this.turn;
    const built =
      this.cursor &&
      (await this.server.request(Method.builtJson, { ...this.cursor, shown: this.shown?.item }));
    if (!built || turn !== this.turn) return;
    const isSame = built.text === this.shown?.text;
    this.shown = built;
    if (isSame) this.markJson();
    else this.changes.fire(VIEW);
  }

  private async rulesAt({ line, character }: vscode.Position): Promise<vscode.Location[]> {
    const item = this.shown?.item;
    const rules =
      item && (await this.server.request(Method.rulesBehind, { item, position: { line, character } }));
    return (rules ?? []).map(({ uri, range }) => new vscode.Location(vscode.Uri.parse(uri), asRange(range)));
  }

  private async markRules(position: vscode.Position): Promise<void> {
    const turn = ++this.turn;
    const rules = await this.rulesAt(position);
    if (turn !== this.turn) return;
    this.markIn(({ uri }) =>
      rules.filter((rule) => rule.uri.toString() === uri.toString()).map(({ range }) => range),
    );
  }

  private markJson(): void {
    this.markIn((document) => (isView(document) ? (this.shown?.marks.map(asRange) ?? []) : []));
  }

  private markIn(rangesIn: (document: vscode.TextDocument) => vscode.Range[]): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const ranges = rangesIn(editor.document);
      editor.setDecorations(this.mark, ranges);
      if (ranges.length > 0 && editor !== vscode.window.activeTextEditor)
        editor.revealRange(ranges[0], vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }
}
