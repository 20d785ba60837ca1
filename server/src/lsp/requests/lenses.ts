import type { CodeLens, CodeLensParams } from 'vscode-languageserver';
import { exampleLenses, lensTitle, triedOn, type LensSubject } from '../../features/example-lenses';
import type { Guide } from '../../workspace/guide';
import { SHOW_EXAMPLES, type ShownExample } from '../protocol';
import type { Session } from '../session';
import type { Requests } from './requests';

/** A lens is listed at once, and gets its title when the whole guide is validated. */
export function serveLenses(requests: Requests, session: Session): void {
  const { documents, workspace, scheduler } = session;
  requests.onFsh<CodeLensParams>('textDocument/codeLens', 'names', ({ project, uri }) =>
    session.settings.validate ? exampleLenses(project, uri) : [],
  );
  requests.on<CodeLens>('codeLens/resolve', async (lens, token): Promise<CodeLens> => {
    const subject = lens.data as LensSubject | undefined;
    const guide = workspace.guideOf(String(subject?.uri));
    if (!subject || !guide) return { ...lens, command: { title: '', command: '' } };
    await guide.indexing;
    await scheduler.runWhenIdle(validationOfAll(guide), { urgent: false, token });
    const files = new Map(guide.predefined.uris().map((uri) => [uri, guide.predefined.validationOf(uri)]));
    const tried = triedOn(guide.findings, files, subject);
    const examples: ShownExample[] = tried.map(({ location: { uri, range }, outcome, name }) => ({
      uri: documents.spell(uri),
      range,
      outcome,
      name,
    }));
    const command = tried.length > 0 ? SHOW_EXAMPLES : '';
    return { ...lens, command: { title: lensTitle(tried), command, arguments: [examples] } };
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
    return waiting.length === 0;
  };
}
