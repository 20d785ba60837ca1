import type { PreviewParams, PreviewSourceParams } from '../../features/common/preview-types';
import { PREVIEW } from '../../workspace/service';
import { Method } from '../protocol';
import type { Session } from '../session';
import { prepareCrossVersion } from './editing';
import type { Requests } from './requests';

export function servePreview(requests: Requests, session: Session): void {
  requests.on<PreviewParams>(Method.preview, async (params, token) => {
    const { preview } = await PREVIEW.live();
    await prepareCrossVersion(session, params.textDocument.uri, params.position, false);
    return requests.inGuide(params.textDocument.uri, 'file', token, (file) =>
      preview(file, params, session.settings),
    );
  });
  requests.on<PreviewSourceParams>(Method.previewSource, async (params, token) => {
    const { previewSource } = await PREVIEW.live();
    const found = await requests.inGuide(params.textDocument.uri, 'file', token, ({ guide }) =>
      previewSource(guide, params),
    );
    return found && { ...found, uri: session.documents.spell(found.uri) };
  });
}
