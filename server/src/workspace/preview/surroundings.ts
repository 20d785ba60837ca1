// What the preview reads of a guide beyond its model: its images and other copied files.
import { LRUCache } from 'lru-cache';
import { pageOf } from '../../features/common/pages';
import type { Surroundings } from '../../preview/core/drawing';
import { ACTIVE_FILE, addressOf } from '../../preview/core/links';
import { dataAddress } from '../../preview/core/sanitize';
import { FileError } from '../files/files';
import { contains, joined } from '../files/uris';
import type { Guide } from '../guide';

const IMAGE_TYPES = new Map([
  ['png', 'image/png'],
  ['jpg', 'image/jpeg'],
  ['jpeg', 'image/jpeg'],
  ['gif', 'image/gif'],
  ['webp', 'image/webp'],
  ['svg', 'image/svg+xml'],
]);
const [LARGEST_EMBEDDED, LARGEST_COPIED] = [5_000_000, 50_000_000];

const embedded = new LRUCache<string, string>({
  maxSize: 30_000_000,
  sizeCalculation: ({ length }) => length,
});

/** A file that the Publisher would copy to the site. Undefined where it is not there, or a link leads out of the guide. */
export function copiedFile({ root, host: { files }, pages }: Guide, name: string): string | undefined {
  const path = pages.view?.site.copiedFiles().get(name);
  if (root === undefined || path === undefined) return undefined;
  try {
    const uri = files.realUri(joined(root, path));
    return contains(files.realUri(root), uri) ? uri : undefined;
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

/** An editor gets each image inside the page. So does a site for an SVG, which as a file could run a script. */
function imageSource(guide: Guide, name: string, isLive: boolean): string | undefined {
  const { files } = guide.host;
  const uri = copiedFile(guide, name);
  const info = uri === undefined ? undefined : files.stat(uri);
  if (uri === undefined || info?.kind !== 'file' || info.size === 0) return undefined;
  if (!isLive && !ACTIVE_FILE.test(name)) return info.size <= LARGEST_COPIED ? addressOf(name) : undefined;
  const type = IMAGE_TYPES.get(name.slice(name.lastIndexOf('.') + 1).toLowerCase());
  if (!type || info.size > LARGEST_EMBEDDED) return undefined;
  const key = `${uri} ${info.stamp}`;
  try {
    if (!embedded.has(key)) embedded.set(key, dataAddress(type, files.read(uri)));
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
  }
  return embedded.get(key);
}

export function surroundingsOf(guide: Guide, isLive: boolean): Surroundings {
  return {
    isLive,
    model: guide.project.model,
    site: guide.pages.view?.site,
    publishedPage: pageOf,
    imageSource: (name) => imageSource(guide, name, isLive),
  };
}
