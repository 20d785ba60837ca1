// What a click on the lens of a profile or an invariant shows.
import * as vscode from 'vscode';
import type { ShownExample } from '../../server/src/lsp/protocol';
import { command } from './commands';

const ICONS = { passes: 'pass', fails: 'warning', 'fails on purpose': 'beaker' };

async function showExamples(examples: readonly ShownExample[] = []): Promise<void> {
  const rows = examples.map((example) => ({
    example,
    // The list would draw "$(name)" as an icon.
    label: example.name.replaceAll('$(', '\\$('),
    iconPath: new vscode.ThemeIcon(ICONS[example.outcome]),
    description: example.outcome,
  }));
  const picked = await vscode.window.showQuickPick(rows, {
    placeHolder: 'Go to an example',
    matchOnDescription: true,
  });
  if (!picked) return;
  const { line, character } = picked.example.range.start;
  const selection = new vscode.Range(line, character, line, character);
  await vscode.window.showTextDocument(vscode.Uri.parse(picked.example.uri), { selection });
}

export const registerExamples = (): vscode.Disposable => command('showExamples', showExamples);
