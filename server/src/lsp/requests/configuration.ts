// Requests about sushi-config.yaml. Their code is loaded on first use.
import { type CompletionList, type Hover, type Position } from 'vscode-languageserver';
import { joined } from '../../workspace/files/uris';
import { Method, type NewGuideParams, type NewGuideResult } from '../protocol';
import type { Session } from '../session';
import type { Requests } from './requests';

export async function completeInConfiguration(
  session: Session,
  uri: string,
  position: Position,
): Promise<CompletionList | null> {
  const { completeConfiguration } = await session.service.editing.configurationHelp();
  const [document, guide] = [session.documents.get(uri), session.workspace.guideOf(uri)];
  if (!document) return null;
  return completeConfiguration(document, position, {
    host: session.host,
    root: guide?.root,
    project: guide?.project,
    markdown: session.traits.markdownInCompletion,
    vsCode: session.traits.vsCode,
    online: session.downloads.isAllowed,
  });
}

export async function hoverInConfiguration(
  session: Session,
  uri: string,
  position: Position,
): Promise<Hover | null> {
  const help = await session.service.editing.configurationHelp();
  const guide = session.workspace.guideOf(uri);
  const document = session.documents.get(uri) ?? guide?.documentOf(uri);
  const options = {
    host: session.host,
    root: guide?.root,
    project: guide?.project,
    markdown: session.traits.markdownInHover,
  };
  return document ? help.hoverInConfiguration(document, position, options) : null;
}

export function serveNewGuide(requests: Requests, session: Session): void {
  const { documents, service } = session;
  requests.on<{ id: string }>(Method.checkGuideId, ({ id }) => service.problemOfGuideId(id));
  requests.on<NewGuideParams>(Method.newGuide, async ({ uri, ...options }): Promise<NewGuideResult> => {
    const folder = documents.normalize(uri);
    const { written, kept } = await service.createGuide(folder, options);
    const files = written.map((name) => joined(folder, name));
    session.changedOnDisk(files);
    return { written: files.map((file) => documents.spell(file)), kept };
  });
}
