// The package cache, which SUSHI and the IG Publisher share: a folder `id#version` for each package.
import type { PackageManifest } from '../../fhir/library';
import type { Files } from '../files/files';
import { joined } from '../files/uris';
import type { ArchiveFile } from './archive';
import { labelOf, type PackageRequest } from './catalog';
import { parseManifest } from './manifest';
import { parseJson } from './resource-files';
import { isCurrentBuild } from './versions';

/** Ids and versions become folder names and parts of URLs, so only these forms are used at all. */
export function isValidRequest({ id, version }: PackageRequest): boolean {
  return /^(@\w[\w.-]*\/)?\w[\w.-]{0,149}$/.test(id) && /^\w[\w.+$-]{0,99}$/.test(version);
}

export interface Installation {
  readonly cacheFolder: string;
  /** The package's own folder, under which the files' paths go. */
  readonly folder: string;
  /** It throws, perhaps only at its end, where the archive is damaged. */
  readonly files: AsyncIterable<ArchiveFile>;
  /** Whether a package that is already there is replaced. Otherwise it stays. */
  readonly replaces: boolean;
  readonly signal?: AbortSignal;
}

/** Stores all of a package or nothing. */
export type Installer = (installation: Installation) => Promise<void>;

export class PackageCache {
  constructor(
    readonly files: Files,
    readonly folder: string,
    private readonly installer: Installer,
  ) {}

  folderOf(request: PackageRequest): string {
    return joined(this.folder, labelOf(request));
  }

  /** The folder with the package's manifest and resources. */
  contentFolderOf(request: PackageRequest): string {
    return joined(this.folderOf(request), 'package');
  }

  has(request: PackageRequest): boolean {
    return isValidRequest(request) && this.files.stat(this.folderOf(request)) !== undefined;
  }

  list(): PackageRequest[] {
    return this.foldersIn(this.folder)
      .flatMap((name) =>
        name.startsWith('@')
          ? this.foldersIn(joined(this.folder, name)).map((inner) => `${name}/${inner}`)
          : name,
      )
      .flatMap((name) => {
        const [id, version, ...rest] = name.split('#');
        return version && rest.length === 0 && isValidRequest({ id, version }) ? { id, version } : [];
      });
  }

  /** Undefined where the cache lacks the package, or its package.json cannot be read. */
  manifestJson(request: PackageRequest): unknown {
    if (!isValidRequest(request)) return undefined;
    try {
      return parseJson(this.files.read(joined(this.contentFolderOf(request), 'package.json')));
    } catch {
      return undefined;
    }
  }

  manifestOf(request: PackageRequest): PackageManifest | undefined {
    const json = this.manifestJson(request);
    return json === undefined ? undefined : parseManifest(json);
  }

  /** A numbered version that is there stays as it is. A build, whether `current` or `dev`, is replaced. */
  async install(
    request: PackageRequest,
    files: AsyncIterable<ArchiveFile>,
    signal?: AbortSignal,
  ): Promise<void> {
    if (!isValidRequest(request))
      throw new Error(`${labelOf(request)} is not a valid package name and version`);
    const replaces = request.version === 'dev' || isCurrentBuild(request.version);
    await this.installer({
      cacheFolder: this.folder,
      folder: this.folderOf(request),
      files,
      replaces,
      signal,
    });
  }

  /** The IG Publisher keeps an `id#version.lock` file beside each package. A package may be a link. */
  private foldersIn(folder: string): string[] {
    try {
      return this.files.list(folder).flatMap(({ name, kind }) => (kind === 'file' ? [] : name));
    } catch {
      return [];
    }
  }
}
