// The resource at the cursor as JSON, beside the FSH. The cursor in either marks the matching part of the other.
import * as vscode from 'vscode';
import type { Range } from 'vscode-languageserver-types';
import { Method, type BuiltJson, type PositionParams } from '../../server/src/lsp/protocol';
import { activeFshEditor, command, inform, messageOf, qualified } from './commands';
import {
  isEmptyColumn,
  isJsonView,
  JSON_VIEW,
  jsonColumn,
  onDidChangeJsonTab,
  showJsonTab,
} from './json-tab';
import { CONFIGURATION_FILES, cursorOf, type Server } from './server';
import { explainJson } from './wording';

/** Keys that follow each other faster than this make one request. */
const PAUSE_MS = 80;
const STATE_KEY = 'jsonView';

/** What is needed to show the view again after a reload. */
interface SavedView {
  readonly column: vscode.ViewColumn;
  readonly cursor: PositionParams;
  readonly item?: BuiltJson['item'];
  readonly wantsSnapshot?: boolean;
}

const asRange = ({ start, end }: Range): vscode.Range =>
  new vscode.Range(start.line, start.character, end.line, end.character);

export class JsonView implements vscode.Disposable {
  /** Absent while there is no current JSON to show. */
  private shown?: BuiltJson;
  /** The last item that was shown. */
  private item?: BuiltJson['item'];
  private cursor?: PositionParams;
  private wantsSnapshot = false;
  private lenses: vscode.Command[] = [];
  private timer?: ReturnType<typeof setTimeout>;
  private latestUpdate = 0;
  private readonly textChanges = new vscode.EventEmitter<vscode.Uri>();
  private readonly noticeChanges = new vscode.EventEmitter<void>();
  private readonly mark = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.wordHighlightBackground'),
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.wordHighlightForeground'),
  });
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly state: vscode.Memento,
  ) {
    const selector = { scheme: JSON_VIEW.scheme };
    this.subscriptions = vscode.Disposable.from(
      this.textChanges,
      this.noticeChanges,
      this.mark,
      command('showJson', () => this.open()),
      command('switchSnapshot', () => this.switchSnapshot()),
      vscode.workspace.registerTextDocumentContentProvider(JSON_VIEW.scheme, {
        onDidChange: this.textChanges.event,
        provideTextDocumentContent: () => this.shown?.text ?? '',
      }),
      vscode.languages.registerDefinitionProvider(selector, {
        provideDefinition: (_, position) => this.definitionAt(position),
      }),
      vscode.languages.registerCodeLensProvider(selector, {
        onDidChangeCodeLenses: this.noticeChanges.event,
        provideCodeLenses: () =>
          this.lenses.map((lens) => new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), lens)),
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.window.onDidChangeVisibleTextEditors(() =>
        this.isVisible ? this.schedule() : this.markIn(() => []),
      ),
      onDidChangeJsonTab(() => this.save()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isJsonView(document)) this.markJson();
        else if (document.languageId === 'fsh') this.schedule();
        else this.updateNotice();
      }),
      server.onDidChange(() => this.schedule()),
      server.onDidCheck(() => this.schedule()),
    );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  async restore(): Promise<void> {
    const saved = this.state.get<SavedView>(STATE_KEY);
    if (!saved || !isEmptyColumn(saved.column)) return;
    [this.cursor, this.item, this.wantsSnapshot] = [saved.cursor, saved.item, saved.wantsSnapshot ?? false];
    await this.update();
    await showJsonTab(saved.column);
  }

  private get isVisible(): boolean {
    return vscode.window.visibleTextEditors.some(({ document }) => isJsonView(document));
  }

  private async open(): Promise<void> {
    this.cursor = cursorOf(activeFshEditor());
    if (!(await this.server.request(Method.builtJson, this.cursor)))
      return inform('Put the cursor in an item that builds a resource, such as a profile or an instance.');
    await this.update();
    await showJsonTab();
    this.markJson();
  }

  private async switchSnapshot(): Promise<void> {
    this.wantsSnapshot = !this.isVisible || !this.wantsSnapshot;
    await (this.isVisible ? this.update() : this.open());
    this.save();
    if (this.isVisible && this.shown && !this.shown.elements)
      inform('Only a profile, an extension, a logical model or a resource definition has a snapshot.');
  }

  private save(): void {
    const { cursor, item, wantsSnapshot } = this;
    const column = jsonColumn();
    void this.state.update(
      STATE_KEY,
      column && cursor && ({ column, cursor, item, wantsSnapshot } satisfies SavedView),
    );
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor || editor !== vscode.window.activeTextEditor) return;
    if (editor.document.languageId === 'fsh') this.cursor = cursorOf(editor);
    else if (!isJsonView(editor.document)) return;
    this.schedule();
  }

  private schedule(): void {
    if (!this.isVisible) return;
    clearTimeout(this.timer);
    // A request fails when the text changes while it runs, and that change then schedules another.
    const refresh = (): Promise<void> => this.update().then(() => this.markRules());
    this.timer = setTimeout(
      () => refresh().catch((error) => this.server.log.debug(messageOf(error))),
      PAUSE_MS,
    );
  }

  private async update(): Promise<void> {
    const update = ++this.latestUpdate;
    const editor = vscode.window.activeTextEditor;
    if (editor?.document.languageId === 'fsh') this.cursor = cursorOf(editor);
    const built =
      this.cursor && this.server.state !== 'stopped'
        ? await this.server.request(Method.builtJson, {
            ...this.cursor,
            shown: this.item,
            snapshot: this.wantsSnapshot,
          })
        : null;
    if (update !== this.latestUpdate) return;
    const [oldText, oldItem] = [this.shown?.text, this.item];
    this.shown = built ?? undefined;
    this.item = built?.item ?? oldItem;
    if (this.item?.name !== oldItem?.name && jsonColumn()) this.save();
    this.updateNotice();
    if (built?.text === oldText) this.markJson();
    else this.textChanges.fire(JSON_VIEW);
  }

  private updateNotice(): void {
    const guide = this.item && this.server.projectOf(vscode.Uri.parse(this.item.uri));
    const hasUnsavedConfiguration = vscode.workspace.textDocuments.some(
      (document) =>
        document.isDirty &&
        vscode.languages.match({ pattern: CONFIGURATION_FILES }, document) > 0 &&
        guide?.root === this.server.projectOf(document.uri)?.root,
    );
    const notice = explainJson(this.shown, this.server.state === 'stopped', hasUnsavedConfiguration);
    const lenses = [...(notice ? [{ title: notice, command: '' }] : []), ...this.snapshotLenses()];
    if (JSON.stringify(lenses) === JSON.stringify(this.lenses)) return;
    this.lenses = lenses;
    this.noticeChanges.fire();
  }

  private snapshotLenses(): vscode.Command[] {
    const elements = this.shown?.elements;
    if (!elements) return [];
    if (this.wantsSnapshot && elements !== 'snapshot')
      return [{ title: 'No snapshot: its parent is not loaded.', command: '' }];
    const title = this.wantsSnapshot ? 'Show the Differential' : 'Show the Snapshot';
    return [{ title, command: qualified('switchSnapshot') }];
  }

  /** A position in a text that is about to be replaced would lead to the wrong rule. */
  private async definitionAt(position: vscode.Position): Promise<vscode.Location[]> {
    const text = this.shown?.text;
    await this.update();
    return text === this.shown?.text ? (await this.rulesAt(position)).slice(0, 1) : [];
  }

  private async rulesAt({ line, character }: vscode.Position): Promise<vscode.Location[]> {
    const item = this.shown?.item;
    const [position, snapshot] = [{ line, character }, this.shown?.elements === 'snapshot'];
    const rules = item && (await this.server.request(Method.rulesBehind, { item, position, snapshot }));
    return (rules ?? []).map(({ uri, range }) => new vscode.Location(vscode.Uri.parse(uri), asRange(range)));
  }

  private async markRules(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!editor || !isJsonView(editor.document)) return;
    const update = this.latestUpdate;
    const rules = await this.rulesAt(editor.selection.active);
    if (update !== this.latestUpdate) return;
    this.markIn(({ uri }) =>
      rules.filter((rule) => rule.uri.toString() === uri.toString()).map(({ range }) => range),
    );
  }

  private markJson(): void {
    const active = vscode.window.activeTextEditor?.document;
    if (active && isJsonView(active)) return;
    this.markIn((document) => (isJsonView(document) ? (this.shown?.marks.map(asRange) ?? []) : []));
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
