import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import { type ConvertToFshParams, type FshConversion, Method, type PasteAsFshParams } from '../protocol';
import { throwIfCancelled } from '../scheduler';
import type { Session } from '../session';
import type { Requests } from './requests';

export function serveImport(requests: Requests, { documents, service }: Session): void {
  requests.on<ConvertToFshParams>(Method.convertToFsh, async ({ files }, token): Promise<FshConversion> => {
    const normalized = files.map(({ uri, text }) => ({ uri: documents.normalize(uri), text }));
    const { replacement, ...rest } = await service.convertToFsh(normalized, () => throwIfCancelled(token));
    if (!replacement) return rest;
    const create = replacement.create.map(({ uri, text }) => ({ uri: documents.spell(uri), text }));
    return { ...rest, replacement: { create, remove: files.map(({ uri }) => uri) } };
  });
  requests.onFsh<PasteAsFshParams>(
    Method.pasteAsFsh,
    'names',
    async (file, { position, text }): Promise<FshConversion> => {
      const version = documents.get(file.uri)?.version;
      const conversion = await service.pasteAsFsh(file, position, text);
      if (documents.get(file.uri)?.version !== version)
        throw new ResponseError(
          LSPErrorCodes.RequestFailed,
          'The file has changed in the meantime. Paste again.',
        );
      return conversion;
    },
  );
}
