import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

/** SUSHI and the IG Publisher use it too. */
export function packageCacheFolder(home: string): string {
  return join(home, '.fhir', 'packages');
}

export function ownCacheFolder(home: string): string {
  // The environment describes the real home folder only.
  const variable = process.platform === 'win32' ? 'LOCALAPPDATA' : 'XDG_CACHE_HOME';
  const chosen = home === homedir() ? process.env[variable] : undefined;
  const usual =
    process.platform === 'win32'
      ? 'AppData/Local'
      : process.platform === 'darwin'
        ? 'Library/Caches'
        : '.cache';
  return join(chosen && isAbsolute(chosen) ? chosen : join(home, usual), 'fsh-language-server');
}
