// All the packages of a host: the built-in ones, and those in the package cache.
// Opening a package can take long, and is asynchronous. Reading a definition from an open one is synchronous.
import type { CachePlace } from '../io/cache-file';
import type { BuiltInPackages } from './built-in';
import type { PackageCache } from './cache';
import { indexPackage, openIndexed, stampOf, type OpenPackage } from './cached-package';
import { builtInVersion, isBuiltIn, labelOf, type PackageRequest } from './catalog';
import { loadIndex, saveIndex, type StoredIndex } from './index-store';
import { runAtOnce, runInSlices } from './steps';
import { compareVersions, isNumbered, isPatchWildcard } from './versions';

export interface StoreParts {
  readonly builtIn: BuiltInPackages;
  readonly cache: PackageCache;
  /** Where the indexes of cached packages are kept between runs. */
  readonly indexes: CachePlace;
  readonly nextTurn: (callback: () => void) => void;
}

/** Undefined where the host lacks the package. */
export type Lookup = OpenPackage | 'unopened' | undefined;

export class PackageStore {
  readonly builtIn: BuiltInPackages;
  readonly cache: PackageCache;
  private readonly opened = new Map<string, { stamp: string; open: OpenPackage }>();

  constructor(private readonly parts: StoreParts) {
    this.builtIn = parts.builtIn;
    this.cache = parts.cache;
  }

  /** The version that a request means, going by the packages that are cached or built in. */
  resolve({ id, version }: PackageRequest): PackageRequest {
    if (version === 'dev') return { id, version: this.cache.has({ id, version }) ? version : 'current' };
    if (version === 'latest') return { id, version: this.versionsOf(id)[0] ?? version };
    if (!isPatchWildcard(version)) return { id, version };
    const patch = this.versionsOf(id).find(
      (each) => each.startsWith(version.slice(0, -1)) && !each.includes('-'),
    );
    return { id, version: patch ?? version };
  }

  /** Does no long work. It gives the same content for as long as the package's files stay the same. */
  find(request: PackageRequest): Lookup {
    if (isBuiltIn(request))
      return this.builtIn.isLoaded(request) ? { content: this.builtIn.find(request) } : 'unopened';
    if (!this.cache.has(request)) return undefined;
    const stamp = stampOf(request, this.cache);
    if (!stamp) return { damage: 'it has no readable package/package.json' };
    const known = this.opened.get(labelOf(request));
    if (known?.stamp === stamp) return known.open;
    const stored = loadIndex(request, this.parts.indexes, stamp);
    return stored ? this.remember(request, stored) : 'unopened';
  }

  /** Loads or indexes the package if it needs that, and lets other events in meanwhile. */
  async open(request: PackageRequest): Promise<OpenPackage | undefined> {
    const found = this.find(request);
    if (found !== 'unopened') return found;
    if (!isBuiltIn(request))
      return this.keep(request, await runInSlices(indexPackage(request, this.cache), this.parts.nextTurn));
    await this.builtIn.load(request);
    return { content: this.builtIn.find(request) };
  }

  /** For a caller that has nothing else to do. Built-in data that the host has yet to fetch stays unopened. */
  openAtOnce(request: PackageRequest): Lookup {
    const found = this.find(request);
    if (found !== 'unopened' || isBuiltIn(request)) return found;
    return this.keep(request, runAtOnce(indexPackage(request, this.cache)));
  }

  /** The numbered versions, newest first. */
  private versionsOf(id: string): string[] {
    const cached = this.cache.list().flatMap((each) => (each.id === id ? each.version : []));
    return [...cached, builtInVersion(id) ?? ''].filter(isNumbered).sort((a, b) => compareVersions(b, a));
  }

  private keep(request: PackageRequest, index: StoredIndex | undefined): OpenPackage {
    if (!index) return { damage: 'its folder cannot be read' };
    void saveIndex(request, this.parts.indexes, index);
    return this.remember(request, index);
  }

  private remember(request: PackageRequest, index: StoredIndex): OpenPackage {
    const known = this.opened.get(labelOf(request));
    if (known?.stamp === index.stamp) return known.open;
    const open = openIndexed(request, this.cache, index);
    this.opened.set(labelOf(request), { stamp: index.stamp, open });
    return open;
  }
}
