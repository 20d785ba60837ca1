import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from 'vscode-languageserver-types';
import { findingsIn, type ShownFinding } from '../features/findings';
import { Findings } from '../project/findings/findings';
import { Project } from '../project/project';
import { diagnosticsOf } from '../features/diagnostics';
import { Acceptance } from './acceptance';
import { AssemblyProblems } from './assembly-problems';
import { TrackedFile } from './files/tracked-file';
import { contains, folded, joined, nameOf, overlaps } from './files/uris';
import { bearsOnGuideResource } from './guide-resource';
import type { Host } from './host';
import { CONFIGURATION_NAMES, configurationIn, isFsh, sourceFolderOf } from './layout';
import { GuidePages } from './pages/guide-pages';
import { isResourceFile, PredefinedFiles } from './predefined-files';
import { Setup, type SetupOptions } from './setup';
import { type Sources, sourcesOf } from './sources';
import type { ServerChoice } from './terminology/choice';
import { GuideCodes } from './terminology/guide-codes';

export interface GuideOptions extends SetupOptions {
  readonly terminology?: ServerChoice;
}

export interface GuideFile {
  readonly guide: Guide;
  readonly uri: string;
}

/** A slice first passes over the file's items that are done. With thousands, that would leave it no time to work. */
const SLICE_MS_PER_ITEM = 0.001;

/** One project, kept in step with the disk and the editor: a guide in a folder, or a lone file. */
export class Guide {
  readonly host: Host;
  readonly setup: Setup;
  readonly project: Project;
  readonly codes: GuideCodes;
  readonly findings: Findings;
  readonly predefined: PredefinedFiles;
  readonly pages: GuidePages;
  readonly acceptance: Acceptance;
  private readonly assembly: AssemblyProblems;
  private readonly files = new Map<string, TrackedFile>();
  private readonly stale = new Set<string>();
  private readonly sourceFolder?: string;
  private brokenLinks: Sources['brokenLinks'] = [];
  private folderProblems: Sources['problems'] = new Map();

  private constructor(
    /** Of the folder, or of the lone file. */
    readonly uri: string,
    readonly root: string | undefined,
    private readonly options: GuideOptions,
  ) {
    this.host = options.host;
    this.sourceFolder = root && sourceFolderOf(this.host.files, root);
    this.setup = new Setup(root, options, (affectsFsh) => this.setupChanged(affectsFsh));
    this.project = new Project(this.setup.configuration.settings, this.setup.library);
    this.codes = new GuideCodes(this.host.files, root, options.terminology);
    this.codes.serve(this.project.model.store);
    this.project.onFault = options.onFault;
    this.findings = new Findings(this.project, options.onValidationFault ?? options.onFault, () =>
      this.pages.suppressions(),
    );
    this.predefined = new PredefinedFiles(this.host.files, root, this.setup, this.findings, (file) =>
      this.stale.add(file),
    );
    this.pages = new GuidePages(this.host.files, root, this.setup, this.project, (file) =>
      this.stale.add(file),
    );
    this.assembly = new AssemblyProblems(this.host.files, root, this.setup, () =>
      this.stale.add(this.setup.uri!),
    );
    this.acceptance = new Acceptance(this);
    this.setupChanged(false);
    this.refreshSources();
    for (const page of this.pages.uris()) this.stale.add(page);
    // All other files are stale already.
    if (this.acceptance.baseline.takeChange()) this.stale.add(this.acceptance.baseline.uri!);
  }

  static inFolder(root: string, options: GuideOptions): Guide {
    return new Guide(root, root, options);
  }

  static ofLoneFile(uri: string, options: GuideOptions): Guide {
    return new Guide(uri, undefined, options);
  }

  get indexing(): Promise<void> | undefined {
    return this.setup.indexing;
  }

  /** Whether the guide's configuration file and source folder are still those that it was made with. */
  get isCurrent(): boolean {
    const {
      root,
      host: { files },
    } = this;
    if (root === undefined) return true;
    return (
      configurationIn(files, root) === this.setup.uri && sourceFolderOf(files, root) === this.sourceFolder
    );
  }

  owns(uri: string): boolean {
    if (this.sourceFolder === undefined) return uri === this.uri;
    return (
      uri === this.setup.uri ||
      uri === this.acceptance.baseline.uri ||
      this.folderProblems.has(uri) ||
      (contains(this.sourceFolder, uri) && isFsh(uri)) ||
      this.isPredefined(uri) ||
      this.pages.owns(uri)
    );
  }

  /** The configuration first. */
  uris(): string[] {
    const { baseline } = this.acceptance;
    return [
      ...(this.setup.uri === undefined ? [] : [this.setup.uri]),
      ...this.folderProblems.keys(),
      ...this.files.keys(),
      ...this.predefined.uris().filter((uri) => uri !== this.setup.uri),
      ...this.pages.uris(),
      ...(baseline.problems().length > 0 ? [baseline.uri!] : []),
    ];
  }

  /** The names of the files that the project lacks, such as those too large to read. */
  unreadFiles(): string[] {
    const unread = [...this.folderProblems.keys(), ...this.files.keys()].filter(
      (uri) => !this.project.file(uri),
    );
    return unread.map(nameOf);
  }

  /** The names of the links in `input/fsh` whose targets are not there. */
  brokenLinkNames(): string[] {
    return this.brokenLinks.map(nameOf);
  }

  documentOf(uri: string): TextDocument | undefined {
    if (this.isPredefined(uri)) return this.predefined.documentOf(uri);
    if (this.pages.owns(uri)) return this.pages.documentOf(uri);
    if (uri !== this.setup.uri) return this.project.file(uri)?.document;
    return TextDocument.create(uri, 'yaml', 0, this.setup.file?.text ?? '');
  }

  /** Checks the file until the deadline, and says whether it is done. */
  advance(uri: string, deadline: number): boolean {
    return !this.project.file(uri) || this.project.advance(uri, this.stretched(deadline, uri));
  }

  /** Checks and validates the file until the deadline, and says whether it is done. */
  validate(uri: string, deadline: number): boolean {
    if (this.isPredefined(uri)) return this.predefined.advance(uri, deadline);
    return this.advance(uri, deadline) && this.findings.advance(uri, this.stretched(deadline, uri));
  }

  isValidated(uri: string): boolean {
    return this.isPredefined(uri) ? this.predefined.isReady(uri) : this.findings.isReady(uri);
  }

  /** What validation finds in the file. */
  findingsIn(uri: string): ShownFinding[] {
    if (this.isPredefined(uri))
      return [...this.predefined.findingsIn(uri), ...this.pages.findingsInPredefined(uri, this.predefined)];
    return [...findingsIn(this.findings, uri), ...this.pages.findingsIn(uri)];
  }

  findingDiagnostics(uri: string): Diagnostic[] {
    return this.findingsIn(uri).map(({ diagnostic }) => diagnostic);
  }

  /** The FSH verdict, and the problems of the file itself. */
  diagnostics(uri: string): Diagnostic[] {
    if (uri === this.setup.uri)
      return [
        ...this.setup.diagnostics(),
        ...this.assembly.diagnostics(this.pages.view?.site),
        ...this.pages.diagnostics(uri),
      ];
    if (this.pages.owns(uri)) return this.pages.diagnostics(uri);
    if (this.folderProblems.has(uri)) return [this.folderProblems.get(uri)!];
    const problems = this.files.get(uri)?.problems ?? this.predefined.problemsOf(uri);
    const found = diagnosticsOf(this.project, uri);
    this.setup.hasLackedName ||= found.some(
      ({ code }) => code === 'unknown-name' || code === 'unknown-slice',
    );
    return [...problems, ...found];
  }

  takeStale(): string[] {
    // Settling the project can make a page stale, so that comes first.
    const stale = [...this.project.takeStale(), ...this.findings.takeStale(), ...this.stale];
    this.stale.clear();
    return stale;
  }

  /** No text means that the editor closed the file. */
  setOpenText(uri: string, text: string | undefined): void {
    if (uri === this.acceptance.baseline.uri) return;
    if (this.isPredefined(uri)) return this.predefined.setOpenText(uri, text);
    if (this.pages.owns(uri)) return this.pages.setOpenText(uri, text);
    // The file may have been renamed to another spelling, of which no watcher has told yet.
    if (this.isRespelled(uri)) this.refreshSources();
    const file = this.track(uri);
    file.setOpenText(text);
    if (text === undefined) file.refresh();
    this.take(file);
  }

  /** Reads one file again if it changed on disk, and says whether it did. */
  refreshFile(uri: string): boolean {
    if (this.folderProblems.has(uri) || uri === this.acceptance.baseline.uri) return false;
    if (this.pages.owns(uri)) return this.pages.changedOnDisk([uri]);
    if (this.isPredefined(uri)) {
      if (!this.predefined.hasChangedOnDisk(uri)) return false;
      this.setup.reload();
      return true;
    }
    const isNew = uri !== this.setup.uri && !this.files.has(uri);
    const file = this.track(uri);
    const changed = isNew ? file.exists : file.refresh();
    if (changed) this.take(file);
    return changed;
  }

  refresh(): void {
    this.refreshSources();
    this.codes.refresh();
    this.pages.changedOnDisk([this.uri]);
    this.followBaseline();
    this.setup.file?.refresh();
    this.setup.reload();
  }

  /** To be called once the guide is no longer used. */
  close(): void {
    this.codes.release();
  }

  changedOnDisk(uris: readonly string[]): void {
    if (this.root === undefined) {
      if (uris.some((file) => this.concerns(file, false))) this.refreshFile(this.uri);
      return;
    }
    this.pages.changedOnDisk(uris);
    this.followBaseline();
    const sources = uris.filter((file) => overlaps(this.sourceFolder!, file));
    // Anything but a known file may be a folder, or a second path to a file that the guide has.
    const mayMendFolder = this.folderProblems.size > 0 || this.files.size === 0;
    if (!mayMendFolder && sources.every((uri) => this.files.has(uri)))
      sources.forEach((uri) => this.refreshFile(uri));
    else this.refreshSources();
    const configurationChanged =
      uris.some((file) => this.isConfiguration(file)) &&
      (this.setup.file?.refresh() || this.setup.isFromGuideResource);
    if (configurationChanged || uris.some((file) => this.bearsOnResources(file))) this.setup.reload();
  }

  /** Whether a change to this file, or inside this folder, can matter to the guide. */
  concerns(file: string, isFolder: boolean): boolean {
    if (this.root === undefined) return this.uri === file;
    if (overlaps(this.sourceFolder!, file) && (isFolder || isFsh(file))) return true;
    if (this.pages.concerns(file) || file === this.acceptance.baseline.uri) return true;
    return (
      this.isConfiguration(file) || (this.bearsOnResources(file) && (isFolder || /\.(json|xml)$/i.test(file)))
    );
  }

  private followBaseline(): void {
    const { baseline } = this.acceptance;
    if (baseline.takeChange()) for (const uri of [baseline.uri!, ...this.uris()]) this.stale.add(uri);
  }

  private stretched(deadline: number, uri: string): number {
    return deadline + SLICE_MS_PER_ITEM * (this.project.file(uri)?.declarations.length ?? 0);
  }

  private isConfiguration(file: string): boolean {
    if (file === this.setup.uri) return true;
    if (bearsOnGuideResource(file)) return contains(this.root!, file);
    return CONFIGURATION_NAMES.some((name) => contains(file, joined(this.root!, name)));
  }

  private isPredefined(uri: string): boolean {
    if (!isResourceFile(uri) || uri === this.setup.uri || this.pages.owns(uri)) return false;
    return this.predefined.has(uri) || this.bearsOnResources(uri);
  }

  private isRespelled(uri: string): boolean {
    if (this.files.has(uri) || uri === this.setup.uri) return false;
    const fold = (each: string): string => folded(decodeURIComponent(each));
    return [...this.files.keys()].map(fold).includes(fold(uri));
  }

  private bearsOnResources(file: string): boolean {
    return this.setup.resourceFolders.some((folder) => overlaps(folder, file));
  }

  private refreshSources(): void {
    const sources = this.root === undefined ? undefined : sourcesOf(this.host.files, this.root);
    const problems = sources?.problems ?? this.folderProblems;
    for (const uri of [...this.folderProblems.keys(), ...problems.keys()]) this.stale.add(uri);
    this.folderProblems = problems;
    this.brokenLinks = sources?.brokenLinks ?? [];
    const listed = new Set(sources?.uris ?? [this.uri]);
    for (const file of this.files.values()) {
      if (listed.has(file.uri)) continue;
      // Where the disk ignores case, the old name of a renamed file still leads to it.
      file.forgetDisk();
      this.take(file);
    }
    for (const uri of listed) this.refreshFile(uri);
  }

  private track(uri: string): TrackedFile {
    return (
      (uri === this.setup.uri ? this.setup.file : this.files.get(uri)) ??
      new TrackedFile(this.host.files, uri)
    );
  }

  /** Hands a file's present state to the project. */
  private take(file: TrackedFile): void {
    if (file === this.setup.file) return this.setup.reload();
    const { uri, text } = file;
    if (file.exists) this.files.set(uri, file);
    else this.files.delete(uri);
    this.stale.add(uri);
    try {
      if (text === undefined) this.project.remove(uri);
      else this.project.setText(uri, text);
    } catch (error) {
      // A tree of an earlier text would give edits at the wrong places.
      this.project.remove(uri);
      this.options.onFault(error, `parsing ${uri}`);
    }
  }

  private setupChanged(affectsFsh: boolean): void {
    if (this.setup.uri !== undefined) this.stale.add(this.setup.uri);
    for (const uri of this.predefined.follow()) this.stale.add(uri);
    this.pages.setupChanged(affectsFsh);
    if (!affectsFsh) return;
    this.project.configure(this.setup.configuration.settings, this.setup.library);
    this.codes.serve(this.project.model.store);
    for (const uri of this.files.keys()) this.stale.add(uri);
  }
}
