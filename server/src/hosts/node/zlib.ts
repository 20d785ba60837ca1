import { deflateSync, inflateSync } from 'node:zlib';
import { BLOCK_BYTES } from '../../workspace/packages/data-file';
import type { Zlib } from '../../workspace/io/zlib';

export const NODE_ZLIB: Zlib = {
  deflate: (bytes, level) => deflateSync(bytes, { level }),
  // Output that fits in one chunk is not copied.
  inflate: (bytes, dictionary) =>
    inflateSync(bytes, { dictionary, chunkSize: Math.max(BLOCK_BYTES, bytes.length) + 1 }),
};
