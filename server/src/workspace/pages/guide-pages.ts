// Keeps a guide's site map in step with the disk, the editor and the FSH, and gives the problems of its files.
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from 'vscode-languageserver-types';
import type { FindingFix, ShownFinding } from '../../features/findings';
import {
  hasLinksInRuleSets,
  linksWrittenIn,
  shownInFile,
  shownInFsh,
  shownInPredefined,
} from '../../features/pages/findings';
import type { SiteView } from '../../features/pages/site-view';
import type { PackageEntry } from '../../fhir/library';
import { SiteChecks, type CheckedPredefinedLink } from '../../guide/checks/site-checks';
import { suppressionsOf, USUAL_SUPPRESSIONS } from '../../guide/checks/suppressions';
import type { Configuration } from '../../guide/config/configuration';
import { DIAGRAM_FOLDER } from '../../guide/pages/plantuml';
import { IG_INI } from '../../guide/site/ig-ini';
import type { UncheckedReason } from '../../guide/site/resolve';
import { Site } from '../../guide/site/site';
import { plainPath } from '../../guide/site/site-files';
import { INCLUDE_FOLDERS } from '../../guide/site/site-map';
import type { Project } from '../../project/project';
import { readSuppressions, type Suppressions } from '../../validation/suppressions';
import type { Files } from '../files/files';
import { contains } from '../files/uris';
import { entriesByFile } from '../predefined/load';
import { GuideFiles } from './guide-files';
import { isPageFile } from './page-files';

/** The guide's configuration, as it is at the time of asking. */
interface Configured {
  readonly uri?: string;
  readonly file?: { readonly text: string | undefined };
  readonly isFromGuideResource: boolean;
  readonly configuration: Configuration;
}

interface Predefined {
  entryOf(uri: string): PackageEntry | undefined;
  documentOf(uri: string): TextDocument | undefined;
}

export class GuidePages {
  /** Absent for a lone file, and for a guide whose configuration is an ImplementationGuide resource. */
  private readonly files?: GuideFiles;
  private current?: SiteView;
  /** The FSH files whose rule sets have links, which are checked through the items that insert them. */
  private readonly withRuleSets = new Set<string>();

  constructor(
    files: Files,
    private readonly root: string | undefined,
    private readonly setup: Configured,
    private readonly project: Project,
    private readonly onStale: (uri: string) => void,
  ) {
    if (root === undefined || setup.uri === undefined || setup.isFromGuideResource) return;
    this.files = new GuideFiles(files, root, setup.uri, (uri) => this.owns(uri) && onStale(uri));
    this.files.setConfiguration(setup.file?.text);
  }

  /** Ask anew after every change, as for `project.model`. */
  get view(): SiteView | undefined {
    const { files, project, onStale } = this;
    if (!files) return undefined;
    const { model } = project;
    if (this.current?.site.model === model) return this.current;
    this.current?.checks.dispose();
    const site = new Site(model, files);
    const checks = new SiteChecks(site, {
      file: (path) => onStale(files.uriOf(path)),
      item: ({ uri }) => [uri, ...this.withRuleSets].forEach((each) => onStale(each)),
    });
    return (this.current = {
      ...{ project, site, checks },
      uriOfEntry: (entry) => [...entriesByFile(model.library)].find(([, each]) => each === entry)?.[0],
      uriOf: (path) => files.uriOf(path),
      pathOf: (uri) => files.pathOf(uri),
      documentOf: (path) => files.documentOf(path),
    });
  }

  /** What ignoreWarnings.txt hides. Reading it is tracked. */
  suppressions(): Suppressions {
    const site = this.view?.site;
    return site ? suppressionsOf(site) : readSuppressions();
  }

  owns(uri: string): boolean {
    const { files } = this;
    return files !== undefined && contains(this.root!, uri) && isPageFile(files.pathOf(uri));
  }

  /** It lists folders, and reads no page. */
  uris(): string[] {
    const { files } = this;
    if (!files) return [];
    const pages = [...INCLUDE_FOLDERS, DIAGRAM_FOLDER].flatMap((folder) =>
      files.filesIn(folder).map((name) => `${folder}/${name}`),
    );
    const [suppressions] =
      this.setup.configuration.settings.publication.parameters['path-suppressed-warnings'] ?? [];
    const others = [IG_INI, plainPath(suppressions ?? USUAL_SUPPRESSIONS)].filter((path) =>
      files.exists(path),
    );
    return [...others, ...pages].filter(isPageFile).map((path) => files.uriOf(path));
  }

  documentOf(uri: string): TextDocument | undefined {
    return this.files?.documentOf(this.files.pathOf(uri));
  }

  /** The errors that fail SUSHI's build. Only the configuration and ig.ini have any. */
  diagnostics(uri: string): Diagnostic[] {
    return this.errorsIn(uri).map(({ diagnostic }) => diagnostic);
  }

  errorFixesIn(uri: string): (FindingFix & { diagnostic: Diagnostic })[] {
    return this.errorsIn(uri).flatMap(({ diagnostic, fixes }) =>
      fixes().map((fix) => ({ ...fix, diagnostic })),
    );
  }

  /** What the Publisher would report of a page, the configuration, or the links in an FSH file. */
  findingsIn(uri: string): ShownFinding[] {
    const { view, files } = this;
    if (!view || !files) return [];
    const fsh = this.project.file(uri);
    if (fsh) {
      if (hasLinksInRuleSets(fsh)) this.withRuleSets.add(uri);
      else this.withRuleSets.delete(uri);
      return shownInFsh(view, fsh);
    }
    if (uri !== this.setup.uri && !this.owns(uri)) return [];
    const path = files.pathOf(uri);
    const unread = uri !== this.setup.uri && view.site.isPublished() ? files.problemsOf(uri) : [];
    return [
      // SUSHI does not read a page, so this is no error.
      ...unread.map((diagnostic) => ({
        diagnostic: { ...diagnostic, severity: 2 as const },
        fixes: () => [],
      })),
      ...shownInFile(view, path, view.checks.findingsIn(path).problems),
    ];
  }

  /** The broken links in the Markdown of a predefined resource. */
  findingsInPredefined(uri: string, predefined: Predefined): ShownFinding[] {
    const links = this.linksOfPredefined(uri, predefined);
    const document = links.some(({ problem }) => problem) && predefined.documentOf(uri);
    return document ? shownInPredefined(this.view!, document, links) : [];
  }

  uncheckedInPredefined(uri: string, predefined: Predefined): UncheckedReason[] {
    return this.linksOfPredefined(uri, predefined).flatMap(({ unchecked }) => unchecked ?? []);
  }

  /** For each link or include in the file that could not be checked, the reason. */
  uncheckedIn(uri: string): readonly UncheckedReason[] {
    const { view } = this;
    const fsh = this.project.file(uri);
    if (view && fsh) return linksWrittenIn(view, fsh).flatMap(({ unchecked }) => unchecked ?? []);
    return view && (uri === this.setup.uri || this.owns(uri))
      ? view.checks.findingsIn(view.pathOf(uri)).unchecked
      : [];
  }

  /** `hasNewModel` says that the project gets a new model, of which no page's memo will hear. */
  setupChanged(hasNewModel: boolean): void {
    const { files, current } = this;
    files?.setConfiguration(this.setup.file?.text);
    if (hasNewModel && files && current) for (const uri of this.uris()) this.onStale(uri);
  }

  /** No text means that the editor closed the file. */
  setOpenText(uri: string, text: string | undefined): void {
    this.files?.setOpenText(uri, text);
    this.onStale(uri);
  }

  /** Says whether anything that was read has changed. */
  changedOnDisk(uris: readonly string[]): boolean {
    return this.files?.refresh(uris) ?? false;
  }

  concerns(uri: string): boolean {
    return this.owns(uri) || (this.files?.concerns(uri) ?? false);
  }

  private linksOfPredefined(uri: string, predefined: Predefined): readonly CheckedPredefinedLink[] {
    const [view, entry] = [this.view, predefined.entryOf(uri)];
    return view && entry && contains(this.root!, uri)
      ? view.checks.linksOfPredefined(view.pathOf(uri), entry)
      : [];
  }

  private errorsIn(uri: string): ShownFinding[] {
    const { files } = this;
    const path = files && contains(this.root!, uri) ? files.pathOf(uri) : undefined;
    // Most configurations have no groups, and their verdict then needs no site map.
    const mayHaveError = uri === this.setup.uri ? this.setup.file?.text?.includes('groups') : path === IG_INI;
    const view = mayHaveError ? this.view : undefined;
    return view ? shownInFile(view, path!, view.checks.errorsIn(path!)) : [];
  }
}
