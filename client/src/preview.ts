// FSH: Show Preview.
import * as vscode from 'vscode';
import { command, qualified } from './commands';
import { cursorOf, type Server } from './server';
import { canPreview, PreviewPanel, type Saved } from './preview-panel';

const VIEW_TYPE = qualified('preview');

export function registerPreview(server: Server, extension: vscode.Uri): vscode.Disposable {
  let open: PreviewPanel | undefined;

  function adopt(panel: vscode.WebviewPanel, saved: Saved): void {
    open?.panel.dispose();
    const adopted = (open = new PreviewPanel(panel, server, extension, saved));
    panel.onDidDispose(() => {
      if (open === adopted) open = undefined;
    });
  }

  function show(): void {
    const editor = vscode.window.activeTextEditor;
    if (!editor || !canPreview(editor.document))
      throw new Error('Open an FSH file or a page of a guide first.');
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (!open)
      return adopt(
        vscode.window.createWebviewPanel(VIEW_TYPE, 'Preview', beside, { enableFindWidget: true }),
        { cursor: cursorOf(editor) },
      );
    const column = open.panel.viewColumn;
    open.panel.reveal(column === editor.viewColumn ? beside.viewColumn : column, true);
    open.follow(editor, true);
  }

  return vscode.Disposable.from(
    command('showPreview', show),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      async deserializeWebviewPanel(panel, state: { saved?: Saved } | undefined) {
        if (state?.saved) adopt(panel, state.saved);
        else panel.dispose();
      },
    }),
  );
}
