import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Clock, Host } from '../../workspace/host';
import { ownCacheFolder } from '../../workspace/packages/cache';
import { isOffline } from '../../workspace/system/offline';
import { NodeFiles } from './files';
import { uriOf } from './paths';

export interface NodeHostOptions {
  /** The folder that holds `.fhir/packages` and our cache. The default is the user's home. */
  readonly home?: string;
  readonly env?: NodeJS.ProcessEnv;
}

const CLOCK: Clock = { now: Date.now, nextTurn: (callback) => void setImmediate(callback) };

export function nodeHost({ home = os.homedir(), env = process.env }: NodeHostOptions = {}): Host {
  // Beside the bundle's folder, or in the checkout when run from source.
  const manual = ['..', '../../../..']
    .map((top) => path.join(__dirname, top, 'docs'))
    .find((folder) => fs.existsSync(path.join(folder, 'diagnostics')));
  return {
    files: new NodeFiles(),
    home,
    cacheFolder: uriOf(ownCacheFolder(home)),
    manualFolder: manual && uriOf(manual),
    isOffline: isOffline(env),
    clock: CLOCK,
  };
}
