import type { CodeLens, CodeLensParams } from 'vscode-languageserver';
import { SHOW_EXAMPLES, type ShownExample } from '../protocol';
import type { Session } from '../session';
import type { Requests } from './requests';

export function serveLenses(requests: Requests, session: Session): void {
  const { documents, scheduler } = session;
  const { editing } = session.service;
  requests.on<CodeLensParams>('textDocument/codeLens', async ({ textDocument }, token) => {
    const waitsFor = await requests.inFsh(textDocument.uri, 'names', token, (file) =>
      session.settings.validate && editing.hasLenses(file) ? file.guide : undefined,
    );
    if (!waitsFor) return [];
    await waitsFor.indexing;
    await scheduler.runWhenIdle(editing.validationForLenses(waitsFor), { urgent: false, token });
    return requests.inFsh(textDocument.uri, 'syntax', token, (file) =>
      editing.lenses(file, session.settings.disabledWarnings).map(({ range, title, examples }): CodeLens => {
        // An empty command makes a lens plain text.
        if (!session.traits.vsCode) return { range, command: { title, command: '' } };
        const shown = examples.map(({ name, outcome, location }): ShownExample => ({
          name,
          outcome,
          range: location.range,
          uri: documents.spell(location.uri),
        }));
        return { range, command: { title, command: SHOW_EXAMPLES, arguments: [shown] } };
      }),
    );
  });
}
