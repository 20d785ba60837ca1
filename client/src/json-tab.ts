// The tab of the JSON view: where it opens, and how it comes back after a reload.
import * as vscode from 'vscode';

export const JSON_VIEW = vscode.Uri.from({ scheme: 'fsh-json', path: '/Built resource.json' });

export const isJsonView = ({ uri }: { uri: vscode.Uri }): boolean => uri.scheme === JSON_VIEW.scheme;

const holdsView = ({ input }: vscode.Tab): boolean =>
  input instanceof vscode.TabInputText && isJsonView(input);

export function jsonColumn(): vscode.ViewColumn | undefined {
  return vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(holdsView))?.viewColumn;
}

/** VS Code restores the view's editor group after a reload, but not the view's tab. */
export const isEmptyColumn = (column: vscode.ViewColumn): boolean =>
  vscode.window.tabGroups.all.some(({ viewColumn, tabs }) => viewColumn === column && tabs.length === 0);

/** The view gets a locked group of its own, so that Go to Definition opens the rule beside it and not on top. */
export async function showJsonTab(column = vscode.window.tabGroups.all.length + 1): Promise<void> {
  const current = jsonColumn();
  const options = { viewColumn: current ?? column, preserveFocus: true, preview: false };
  await vscode.window.showTextDocument(JSON_VIEW, options);
  if (current === undefined)
    await vscode.commands.executeCommand('workbench.action.lockEditorGroup', JSON_VIEW);
}

/** Calls `listener` when the view's tab opens, closes or moves. */
export function onDidChangeJsonTab(listener: () => void): vscode.Disposable {
  const { tabGroups } = vscode.window;
  let hasJustClosed = false;
  // VS Code keeps its last group. If that stayed locked, the next file would open beside an empty group.
  const unlockLastGroup = (): void => {
    if (hasJustClosed && tabGroups.all.length === 1)
      void vscode.commands.executeCommand('workbench.action.unlockEditorGroup');
  };
  return vscode.Disposable.from(
    tabGroups.onDidChangeTabs(({ opened, closed }) => {
      hasJustClosed = opened.length === 0 && (hasJustClosed || closed.some(holdsView));
      if (closed.some(holdsView)) unlockLastGroup();
      if ([...opened, ...closed].some(holdsView)) listener();
    }),
    // Close All Editor Groups closes the tabs first, and the groups afterwards.
    tabGroups.onDidChangeTabGroups(({ closed }) => {
      if (closed.length > 0 && tabGroups.activeTabGroup.tabs.length === 0) unlockLastGroup();
    }),
  );
}
