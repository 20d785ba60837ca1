import path from 'node:path';
import { Guide, type GuideOptions } from './guide';
import { bearsOnGuideResource } from './guide-resource';
import { findGuides, guideAround, guideOwning, isConfiguration, isSkipped, statOf } from './layout';
import { isResourceFile } from './predefined-files';
import { contains, pathOf } from './uris';

/** The guides in an editor's folders, and those of its open files. URIs are normalised ones. */
export class Workspace {
  private folderPaths: readonly string[] = [];
  private foundRoots: readonly string[] = [];
  private searchedFolders = new Set<string>();
  /** By folder, or by URI for a lone file. */
  private readonly byKey = new Map<string, Guide>();
  private readonly openTexts = new Map<string, string>();
  /** Files whose guide is gone. */
  private orphans: string[] = [];

  constructor(private readonly options: GuideOptions) {}

  get folders(): readonly string[] {
    return this.folderPaths;
  }

  guides(): Guide[] {
    return [...this.byKey.values()];
  }

  guideOf(uri: string): Guide | undefined {
    return this.byKey.get(uri) ?? this.guides().find((guide) => guide.owns(uri));
  }

  setFolders(folders: readonly string[]): void {
    this.folderPaths = folders;
    this.search();
  }

  /** Takes the editor's text for a file, at opening and at each change. */
  setOpenText(uri: string, text: string): void {
    const isNew = !this.openTexts.has(uri);
    this.openTexts.set(uri, text);
    const guide = this.guideOf(uri);
    if (guide) guide.setOpenText(uri, text);
    else if (isNew) this.arrange();
  }

  close(uri: string): void {
    this.openTexts.delete(uri);
    const guide = this.guideOf(uri);
    if (guide?.root !== undefined && this.foundRoots.includes(guide.root)) guide.setOpenText(uri, undefined);
    else {
      this.arrange();
      this.guideOf(uri)?.setOpenText(uri, undefined);
    }
  }

  /** Files or folders were created, changed or deleted. */
  changedOnDisk(files: readonly string[]): void {
    const isOutdated = (guide: Guide): boolean =>
      files.some((file) => guide.root !== undefined && contains(guide.root, file)) && !guide.isCurrent;
    if (files.some((file) => this.mayAddOrRemoveGuide(file)) || this.guides().some(isOutdated)) this.search();
    for (const guide of this.byKey.values()) guide.changedOnDisk(files);
  }

  /** Looks at everything on disk again, for changes that no watcher saw. */
  refresh(): void {
    this.search();
    for (const guide of this.byKey.values()) guide.refresh();
  }

  /** Whether a change to this file, or inside this folder, can matter. */
  concerns(file: string, isFolder: boolean): boolean {
    if (this.guides().some((guide) => guide.concerns(file, isFolder))) return true;
    if (!isFolder) return isConfiguration(file) || bearsOnGuideResource(file);
    return this.searchedFolders.has(file) || this.isSearchable(file);
  }

  /** The files whose diagnostics may have changed since the last call. */
  takeStale(): string[] {
    const stale = [...this.orphans, ...this.guides().flatMap((guide) => guide.takeStale())];
    this.orphans = [];
    return stale;
  }

  private isSearchable(file: string): boolean {
    return this.searchedFolders.has(path.dirname(file)) && !isSkipped(path.basename(file));
  }

  private mayAddOrRemoveGuide(file: string): boolean {
    if (this.guides().some(({ root }) => root !== undefined && contains(file, root))) return true;
    if (isConfiguration(file) || bearsOnGuideResource(file)) {
      const folder = path.dirname(file);
      return this.byKey.has(folder) || this.folderPaths.some((top) => isReachable(top, folder));
    }
    return this.isSearchable(file) && !!statOf(file)?.isDirectory();
  }

  private search(): void {
    const found = this.folderPaths.map((folder) => findGuides(folder));
    this.searchedFolders = new Set(found.flatMap(({ searched }) => searched));
    this.foundRoots = [
      ...found.flatMap(({ roots }) => roots),
      ...this.folderPaths.flatMap((folder) => guideAround(folder) ?? []),
    ];
    this.arrange();
  }

  /** Keeps exactly the guides that were found in the folders or that an open file needs. */
  private arrange(): void {
    const homes = new Map([...this.openTexts.keys()].map((uri) => [uri, homeOf(uri)]));
    const roots = new Set([...this.foundRoots, ...homes.values()].filter((root) => root !== undefined));
    for (const [key, guide] of this.byKey) {
      if (roots.has(key) ? guide.isCurrent : homes.has(key) && homes.get(key) === undefined) continue;
      this.orphans = this.orphans.concat(guide.uris(), guide.takeStale());
      this.byKey.delete(key);
      guide.close();
    }
    for (const root of roots) {
      if (!this.byKey.has(root)) this.add(root, Guide.inFolder(root, this.options));
    }
    for (const [uri, home] of homes) {
      const isLone = home === undefined && !isConfiguration(pathOf(uri) ?? '') && !isResourceFile(uri);
      if (isLone && !this.guideOf(uri)) this.add(uri, Guide.ofLoneFile(uri, this.options));
    }
  }

  private add(key: string, guide: Guide): void {
    this.byKey.set(key, guide);
    for (const [uri, text] of this.openTexts) if (guide.owns(uri)) guide.setOpenText(uri, text);
  }
}

function homeOf(uri: string): string | undefined {
  const file = pathOf(uri);
  return file === undefined ? undefined : guideOwning(file);
}

/** Whether the search for guides would go from `top` into `folder`. */
function isReachable(top: string, folder: string): boolean {
  return contains(top, folder) && !path.relative(top, folder).split(path.sep).some(isSkipped);
}
