import type fs from 'node:fs';
import path from 'node:path';
import type { FSWatcher } from 'chokidar';
import type { Watcher, WatchListener } from '../../workspace/files/files';
import { uriOf } from './paths';

/** Lets a branch switch finish before the watching starts again. */
const RESTART_AFTER_MS = 150;

/** Watches files and folders, for the command line and for an editor that does not. */
export async function watch(paths: readonly string[], listener: WatchListener): Promise<Watcher> {
  const chokidar = await import('chokidar');
  const folders = new Set<string>();
  let restartTimer: NodeJS.Timeout | undefined;
  let watcher = start();

  function isIgnored(file: string, stats?: fs.Stats): boolean {
    if (!stats) return false;
    if (!listener.concerns(uriOf(file), !stats.isFile())) return true;
    if (!stats.isFile()) folders.add(path.resolve(file));
    return false;
  }

  function start(): FSWatcher {
    folders.clear();
    return chokidar
      .watch([...paths], {
        ignored: isIgnored,
        ignoreInitial: true,
        ignorePermissionErrors: true,
        atomic: false,
      })
      .on('all', (_event, file) => listener.onChange(uriOf(file)))
      .on('raw', (event, name, details) => {
        const { watchedPath } = details as { watchedPath?: string };
        if (event !== 'rename' || !name || !watchedPath) return;
        // The system watches a folder and not its path. chokidar misses that one is removed and quickly made again.
        if (!folders.has(path.resolve(watchedPath, name)) && path.basename(watchedPath) !== name) return;
        if (!folders.has(path.resolve(watchedPath))) return;
        clearTimeout(restartTimer);
        restartTimer = setTimeout(restart, RESTART_AFTER_MS);
      })
      .on('ready', () => listener.onReady())
      .on('error', (error) => listener.onError(error));
  }

  function restart(): void {
    // Closing ends the system's watches at once, so the new watcher shares none of them.
    void watcher.close();
    watcher = start();
  }

  return {
    close() {
      clearTimeout(restartTimer);
      return watcher.close();
    },
  };
}
