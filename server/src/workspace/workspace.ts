import type { Files } from './files/files';
import { contains, nameOf, parentOf, relativePath } from './files/uris';
import { Guide, type GuideOptions } from './guide';
import { bearsOnGuideResource } from './guide-resource';
import { findGuides, guideAround, guideOwning, isConfiguration, isSkipped } from './layout';
import { OpenTexts } from './open-texts';
import { mayBePageFile } from './pages/page-files';
import { isResourceFile } from './predefined-files';

/** The guides in an editor's folders, and those of its open files. URIs are normalised ones. */
export class Workspace {
  private readonly files: Files;
  private folderUris: readonly string[] = [];
  private foundRoots: readonly string[] = [];
  private searchedFolders = new Set<string>();
  /** By folder, or by URI for a lone file. */
  private readonly byKey = new Map<string, Guide>();
  private readonly openTexts: OpenTexts;
  /** Files whose guide is gone. */
  private orphans: string[] = [];

  constructor(private readonly options: GuideOptions) {
    this.files = options.host.files;
    this.openTexts = new OpenTexts(this.files);
  }

  get folders(): readonly string[] {
    return this.folderUris;
  }

  guides(): Guide[] {
    return [...this.byKey.values()];
  }

  guideOf(uri: string): Guide | undefined {
    return this.byKey.get(uri) ?? this.guides().find((guide) => guide.owns(uri));
  }

  setFolders(folders: readonly string[]): void {
    this.folderUris = folders;
    this.search();
  }

  /** `mayBeNew` says that this editor opens a new file under its name before it is first saved. */
  open(uri: string, text: string, mayBeNew = true): void {
    this.openTexts.open(uri, text, mayBeNew);
    this.followOpenText(uri);
  }

  edit(uri: string, text: string): void {
    const wasCounted = this.openTexts.get(uri) !== undefined;
    this.openTexts.edit(uri, text);
    if (wasCounted) this.guideOf(uri)?.setOpenText(uri, text);
    else this.followOpenText(uri);
  }

  close(uri: string): void {
    this.openTexts.close(uri);
    this.followOpenText(uri);
  }

  /** Files or folders were created, changed or deleted. */
  changedOnDisk(files: readonly string[]): void {
    for (const uri of this.openTexts.followDisk()) this.followOpenText(uri);
    const isOutdated = (guide: Guide): boolean =>
      files.some((file) => guide.root !== undefined && contains(guide.root, file)) && !guide.isCurrent;
    if (files.some((file) => this.mayAddOrRemoveGuide(file)) || this.guides().some(isOutdated)) this.search();
    for (const guide of this.byKey.values()) guide.changedOnDisk(files);
  }

  /** Looks at everything on disk again, for changes that no watcher saw. */
  refresh(): void {
    for (const uri of this.openTexts.followDisk()) this.followOpenText(uri);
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

  private followOpenText(uri: string): void {
    const text = this.openTexts.get(uri);
    const guide = this.guideOf(uri);
    const isFound = guide?.root !== undefined && this.foundRoots.includes(guide.root);
    // A guide that only its open files need comes and goes with them.
    if (text === undefined ? !isFound : !guide) this.arrange();
    if (guide && guide === this.guideOf(uri)) guide.setOpenText(uri, text);
  }

  private isSearchable(file: string): boolean {
    return this.searchedFolders.has(parentOf(file)) && !isSkipped(nameOf(file));
  }

  private mayAddOrRemoveGuide(file: string): boolean {
    if (this.guides().some(({ root }) => root !== undefined && contains(file, root))) return true;
    if (isConfiguration(file) || bearsOnGuideResource(file)) {
      const folder = parentOf(file);
      return this.byKey.has(folder) || this.folderUris.some((top) => isReachable(top, folder));
    }
    return this.isSearchable(file) && this.files.stat(file)?.kind === 'folder';
  }

  private search(): void {
    const found = this.folderUris.map((folder) => findGuides(this.files, folder));
    this.searchedFolders = new Set(found.flatMap(({ searched }) => searched));
    this.foundRoots = [
      ...found.flatMap(({ roots }) => roots),
      ...this.folderUris.flatMap((folder) => guideAround(this.files, folder) ?? []),
    ];
    this.arrange();
  }

  /** Keeps exactly the guides that were found in the folders or that an open file needs. */
  private arrange(): void {
    const homes = new Map(this.openTexts.uris().map((uri) => [uri, homeOf(this.files, uri)]));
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
      const isLone =
        home === undefined && !isConfiguration(uri) && !isResourceFile(uri) && !mayBePageFile(uri);
      if (isLone && !this.guideOf(uri)) this.add(uri, Guide.ofLoneFile(uri, this.options));
    }
  }

  private add(key: string, guide: Guide): void {
    this.byKey.set(key, guide);
    for (const uri of this.openTexts.uris())
      if (guide.owns(uri)) guide.setOpenText(uri, this.openTexts.get(uri));
  }
}

function homeOf(files: Files, uri: string): string | undefined {
  return files.serves(uri) ? guideOwning(files, uri) : undefined;
}

/** Whether the search for guides would go from `top` into `folder`. */
function isReachable(top: string, folder: string): boolean {
  return contains(top, folder) && !relativePath(top, folder).split('/').some(isSkipped);
}
