import { joined } from '../../workspace/files/uris';
import type { Clock, Host } from '../../workspace/host';
import type { Network } from '../../workspace/io/network';
import { bytesIn } from '../../workspace/io/streams';
import type { Zlib } from '../../workspace/io/zlib';
import type { BuiltInPackages } from '../../workspace/packages/built-in';
import { PackageCache, type Installer } from '../../workspace/packages/cache';
import { PUBLIC_SERVERS, type PackageServers } from '../../workspace/packages/servers';
import { PackageStore } from '../../workspace/packages/store';
import { MemoryFiles } from './files';

export interface MemoryHostOptions {
  readonly zlib: Zlib;
  /** Another host's store, or the built-in packages beside an empty package cache in memory. */
  readonly packages: PackageStore | BuiltInPackages;
  /** Without it, the host is offline. */
  readonly network?: Network;
  readonly packageServers?: PackageServers;
  readonly clock?: Clock;
}

export interface MemoryHost extends Host {
  readonly files: MemoryFiles;
}

/** Its own authority keeps it apart from any guide. */
const HOME = 'memory://home/';
const CLOCK: Clock = { now: Date.now, nextTurn: (callback) => void setTimeout(callback) };
const NO_NETWORK: Network = { connect: () => () => Promise.reject(new Error('there is no network')) };

/** A host that writes nothing to a disk, unless it is given a package store that does. */
export function memoryHost({
  zlib,
  packages,
  network,
  packageServers,
  clock = CLOCK,
}: MemoryHostOptions): MemoryHost {
  const files = new MemoryFiles();
  const cacheFolder = joined(HOME, 'cache');
  return {
    files,
    cacheFolder,
    zlib,
    clock,
    isOffline: !network,
    network: network ?? NO_NETWORK,
    packageServers: packageServers ?? PUBLIC_SERVERS,
    packages:
      packages instanceof PackageStore
        ? packages
        : new PackageStore({
            builtIn: packages,
            cache: new PackageCache(files, joined(HOME, '.fhir/packages'), installerInto(files)),
            indexes: { files, cacheFolder, zlib },
            nextTurn: clock.nextTurn,
          }),
  };
}

function installerInto(target: MemoryFiles): Installer {
  return async ({ folder, files, replaces, signal }) => {
    const contents = new Map<string, Uint8Array>();
    for await (const { path, content } of files) contents.set(path, await bytesIn(content));
    signal?.throwIfAborted();
    if (replaces) target.delete(folder);
    if (!target.stat(folder)) for (const [path, bytes] of contents) target.put(joined(folder, path), bytes);
  };
}
