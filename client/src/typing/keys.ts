// What keys do in an FSH file, beyond language-configuration.json.
import * as vscode from 'vscode';
import { SETTINGS_SECTION } from '../../../server/src/lsp/protocol';
import { Leftovers } from './leftovers';

const { None, Indent, Outdent } = vscode.IndentAction;
const CONTINUE_RULES = `${SETTINGS_SECTION}.continueRules`;
const AT_END = /^\s*$/;
const WHOLE_INDENT = 1000;

/** The editor applies these itself, so no key that follows Enter can overtake them. */
const CONTINUING: vscode.OnEnterRule[] = [
  { beforeText: /^\s*\*\s*$/, action: { indentAction: None, removeText: WHOLE_INDENT } },
  { beforeText: /^\s*\* .*\s(?:contains|and|or)\s*$/, action: { indentAction: Indent } },
  { beforeText: /\s(?:and|or)\s*$/, action: { indentAction: None } },
  // An odd number of quotes leaves a string open.
  {
    beforeText: /^\s*\* (?:\\.|[^"\\]|"(?:\\.|[^"\\])*")*$/,
    afterText: AT_END,
    action: { indentAction: None, appendText: '* ' },
  },
  {
    previousLineText: /\s(?:contains|and|or)\s*$/,
    beforeText: /^\s+\S.*\d\.\.[\d*][\sA-Z?!]*$/,
    afterText: AT_END,
    action: { indentAction: Outdent, appendText: '* ' },
  },
];

function continueRulesAsSet(): vscode.Disposable {
  let rules: vscode.Disposable | undefined;
  const apply = (): void => {
    rules?.dispose();
    const isOn = vscode.workspace.getConfiguration().get<boolean>(CONTINUE_RULES);
    rules = isOn ? vscode.languages.setLanguageConfiguration('fsh', { onEnterRules: CONTINUING }) : undefined;
  };
  apply();
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration(CONTINUE_RULES) && apply(),
    ),
    { dispose: () => rules?.dispose() },
  );
}

function removeLeftovers(): vscode.Disposable {
  let leftovers = new Leftovers();
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(() => (leftovers = new Leftovers())),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
      const editor = vscode.window.activeTextEditor;
      if (document !== editor?.document || document.languageId !== 'fsh' || contentChanges.length === 0)
        return;
      if (reason !== undefined || contentChanges.length > 1) leftovers = new Leftovers();
      else leftovers.note(contentChanges[0]);
      const { surplus } = leftovers;
      if (!surplus) return;
      const range = new vscode.Range(document.positionAt(surplus.start), document.positionAt(surplus.end));
      // VS Code refuses the edit if another key came first. That key's event then tries again.
      void editor.edit((edit) => edit.delete(range), { undoStopBefore: false, undoStopAfter: false });
    }),
  );
}

export function registerKeys(): vscode.Disposable {
  return vscode.Disposable.from(continueRulesAsSet(), removeLeftovers());
}
