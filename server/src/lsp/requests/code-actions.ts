import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  CodeActionTriggerKind,
} from 'vscode-languageserver';
import { type Fix, isEnabled } from '../../workspace/service';
import { FIX_ALL, REFACTORING_KINDS } from '../capabilities';
import { forEditor } from '../diagnostics';
import type { Session } from '../session';
import { inClientsForm, serveCommands } from './commands';
import { EXAMPLE_KIND, exampleActions } from './new-example';
import type { Requests } from './requests';

export function serveCodeActions(requests: Requests, session: Session): void {
  const { documents, service } = session;
  const { editing } = service;
  serveCommands(requests);
  requests.on<CodeActionParams>(
    'textDocument/codeAction',
    async ({ textDocument, range, context }, token) => {
      // An editor asks by itself at each move of the cursor, and should not wait for validation then.
      const isIdle =
        context?.triggerKind === CodeActionTriggerKind.Automatic &&
        !context.only &&
        !context.diagnostics?.length;
      const validates = session.settings.validate && !isIdle;
      const found = await requests.inGuide(
        textDocument.uri,
        validates ? 'findings' : 'file',
        token,
        ({ guide, uri }): CodeAction[] => {
          const { disabledWarnings } = session.settings;
          const only = context?.only ?? [CodeActionKind.QuickFix, CodeActionKind.Refactor];
          const isWanted = (kind: string): boolean =>
            only.some((wanted) => `${kind}.`.startsWith(`${wanted}.`));
          const fixes = isWanted(CodeActionKind.QuickFix)
            ? [
                ...editing.fixes(guide, uri, range),
                ...(validates ? editing.findingFixes(guide, uri, range) : []),
              ]
            : [];
          const actions = quickFixesOf(fixes, session);
          const wantsRefactorings = REFACTORING_KINDS.some(isWanted);
          for (const { title, kind: name, changes } of wantsRefactorings
            ? editing.refactorings({ guide, uri }, range)
            : []) {
            const kind = `${CodeActionKind.Refactor}.${name}`;
            if (isWanted(kind)) actions.push({ title, kind, edit: documents.spellInEdit({ changes }) });
          }
          for (const { title, edits } of isWanted(CodeActionKind.QuickFix) && !wantsRefactorings
            ? editing.rewrites({ guide, uri }, range)
            : []) {
            actions.push({
              title,
              kind: CodeActionKind.QuickFix,
              edit: documents.spellInEdit({ changes: { [uri]: edits } }),
            });
          }
          if (isWanted(CodeActionKind.QuickFix))
            actions.push(...quickFixesOf(editing.acceptingFixes(guide, uri, range, validates), session));
          if (isWanted(EXAMPLE_KIND)) {
            const isAutomatic = context?.triggerKind === CodeActionTriggerKind.Automatic;
            actions.push(...exampleActions({ guide, uri }, session, range.start, isAutomatic));
          }
          const all = isWanted(FIX_ALL)
            ? editing.certainChanges(guide, [uri], disabledWarnings, validates)
            : undefined;
          if (!all?.count) return actions;
          return [
            ...actions,
            { title: 'Apply all unambiguous fixes', kind: FIX_ALL, edit: documents.spellInEdit(all) },
          ];
        },
      );
      return found && inClientsForm(found, session.traits);
    },
  );
}

function quickFixesOf(fixes: readonly Fix[], { settings, service, documents }: Session): CodeAction[] {
  return fixes
    .filter(({ diagnostic }) => isEnabled(diagnostic, settings.disabledWarnings))
    .map(({ title, diagnostic, changes, certain }) => ({
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [forEditor(service, diagnostic)],
      isPreferred: certain,
      edit: documents.spellInEdit({ changes }),
    }));
}
