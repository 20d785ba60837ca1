import fs from 'node:fs';
import path from 'node:path';
import {
  DRAFT_PREFIX,
  FileError,
  type FileInfo,
  type Files,
  type FolderEntry,
  type Watcher,
  type WatchListener,
  type WriteOptions,
} from '../../workspace/files/files';
import { canonicalUri, contains } from '../../workspace/files/uris';
import { isOnDisk, pathOf, uriOf } from './paths';
import { Spellings } from './spelling';
import { watch } from './watch';

const READ_ONLY = 0o444;
const CAUSES: Record<string, ConstructorParameters<typeof FileError> | undefined> = {
  ENOENT: ['missing', 'it does not exist'],
  EEXIST: ['exists', 'it exists already'],
  ENOTDIR: ['not-a-folder', 'it is not a folder'],
  EISDIR: ['other', 'it is a folder'],
  ELOOP: ['link-loop', 'it is a link that leads in a circle'],
  EACCES: ['denied', 'permission is denied'],
  EPERM: ['denied', 'permission is denied'],
  EROFS: ['denied', 'the disk is read-only'],
  ENOSPC: ['other', 'the disk is full'],
};

function fileError(error: unknown): FileError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new FileError(...(CAUSES[code] ?? ['other', message]));
}

function onDisk<Result>(uri: string, work: (file: string) => Result): Result {
  if (!isOnDisk(uri)) throw new FileError('missing', 'it is not on a disk');
  try {
    return work(pathOf(uri));
  } catch (error) {
    throw fileError(error);
  }
}

function statsOf(uri: string, stat: 'statSync' | 'lstatSync'): fs.Stats | undefined {
  try {
    return isOnDisk(uri) ? fs[stat](pathOf(uri), { throwIfNoEntry: false }) : undefined;
  } catch {
    return undefined;
  }
}

const kindOf = (entry: fs.Stats | fs.Dirent): FileInfo['kind'] =>
  entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : 'other';

export class NodeFiles implements Files {
  private spellings = new Spellings(this);
  /** Each message from an editor names a URI several times. */
  private readonly normalized = new Map<string, string>();

  /** Messages name the files inside `shownFrom` by their relative paths. */
  constructor(private readonly shownFrom?: string) {}

  serves(uri: string): boolean {
    return isOnDisk(uri);
  }

  stat(uri: string): FileInfo | undefined {
    const stats = statsOf(uri, 'statSync');
    if (!stats) return undefined;
    const { ino, size, mtimeMs, ctimeMs } = stats;
    return { kind: kindOf(stats), size, stamp: `${ino} ${size} ${mtimeMs} ${ctimeMs}` };
  }

  entryKind(uri: string): FolderEntry['kind'] | undefined {
    const stats = statsOf(uri, 'lstatSync');
    return stats && (stats.isSymbolicLink() ? 'link' : kindOf(stats));
  }

  list(folder: string): FolderEntry[] {
    return onDisk(folder, (file) => fs.readdirSync(file, { withFileTypes: true })).map((entry) => ({
      name: entry.name,
      kind: entry.isSymbolicLink() ? 'link' : kindOf(entry),
    }));
  }

  read(uri: string): Uint8Array {
    return onDisk(uri, (file) => fs.readFileSync(file));
  }

  realUri(uri: string): string {
    return onDisk(uri, (file) => {
      try {
        return uriOf(fs.realpathSync.native(file));
      } catch {
        // Windows cannot resolve a path on some RAM disks and network drives, though it can read them.
        return uriOf(fs.realpathSync(file));
      }
    });
  }

  isWritable(uri: string): boolean {
    try {
      onDisk(uri, (file) => fs.accessSync(file, fs.constants.W_OK));
      return true;
    } catch {
      return false;
    }
  }

  async write(uri: string, content: string | Uint8Array, options: WriteOptions = {}): Promise<void> {
    const { default: writeFileAtomic } = await import('write-file-atomic');
    onDisk(uri, (file) => {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      if (options.replacesLink) return replaceEntry(file, content);
      if (options.isNew) fs.closeSync(fs.openSync(file, 'wx'));
      // Windows does not rename a file over a read-only one.
      if (options.isReadOnly) fs.rmSync(file, { force: true });
      try {
        writeFileAtomic.sync(file, Buffer.from(content), options.isReadOnly ? { mode: READ_ONLY } : {});
      } catch (error) {
        if (options.isNew) fs.rmSync(file, { force: true });
        throw error;
      }
    });
  }

  async remove(uri: string): Promise<void> {
    onDisk(uri, (file) => fs.rmSync(file, { force: true }));
  }

  watch(uris: readonly string[], listener: WatchListener): Promise<Watcher> {
    return watch(uris.filter(isOnDisk).map(pathOf), listener);
  }

  normalize(uri: string): string {
    let normal = this.normalized.get(uri);
    if (normal === undefined) {
      normal = isOnDisk(uri) ? this.spellings.of(canonicalUri(uri)) : uri;
      this.normalized.set(uri, normal);
    }
    return normal;
  }

  forgetSpellings(): void {
    this.spellings = new Spellings(this);
    this.normalized.clear();
  }

  display(uri: string): string {
    if (!isOnDisk(uri)) return uri;
    const base = this.shownFrom && this.normalize(uriOf(this.shownFrom));
    return base && contains(base, uri) ? path.relative(pathOf(base), pathOf(uri)) || '.' : pathOf(uri);
  }
}

/** A rename replaces a link itself, where writing would follow it out of the folder. */
function replaceEntry(file: string, content: string | Uint8Array): void {
  const draft = path.join(path.dirname(file), `${DRAFT_PREFIX}${process.pid}`);
  try {
    fs.rmSync(draft, { force: true });
    fs.writeFileSync(draft, content, { flag: 'wx' });
    fs.renameSync(draft, file);
  } catch (error) {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    throw error;
  }
}
