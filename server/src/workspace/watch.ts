import type fs from 'node:fs';
import path from 'node:path';

export interface Watcher {
  close(): Promise<void>;
}

export interface WatchListener {
  concerns(file: string, isFolder: boolean): boolean;
  onChange(file: string): void;
  /** From now on no change is missed. */
  onReady(): void;
  onError(error: unknown): void;
}

/** Watches files and folders, for an editor that does not. */
export async function watch(paths: readonly string[], listener: WatchListener): Promise<Watcher> {
  const chokidar = await import('chokidar');
  // chokidar asks with forward slashes, on Windows too.
  const ignored = (file: string, stats?: fs.Stats): boolean =>
    stats !== undefined && !listener.concerns(path.normalize(file), !stats.isFile());
  return chokidar
    .watch([...paths], { ignored, ignoreInitial: true, ignorePermissionErrors: true, atomic: false })
    .on('all', (_event, file) => listener.onChange(file))
    .on('ready', () => listener.onReady())
    .on('error', (error) => listener.onError(error));
}
