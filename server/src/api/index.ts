// The library's entry point.
import { OverlayFiles } from '../hosts/memory/overlay';
import { nodeHost } from '../hosts/node/host';
import { uriOf } from '../hosts/node/paths';
import { checkContent, checkOptions, uriIn } from './arguments';
import { OpenGuide } from './open-guide';
import type { Guide, OpenOptions } from './public';

/** It has a parent, so that a path which leaves the guide can be told. */
const ROOT_IN_MEMORY = 'memory:///guide';

export async function openGuide(options: OpenOptions): Promise<Guide> {
  checkOptions('openGuide', options, {
    folder: 'string',
    files: 'object',
    offline: 'boolean',
    home: 'string',
    terminologyServer: 'string',
    onNote: 'function',
  });
  if ((options.folder === undefined) === (options.files === undefined))
    throw new TypeError('openGuide takes either "folder" or "files".');
  const host = nodeHost({ home: options.home });
  const files = new OverlayFiles(host.files);
  const root = options.folder === undefined ? ROOT_IN_MEMORY : files.normalize(uriOf(options.folder));
  for (const [path, content] of Object.entries(options.files ?? {})) {
    checkContent(path, content);
    files.set(uriIn(root, path), content);
  }
  return new OpenGuide({ ...host, files }, root, options);
}
