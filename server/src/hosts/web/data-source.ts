import { type Files, namesIn } from '../../workspace/files/files';
import { joined } from '../../workspace/files/uris';
import type { DataSource, ElementNames } from '../../workspace/packages/built-in';

const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 30_000;

/** The files of dist/data that this build was made with. */
export interface DataVersion {
  readonly stamp: string;
  readonly sizes: Readonly<Record<string, number>>;
}

export interface FetchedDataOptions {
  readonly files: Files;
  /** Holds nothing else. */
  readonly folder: string;
  readonly version: DataVersion;
  readonly elementNames?: ElementNames;
  readonly fetch: (name: string) => Promise<Uint8Array>;
  /** Is told why a file cannot be had, as a clause, and with no cause that it has come. */
  readonly onTrouble: (cause: string | undefined) => void;
}

/** The built-in definitions. Each file is fetched when it is first needed, and kept for the next visit. */
export class FetchedData implements DataSource {
  private readonly loaded = new Map<string, Uint8Array>();
  private readonly loads = new Map<string, Promise<void>>();

  constructor(private readonly options: FetchedDataOptions) {}

  get elementNames(): ElementNames | undefined {
    return this.options.elementNames;
  }

  isLoaded(name: string): boolean {
    return this.loaded.has(name);
  }

  load(name: string): Promise<void> {
    if (!this.loads.has(name))
      this.loads.set(
        name,
        this.keptOrFetched(name).then((bytes) => void this.loaded.set(name, bytes)),
      );
    return this.loads.get(name)!;
  }

  read(name: string): Uint8Array {
    return this.loaded.get(name)!;
  }

  private async keptOrFetched(name: string): Promise<Uint8Array> {
    const { files, folder, version } = this.options;
    const uri = joined(folder, `${version.stamp}-${name}`);
    try {
      return this.checked(name, files.read(uri));
    } catch {
      const bytes = await this.fetchPatiently(name);
      // The storage reports its own trouble, and the definitions work without it.
      this.keep(uri, bytes).catch(() => undefined);
      return bytes;
    }
  }

  private async keep(uri: string, bytes: Uint8Array): Promise<void> {
    const { files, folder, version } = this.options;
    for (const name of namesIn(files, folder))
      if (!name.startsWith(version.stamp)) await files.remove(joined(folder, name));
    await files.write(uri, bytes);
  }

  /** A guide may not be checked without the file, so it never gives up. */
  private async fetchPatiently(name: string): Promise<Uint8Array> {
    const { fetch, onTrouble } = this.options;
    for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      try {
        const bytes = this.checked(name, await fetch(name));
        if (pause > FIRST_PAUSE_MS) onTrouble(undefined);
        return bytes;
      } catch (error) {
        onTrouble((error as Error).message);
        await new Promise((resolve) => setTimeout(resolve, pause));
      }
    }
  }

  /** A proxy may send its own page in place of the file. */
  private checked(name: string, bytes: Uint8Array): Uint8Array {
    if (bytes.length !== this.options.version.sizes[name]) throw new Error(`${name} has the wrong length`);
    return bytes;
  }
}
