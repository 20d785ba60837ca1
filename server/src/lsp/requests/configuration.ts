// Requests about sushi-config.yaml. Their code is loaded on first use.
import {
  type CompletionList,
  type Hover,
  LSPErrorCodes,
  type Position,
  ResponseError,
} from 'vscode-languageserver';
import { joined } from '../../workspace/files/uris';
import { UserError } from '../../workspace/files/user-error';
import { Method, type NewGuideParams, type NewGuideResult } from '../protocol';
import type { Session } from '../session';
import type { Requests } from './requests';

export async function completeInConfiguration(
  session: Session,
  uri: string,
  position: Position,
): Promise<CompletionList | null> {
  const { completeConfiguration } = await import('../../workspace/config-help/help');
  const [document, guide] = [session.documents.get(uri), session.workspace.guideOf(uri)];
  if (!document) return null;
  return completeConfiguration(document, position, {
    files: session.host.files,
    root: guide?.root,
    project: guide?.project,
    markdown: session.traits.markdownInCompletion,
    vsCode: session.traits.vsCode,
    home: session.host.home,
    online: session.downloads.isAllowed,
  });
}

export async function hoverInConfiguration(
  session: Session,
  uri: string,
  position: Position,
): Promise<Hover | null> {
  const help = await import('../../workspace/config-help/help');
  const guide = session.workspace.guideOf(uri);
  const document = session.documents.get(uri) ?? guide?.documentOf(uri);
  const options = {
    files: session.host.files,
    root: guide?.root,
    project: guide?.project,
    markdown: session.traits.markdownInHover,
  };
  return document ? help.hoverInConfiguration(document, position, options) : null;
}

export function serveNewGuide(requests: Requests, session: Session): void {
  requests.on<{ id: string }>(Method.checkGuideId, async ({ id }) =>
    (await import('../../workspace/new-guide')).problemOfId(id),
  );
  requests.on<NewGuideParams>(Method.newGuide, async ({ uri, ...options }): Promise<NewGuideResult> => {
    const { createGuide } = await import('../../workspace/new-guide');
    const folder = session.documents.normalize(uri);
    try {
      const { written, kept } = await createGuide(session.host, folder, options);
      const files = written.map((name) => joined(folder, name));
      session.changedOnDisk(files);
      return { written: files.map((file) => session.documents.spell(file)), kept };
    } catch (error) {
      throw error instanceof UserError
        ? new ResponseError(LSPErrorCodes.RequestFailed, error.message)
        : error;
    }
  });
}
