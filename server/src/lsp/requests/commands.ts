// The commands that the server runs for clients that have none of their own.
import {
  type CodeAction,
  type Command,
  type ExecuteCommandParams,
  ExecuteCommandRequest,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { APPLY_EDIT } from '../capabilities';
import type { ClientTraits } from '../client-traits';
import type { Requests } from './requests';

/** A client that takes no code action literals gets commands, provided that it lets the server apply edits. */
export function inClientsForm(actions: CodeAction[], traits: ClientTraits): (CodeAction | Command)[] {
  if (traits.codeActionLiterals) return actions;
  return actions.flatMap(({ title, edit, command }) =>
    edit && traits.appliesEdits ? { title, command: APPLY_EDIT, arguments: [edit] } : (command ?? []),
  );
}

export function serveCommands(requests: Requests): void {
  requests.on<ExecuteCommandParams>(
    ExecuteCommandRequest.method,
    async ({ command, arguments: [edit] = [] }) => {
      if (command === APPLY_EDIT && edit) await requests.applyEdit(edit as WorkspaceEdit);
      return null;
    },
  );
}
