import type { Files } from '../files/files';
import { joined } from '../files/uris';
import type { Zlib } from './zlib';

export interface CachePlace {
  readonly files: Files;
  readonly cacheFolder: string;
  readonly zlib: Zlib;
}

/** A file of our own cache. Its content can be made again, so a failure to read or write it is no error. */
export class CacheFile {
  private readonly uri: string;

  constructor(
    private readonly place: CachePlace,
    path: string,
  ) {
    this.uri = joined(place.cacheFolder, path);
  }

  /** Undefined where the file is missing, or zlib's checksum shows damage. */
  read(): Uint8Array | undefined {
    try {
      return this.place.zlib.inflate(this.place.files.read(this.uri));
    } catch {
      return undefined;
    }
  }

  async write(content: Uint8Array, level: 0 | 1): Promise<void> {
    await this.place.files.write(this.uri, this.place.zlib.deflate(content, level)).catch(() => undefined);
  }
}
