import type { CodeLens, CodeLensParams } from 'vscode-languageserver';
import { exampleLenses, lensSubjects } from '../../features/example-lenses';
import { jobsOfInstancesWithErrors } from '../../features/example-outcomes';
import type { Guide } from '../../workspace/guide';
import { SHOW_EXAMPLES, type ShownExample } from '../protocol';
import type { Session } from '../session';
import type { Requests } from './requests';

export function serveLenses(requests: Requests, session: Session): void {
  const { documents, scheduler } = session;
  requests.on<CodeLensParams>('textDocument/codeLens', async ({ textDocument }, token) => {
    const waitsFor = await requests.inFsh(textDocument.uri, 'names', token, ({ guide, project, uri }) =>
      session.settings.validate && lensSubjects(project, uri).size > 0 ? guide : undefined,
    );
    if (!waitsFor) return [];
    await waitsFor.indexing;
    await scheduler.runWhenIdle(validationOfAll(waitsFor), { urgent: false, token });
    return requests.inFsh(textDocument.uri, 'syntax', token, ({ guide: { findings, predefined }, uri }) => {
      const files = new Map(predefined.uris().map((file) => [file, predefined.validationOf(file)]));
      return exampleLenses(findings, files, uri, session.settings.disabledWarnings).map(
        ({ range, title, examples }): CodeLens => {
          // An empty command makes a lens plain text.
          if (!session.traits.vsCode) return { range, command: { title, command: '' } };
          const shown = examples.map(({ name, outcome, location }): ShownExample => ({
            name,
            outcome,
            range: location.range,
            uri: documents.spell(location.uri),
          }));
          return { range, command: { title, command: SHOW_EXAMPLES, arguments: [shown] } };
        },
      );
    });
  });
}

/** An edit between two slices can undo what is done, so the last slice finds every file ready in one go. */
function validationOfAll(guide: Guide): (deadline: number) => boolean {
  let waiting = guide.uris();
  return (deadline) => {
    while (waiting.length > 0) {
      if (!guide.validate(waiting.at(-1)!, deadline)) return false;
      waiting.pop();
      if (waiting.length > 0 && performance.now() >= deadline) return false;
    }
    waiting = guide.uris().filter((uri) => !guide.isValidated(uri));
    if (waiting.length > 0) return false;
    return [...jobsOfInstancesWithErrors(guide.findings).values()].every((job) => job.advance(deadline));
  };
}
