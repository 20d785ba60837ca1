import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import type { Location } from 'vscode-languageserver-types';
import { type ElementTree, Method, type PositionParams } from '../../server/src/lsp/protocol';
import { command, messageOf, qualified, setContext } from './commands';
import { changedDecorations, ElementRow } from './element-row';
import { cursorOf, isServed, type Server } from './server';
import { explainEmptyTree } from './wording';

const VIEW = qualified('elements');
const TYPING_PAUSE_MS = 150;

/** The element tree of the item at the cursor. It asks the server nothing while it is hidden. */
export class ElementView implements vscode.TreeDataProvider<ElementRow>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view = vscode.window.createTreeView(VIEW, {
    treeDataProvider: this,
    showCollapseAll: true,
  });
  private readonly subscriptions: vscode.Disposable;
  /** A place in the item that is shown. */
  private anchor?: PositionParams;
  /** Where a click led. That may be a rule set or a parent, and the tree must not follow there. */
  private clicked?: PositionParams;
  private tree: ElementTree | null = null;
  private changedOnly = false;
  /** Something other than the cursor changed, so deeper rows may differ though the top ones do not. */
  private stale = false;
  private timer?: NodeJS.Timeout;

  constructor(private readonly server: Server) {
    this.subscriptions = vscode.Disposable.from(
      this.view,
      this.changes,
      this.view.onDidChangeVisibility(() => this.schedule()),
      server.onDidChange(() => this.schedule(true)),
      vscode.window.registerFileDecorationProvider(changedDecorations),
      vscode.window.onDidChangeActiveTextEditor(() => this.schedule()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (isServed(textEditor.document)) this.schedule();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isServed(document)) this.schedule(true);
      }),
      command('showElements', () => vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true })),
      command('showChangedElements', () => this.filter(true)),
      command('showAllElements', () => this.filter(false)),
      command('goToRule', (location: Location) => this.goTo(location)),
    );
    this.schedule();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  getTreeItem(row: ElementRow): ElementRow {
    return row;
  }

  async getChildren(parent?: ElementRow): Promise<ElementRow[]> {
    const tree = parent ? await this.ask(parent.path) : this.tree;
    if (!tree) return [];
    return tree.nodes
      .filter((node) => !this.changedOnly || node.changed || node.changedBelow)
      .map((node) => new ElementRow(node, [...(parent?.path ?? []), node.id], tree.name, this.changedOnly));
  }

  private async ask(path?: string[]): Promise<ElementTree | null> {
    if (!this.anchor || this.server.state !== 'running') return null;
    try {
      return await this.server.request(Method.elementTree, { ...this.anchor, path });
    } catch (error) {
      this.server.log.warn(`No element tree: ${messageOf(error)}`);
      return null;
    }
  }

  private schedule(stale = false): void {
    this.stale ||= stale;
    clearTimeout(this.timer);
    if (this.view.visible) this.timer = setTimeout(() => void this.follow(), TYPING_PAUSE_MS);
  }

  private async follow(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document.languageId === 'fsh' && isServed(editor.document)) {
      const cursor = cursorOf(editor);
      if (!isDeepStrictEqual(cursor, this.clicked)) [this.anchor, this.clicked] = [cursor, undefined];
    }
    const { anchor } = this;
    const tree = await this.ask();
    if (anchor !== this.anchor || (!this.stale && isDeepStrictEqual(tree, this.tree))) return;
    this.tree = tree;
    this.stale = false;
    this.redraw();
  }

  private filter(changedOnly: boolean): void {
    this.changedOnly = changedOnly;
    setContext('changedOnly', changedOnly);
    this.redraw();
  }

  private redraw(): void {
    this.view.title = this.tree?.name ?? 'Elements';
    this.view.message = this.tree ? explainEmptyTree(this.tree.nodes, this.changedOnly) : undefined;
    this.changes.fire();
  }

  private async goTo({ uri, range: { start } }: Location): Promise<void> {
    const target = vscode.Uri.parse(uri);
    const position = new vscode.Position(start.line, start.character);
    this.clicked = { textDocument: { uri: target.toString() }, position: start };
    await vscode.window.showTextDocument(target, { selection: new vscode.Range(position, position) });
  }
}
