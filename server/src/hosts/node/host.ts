import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Clock, Host } from '../../workspace/host';
import { PackageCache } from '../../workspace/packages/cache';
import { PUBLIC_SERVERS, type PackageServers } from '../../workspace/packages/servers';
import { PackageStore } from '../../workspace/packages/store';
import { BUILT_IN } from './built-in';
import { NodeFiles } from './files';
import { ownCacheFolder, packageCacheFolder } from './folders';
import { install } from './install';
import { NODE_NETWORK } from './network';
import { isOffline } from './offline';
import { uriOf } from './paths';
import { NODE_ZLIB } from './zlib';

export interface NodeHostOptions {
  /** The folder that holds `.fhir/packages` and our cache. The default is the user's home. */
  readonly home?: string;
  /** For `FSH_OFFLINE`, `FPL_REGISTRY` and `FPL_REGISTRY_TOKEN`. Proxies and certificates are the process's own. */
  readonly env?: NodeJS.ProcessEnv;
}

const CLOCK: Clock = { now: Date.now, nextTurn: (callback) => void setImmediate(callback) };

/** A private registry has no fallback. */
function packageServersOf({
  FPL_REGISTRY: url,
  FPL_REGISTRY_TOKEN: token,
}: NodeJS.ProcessEnv): PackageServers {
  return url ? { ...PUBLIC_SERVERS, registries: [{ url, token, protocol: 'npm' }] } : PUBLIC_SERVERS;
}

export function nodeHost({ home = os.homedir(), env = process.env }: NodeHostOptions = {}): Host {
  // Beside the bundle's folder, or in the checkout when run from source.
  const manual = ['..', '../../../..']
    .map((top) => path.join(__dirname, top, 'docs'))
    .find((folder) => fs.existsSync(path.join(folder, 'diagnostics')));
  const files = new NodeFiles();
  const cachePlace = { files, cacheFolder: uriOf(ownCacheFolder(home)), zlib: NODE_ZLIB };
  return {
    ...cachePlace,
    packages: new PackageStore({
      builtIn: BUILT_IN,
      cache: new PackageCache(files, uriOf(packageCacheFolder(home)), install),
      indexes: cachePlace,
      nextTurn: CLOCK.nextTurn,
    }),
    network: NODE_NETWORK,
    packageServers: packageServersOf(env),
    manualFolder: manual && uriOf(manual),
    isOffline: isOffline(env),
    clock: CLOCK,
    readRevision: async (...request) => (await import('./git')).readRevision(...request),
  };
}
