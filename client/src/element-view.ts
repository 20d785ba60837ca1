import * as vscode from 'vscode';
import type { Location } from 'vscode-languageserver-types';
import {
  type ElementNode,
  type ElementTree,
  Method,
  type PositionParams,
} from '../../server/src/lsp/protocol';
import { command, inform, messageOf, qualified, setContext } from './commands';
import { changedDecorations, ElementRow } from './element-row';
import { cursorOf, isServed, type Server } from './server';
import { explainEmptyTree } from './wording';

const VIEW = qualified('elements');
const TYPING_PAUSE_MS = 150;

const isSameData = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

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
  /** The place that a click opened. That may be a rule set or a parent, and the tree must not follow there. */
  private clicked?: PositionParams;
  private tree: ElementTree | null = null;
  private changedOnly = false;
  /** Something other than the cursor changed, so deeper rows may differ though the top ones do not. */
  private stale = false;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly server: Server) {
    this.subscriptions = vscode.Disposable.from(
      this.view,
      this.changes,
      this.view.onDidChangeVisibility(() => this.schedule()),
      server.onDidChange(() => this.schedule(true)),
      server.onDidCheck(() => this.schedule()),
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
      command('addRule', (row?: ElementRow) => this.addRule(row ?? this.view.selection[0])),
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
      .filter((node) => this.isShown(node))
      .map((node) => new ElementRow(node, parent, tree.name, this.changedOnly));
  }

  getParent(row: ElementRow): ElementRow | undefined {
    return row.parent;
  }

  private isShown({ changed, changedBelow }: ElementNode): boolean {
    return !this.changedOnly || changed || changedBelow;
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
      if (!isSameData(cursor, this.clicked)) [this.anchor, this.clicked] = [cursor, undefined];
    }
    const { anchor } = this;
    const tree = await this.ask();
    if (anchor !== this.anchor) return;
    const isSame = tree?.name === this.tree?.name && isSameData(tree?.nodes, this.tree?.nodes);
    this.tree = tree;
    if (this.stale || !isSame) this.redraw();
    this.stale = false;
    if (tree && !this.clicked) await this.selectRowAtCursor(tree);
  }

  private async selectRowAtCursor({ name, atCursor = [] }: ElementTree): Promise<void> {
    let row: ElementRow | undefined;
    for (const node of atCursor) {
      if (!this.isShown(node)) break;
      row = new ElementRow(node, row, name, this.changedOnly);
    }
    // Revealing a row would open a view that the author has just closed.
    if (!row || !this.view.visible) return;
    try {
      await this.view.reveal(row, { select: true, focus: false });
    } catch {
      // The next key has changed the tree, and the view follows that one.
    }
  }

  /** The text may have changed since the row was drawn, so this asks again where the rule goes. */
  private async addRule(row: ElementRow | undefined): Promise<void> {
    const siblings = row && (await this.ask(row.path.slice(0, -1)));
    const rule = siblings?.nodes.find(({ id }) => id === row?.path.at(-1))?.newRule;
    if (!rule) return inform('Select an element in the element tree first.');
    const { line, character } = rule.location.range.start;
    const position = new vscode.Position(line, character);
    const editor = await vscode.window.showTextDocument(vscode.Uri.parse(rule.location.uri));
    await editor.insertSnippet(new vscode.SnippetString().appendText(rule.text), position, {
      undoStopBefore: true,
      undoStopAfter: true,
      keepWhitespace: true,
    });
    editor.revealRange(editor.selection);
    await vscode.commands.executeCommand('editor.action.triggerSuggest', { auto: true });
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
    this.clicked = {
      textDocument: { uri: target.toString() },
      position: { line: start.line, character: start.character },
    };
    await vscode.window.showTextDocument(target, { selection: new vscode.Range(position, position) });
  }
}
