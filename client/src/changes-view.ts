// FSH: Compare with a Release, and the view that lists its changes by impact.
import * as vscode from 'vscode';
import {
  COMPARE_WITH_RELEASE,
  type ComparedRelease,
  type CompareParams,
  type ShownChange,
} from '../../server/src/lsp/changes-protocol';
import { SETTINGS_SECTION } from '../../server/src/lsp/protocol';
import { command, qualified, setContext } from './commands';
import type { Server } from './server';
import { withoutLinks } from './wording';

const VIEW = qualified('changes');
const LAST_RELEASE = 'lastComparedRelease';
const LOG = vscode.Uri.from({ scheme: 'fsh-changes', path: '/Changes.md' });

const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;

const IMPACTS = [
  { impact: 'breaking', title: 'Breaking', icon: 'warning', state: Expanded },
  { impact: 'compatible', title: 'Compatible', icon: 'pass', state: Expanded },
  { impact: 'editorial', title: 'Editorial', icon: 'edit', state: Collapsed },
] as const;

interface Row extends vscode.TreeItem {
  readonly children?: Row[];
}

function changeRow({ subject, description, examples, location }: ShownChange): Row {
  const { line, character } = location.range.start;
  const selection = new vscode.Range(line, character, line, character);
  return {
    label: subject,
    description,
    tooltip: `${subject}: ${description}`,
    collapsibleState: examples.length > 0 ? Expanded : None,
    command: {
      title: 'Go to the Rule',
      command: 'vscode.open',
      arguments: [vscode.Uri.parse(location.uri), { selection }],
    },
    children: examples.map(({ example, message }) => ({
      label: `${example} now fails`,
      description: message,
      tooltip: `The old example ${example} now fails: ${message}`,
      iconPath: new vscode.ThemeIcon('beaker'),
    })),
  };
}

function rowsOf({ changes }: ComparedRelease): Row[] {
  return IMPACTS.flatMap(({ impact, title, icon, state }) => {
    const children = changes.filter((change) => change.impact === impact).map(changeRow);
    const row = {
      label: title,
      description: String(children.length),
      iconPath: new vscode.ThemeIcon(icon),
      collapsibleState: state,
      children,
    };
    return children.length > 0 ? [row] : [];
  });
}

export class ChangesView implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly logChanges = new vscode.EventEmitter<vscode.Uri>();
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this });
  private readonly subscriptions: vscode.Disposable;
  private shown?: { readonly params: CompareParams; readonly found: ComparedRelease };
  private rows: Row[] = [];
  private running?: vscode.CancellationTokenSource;

  constructor(
    private readonly server: Server,
    private readonly state: vscode.Memento,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.view,
      this.changes,
      this.logChanges,
      vscode.workspace.registerTextDocumentContentProvider(LOG.scheme, {
        onDidChange: this.logChanges.event,
        provideTextDocumentContent: () => this.shown?.found.markdown ?? 'Run FSH: Compare with a Release.',
      }),
      command('compareWithRelease', () => this.ask()),
      command('compareAgain', () => (this.shown ? this.compare(this.shown.params) : this.ask())),
      command('showChangeLog', () => vscode.window.showTextDocument(LOG)),
    );
  }

  dispose(): void {
    this.running?.cancel();
    this.subscriptions.dispose();
  }

  getTreeItem(row: Row): Row {
    return row;
  }

  getChildren(parent?: Row): Row[] {
    return parent ? (parent.children ?? []) : this.rows;
  }

  /** The guide of the active editor, or the only one, or the one that the author picks. */
  private async chooseGuide(): Promise<string | undefined> {
    const active = vscode.window.activeTextEditor?.document.uri;
    const own = active && this.server.projectOf(active);
    if (own) return own.root;
    const roots = this.server.projects.map(({ root }) => root);
    if (roots.length === 0) throw new Error('Open a file of a guide that has a sushi-config.yaml.');
    if (roots.length === 1) return roots[0];
    const choices = roots.map((root) => ({
      root,
      label: vscode.workspace.asRelativePath(vscode.Uri.parse(root)),
    }));
    return (await vscode.window.showQuickPick(choices, { placeHolder: 'The guide to compare' }))?.root;
  }

  private async ask(): Promise<void> {
    const uri = await this.chooseGuide();
    if (uri === undefined) return;
    const watched = vscode.workspace.getConfiguration(SETTINGS_SECTION).get('compareWith', '');
    const against = await vscode.window.showInputBox({
      title: 'Compare with a Release',
      prompt:
        "A guide's folder, a package's .tgz, id#version or git:REF. A path starts at the guide's folder.",
      value: this.state.get(LAST_RELEASE, watched),
      placeHolder: 'git:v1.0.0',
      ignoreFocusOut: true,
    });
    if (!against?.trim()) return;
    await this.state.update(LAST_RELEASE, against.trim());
    await this.compare({ uri, against: against.trim() });
  }

  private async compare(params: CompareParams): Promise<void> {
    this.running?.cancel();
    const running = (this.running = new vscode.CancellationTokenSource());
    const title = withoutLinks(`Comparing with ${params.against}`);
    try {
      const found = await vscode.window.withProgress(
        { location: vscode.ProgressLocation.Notification, title, cancellable: true },
        (_, token) => {
          token.onCancellationRequested(() => running.cancel());
          return this.server.request(COMPARE_WITH_RELEASE, params, running.token);
        },
      );
      if (!running.token.isCancellationRequested) await this.show(params, found);
    } catch (error) {
      if (!running.token.isCancellationRequested) throw error;
    }
  }

  private async show(params: CompareParams, found: ComparedRelease): Promise<void> {
    const wasShown = this.shown !== undefined;
    this.shown = { params, found };
    this.rows = rowsOf(found);
    // A refresh that comes while the view opens loses rows, and VS Code delays one that follows a new message.
    if (wasShown) this.changes.fire();
    const nothing = found.changes.length === 0 ? [`Nothing has changed since ${params.against}.`] : [];
    this.view.description = `since ${params.against}`;
    this.view.message = [...nothing, ...found.notes].join(' ') || undefined;
    this.logChanges.fire(LOG);
    setContext('hasCompared', true);
    await vscode.commands.executeCommand(`${VIEW}.focus`);
  }
}
