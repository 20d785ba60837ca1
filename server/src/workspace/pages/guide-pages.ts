// Keeps a guide's site map in step with the disk, the editor and the FSH, and gives the problems of its files.
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from 'vscode-languageserver-types';
import type { ShownFinding } from '../../features/findings';
import { hasLinksInRuleSets, linksWrittenIn, shownInFile, shownInFsh } from '../../features/pages/findings';
import type { SiteView } from '../../features/pages/site-view';
import type { PackageEntry } from '../../fhir/library';
import { SiteChecks } from '../../guide/checks/site-checks';
import { suppressionsPath } from '../../guide/checks/suppressions';
import { IG_INI } from '../../guide/site/ig-ini';
import type { UncheckedReason } from '../../guide/site/resolve';
import { Site } from '../../guide/site/site';
import { INCLUDE_FOLDERS } from '../../guide/site/site-map';
import type { Project } from '../../project/project';
import type { Files } from '../files/files';
import { contains } from '../files/uris';
import type { Setup } from '../setup';
import { GuideFiles } from './guide-files';
import { isPageFile } from './page-files';

export interface PagesOptions {
  readonly files: Files;
  readonly root: string | undefined;
  readonly setup: Setup;
  readonly project: Project;
  uriOfEntry(entry: PackageEntry): string | undefined;
  onStale(uri: string): void;
}

export class GuidePages {
  /** Absent for a lone file, and for a guide whose configuration is an ImplementationGuide resource. */
  private readonly files?: GuideFiles;
  private current?: SiteView;
  /** The FSH files whose rule sets have links, which are checked through the items that insert them. */
  private readonly withRuleSets = new Set<string>();

  constructor(private readonly options: PagesOptions) {
    const { files, root, setup, onStale } = options;
    if (root === undefined || setup.uri === undefined || setup.isFromGuideResource) return;
    this.files = new GuideFiles(files, root, setup.uri, (uri) => this.owns(uri) && onStale(uri));
    this.files.setConfiguration(setup.file?.text);
  }

  /** Ask anew after every change, as for `project.model`. */
  get view(): SiteView | undefined {
    const { files, options } = this;
    if (!files) return undefined;
    const { project, onStale, uriOfEntry } = options;
    const { model } = project;
    if (this.current?.site.model === model) return this.current;
    this.current?.checks.dispose();
    const site = new Site(model, files);
    const checks = new SiteChecks(site, {
      file: (path) => onStale(files.uriOf(path)),
      item: ({ uri }) => [uri, ...this.withRuleSets].forEach((each) => onStale(each)),
    });
    return (this.current = {
      ...{ project, site, checks, uriOfEntry },
      uriOf: (path) => files.uriOf(path),
      pathOf: (uri) => files.pathOf(uri),
      documentOf: (path) => files.documentOf(path),
    });
  }

  owns(uri: string): boolean {
    const { files } = this;
    return files !== undefined && contains(this.options.root!, uri) && isPageFile(files.pathOf(uri));
  }

  /** It lists folders, and reads no page. */
  uris(): string[] {
    const { files, view } = this;
    if (!files || !view) return [];
    const pages = INCLUDE_FOLDERS.flatMap((folder) =>
      files.filesIn(folder).map((name) => `${folder}/${name}`),
    );
    const others = [IG_INI, suppressionsPath(view.site)].filter((path) => files.exists(path));
    return [...others, ...pages].filter(isPageFile).map((path) => files.uriOf(path));
  }

  documentOf(uri: string): TextDocument | undefined {
    return this.files?.documentOf(this.files.pathOf(uri));
  }

  /** The errors that fail SUSHI's build, with their fixes. Only the configuration and ig.ini have any. */
  errorsIn(uri: string): ShownFinding[] {
    const { files, options } = this;
    const path = files && contains(options.root!, uri) ? files.pathOf(uri) : undefined;
    // Most configurations have no groups, and their verdict then needs no site map.
    const mayHaveError =
      uri === options.setup.uri ? options.setup.file?.text?.includes('groups') : path === IG_INI;
    const view = mayHaveError ? this.view : undefined;
    return view ? shownInFile(view, path!, view.checks.errorsIn(path!)) : [];
  }

  diagnostics(uri: string): Diagnostic[] {
    return this.errorsIn(uri).map(({ diagnostic }) => diagnostic);
  }

  /** What the Publisher would report of a page, the configuration, or the links in an FSH file. */
  findingsIn(uri: string): ShownFinding[] {
    const { view, files, options } = this;
    if (!view || !files) return [];
    const fsh = options.project.file(uri);
    if (fsh) {
      if (hasLinksInRuleSets(fsh)) this.withRuleSets.add(uri);
      else this.withRuleSets.delete(uri);
      return shownInFsh(view, fsh);
    }
    if (uri !== options.setup.uri && !this.owns(uri)) return [];
    const path = files.pathOf(uri);
    const unread = uri !== options.setup.uri && view.site.isPublished() ? files.problemsOf(uri) : [];
    return [
      // SUSHI does not read a page, so this is no error.
      ...unread.map((diagnostic) => ({
        diagnostic: { ...diagnostic, severity: 2 as const },
        fixes: () => [],
      })),
      ...shownInFile(view, path, view.checks.findingsIn(path).problems),
    ];
  }

  /** For each link or include in the file that could not be checked, the reason. */
  uncheckedIn(uri: string): readonly UncheckedReason[] {
    const { view, options } = this;
    const fsh = options.project.file(uri);
    if (view && fsh) return linksWrittenIn(view, fsh).flatMap(({ unchecked }) => unchecked ?? []);
    return view && (uri === options.setup.uri || this.owns(uri))
      ? view.checks.findingsIn(view.pathOf(uri)).unchecked
      : [];
  }

  /** To be called when the configuration's text or the packages may have changed. */
  setupChanged(): void {
    this.files?.setConfiguration(this.options.setup.file?.text);
  }

  /** To be called when the project has got a new model, which has told no page of what it changes. */
  modelChanged(): void {
    for (const uri of this.current ? this.uris() : []) this.options.onStale(uri);
  }

  /** No text means that the editor closed the file. */
  setOpenText(uri: string, text: string | undefined): void {
    this.files?.setOpenText(uri, text);
    this.options.onStale(uri);
  }

  /** Says whether anything that was read has changed. */
  changedOnDisk(uris: readonly string[]): boolean {
    return this.files?.refresh(uris) ?? false;
  }

  concerns(uri: string): boolean {
    return this.owns(uri) || (this.files?.concerns(uri) ?? false);
  }
}
