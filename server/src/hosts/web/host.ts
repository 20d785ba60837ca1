import { unzlibSync, zlibSync } from 'fflate';
import { joined } from '../../workspace/files/uris';
import type { Clock, Host } from '../../workspace/host';
import type { Zlib } from '../../workspace/io/zlib';
import { BuiltInPackages, type ElementNames } from '../../workspace/packages/built-in';
import { PackageCache } from '../../workspace/packages/cache';
import { PackageStore } from '../../workspace/packages/store';
import { type DataVersion, FetchedData } from './data-source';
import { packageServersOf, WEB_NETWORK } from './network';
import type { Database } from './storage';
import { STORED_HOME, StoredFiles } from './stored-files';

export interface WebHostOptions {
  readonly database: Database;
  readonly readBlob: (blob: Blob) => Uint8Array;
  readonly dataVersion: DataVersion;
  readonly elementNames?: ElementNames;
  readonly fetchData: (name: string) => Promise<Uint8Array>;
  /** The pages of docs/diagnostics by name, since a folder on a web server cannot be listed. */
  readonly manual: Readonly<Record<string, string>>;
  readonly packageRegistry?: string;
  /** Is told what the user should know of the browser, whenever that changes. */
  readonly onTrouble: (trouble: string | undefined) => void;
}

export interface WebHost extends Host {
  readonly files: StoredFiles;
}

/** The browser's own zlib is asynchronous, and takes no dictionary. */
const ZLIB: Zlib = {
  deflate: (bytes, level) => zlibSync(bytes, { level }),
  inflate: (bytes, dictionary) => unzlibSync(bytes, { dictionary }),
};

/** A browser delays nested timers by 4 ms each, and messages not at all. */
function channelClock(): Clock {
  const waiting: (() => void)[] = [];
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener('message', () => waiting.shift()!());
  port1.start();
  return {
    now: Date.now,
    nextTurn(callback) {
      waiting.push(callback);
      port2.postMessage(null);
    },
  };
}

/** The host of a web worker. Its files are the caches alone: a guide's files come through the editor. */
export async function webHost(options: WebHostOptions): Promise<WebHost> {
  const troubles: { data?: string; storage?: string } = {};
  const note = (change: typeof troubles): void => {
    Object.assign(troubles, change);
    options.onTrouble(troubles.data ?? troubles.storage);
  };
  const files = new StoredFiles({
    ...options,
    onTrouble: (cause) => note({ storage: cause && `No package can be kept: ${cause}.` }),
  });
  await files.open();
  const manualFolder = joined(STORED_HOME, 'docs');
  for (const [name, text] of Object.entries(options.manual))
    files.put(joined(manualFolder, 'diagnostics', name), text);
  const data = new FetchedData({
    files,
    folder: joined(STORED_HOME, 'data'),
    version: options.dataVersion,
    elementNames: options.elementNames,
    fetch: options.fetchData,
    onTrouble: (cause) =>
      note({
        data: cause && `FHIR definitions cannot be loaded: ${cause}. Trying again.`,
      }),
  });
  const cachePlace = { files, cacheFolder: joined(STORED_HOME, 'cache'), zlib: ZLIB };
  const clock = channelClock();
  return {
    ...cachePlace,
    packages: new PackageStore({
      builtIn: new BuiltInPackages(data, ZLIB),
      cache: new PackageCache(files, joined(STORED_HOME, 'packages'), (installation) =>
        files.install(installation),
      ),
      indexes: cachePlace,
      nextTurn: clock.nextTurn,
    }),
    network: WEB_NETWORK,
    packageServers: packageServersOf(options.packageRegistry),
    manualFolder,
    isOffline: false,
    clock,
  };
}
