// Everything that the product does, in one list. lsp/, cli/ and api/ are entry points to it.
import type { Position } from 'vscode-languageserver-types';
import type { FshConversion } from '../../features/common/conversion-types';
import { exportedFiles } from '../../features/exported-files';
import type { JsonObject } from '../../fhir/resources';
import { Downloader } from '../downloader';
import { type Explanation, readExplanations } from '../explanations';
import type { ExportPlan } from '../export/plan';
import { carryOut } from '../export/write';
import { UserError } from '../files/user-error';
import { Guide, type GuideFile, type GuideOptions } from '../guide';
import type { Host } from '../host';
import type { Conversion } from '../import/convert';
import type { OnProgress } from '../import/editor';
import type { ImportOptions, ImportResult } from '../import/import';
import type { ImportInput } from '../import/inputs';
import { configurationIn } from '../layout';
import type { NewGuide, NewGuideOptions } from '../new-guide';
import type { GuidePackage, Refused } from '../pack/pack';
import { ADDRESS_FORM, ServerChoice, serverAddress } from '../terminology/choice';
import { uncheckedIn } from '../unchecked';
import { Workspace } from '../workspace';
import type { BuildOptions, Built } from './build';
import type { Releases } from './changes';
import { askingServer, checkGuide, type CheckOptions, warningCode } from './check';
import { EDITING } from './editing';
import { prepareExport } from './export';
import type { Finding } from './findings';
import { formatFile, fshFilesAt } from './format';
import { type OnUnreadable, type Target, targetsAt } from './targets';
import { type ResourceFinding, validateResource } from './validate';

export interface ServiceOptions extends Omit<GuideOptions, 'terminology'> {
  /** The terminology server has answered, failed or recovered. */
  readonly onTerminologyChange?: () => void;
  /** A search of the terminology server has found codes. */
  readonly onCodesFound?: () => void;
}

/** Two services share nothing that can change an answer. Rare commands load their code on first use. */
export class Service {
  readonly host: Host;
  /** The guides of an editor, kept in step with its documents and the disk. */
  readonly workspace: Workspace;
  readonly downloader: Downloader;
  readonly terminology: ServerChoice;
  /** What an editor asks about a file: completion, hover, navigation, fixes, views. */
  readonly editing = EDITING;
  private explanations?: Map<string, Explanation>;
  private readonly guideOptions: GuideOptions;

  constructor(options: ServiceOptions) {
    const { host, onTerminologyChange: onChange, onCodesFound: onFound } = options;
    this.host = host;
    this.downloader = new Downloader(host);
    this.terminology = new ServerChoice({ host, onChange, onFound });
    this.guideOptions = { ...options, terminology: this.terminology };
    this.workspace = new Workspace(this.guideOptions);
  }

  // Finding and opening guides

  /** The guides, or lone files, that these files and folders mean. */
  findTargets(uris: readonly string[], onUnreadable: OnUnreadable): Target[] {
    return targetsAt(this.host.files, uris, onUnreadable);
  }

  isGuide(folder: string): boolean {
    return configurationIn(this.host.files, folder) !== undefined;
  }

  /** It is no part of the workspace, and the caller closes it. */
  openGuide(uri: string, isLone = false): Guide {
    return isLone ? Guide.ofLoneFile(uri, this.guideOptions) : Guide.inFolder(uri, this.guideOptions);
  }

  async createGuide(folder: string, options: NewGuideOptions): Promise<NewGuide> {
    return (await import('../new-guide')).createGuide(this.host, folder, options);
  }

  async problemOfGuideId(id: string): Promise<string | undefined> {
    return (await import('../new-guide')).problemOfId(id);
  }

  // Checking

  /** Downloads what is missing, and gives the findings in these files once they are complete. */
  check(guide: Guide, uris: readonly string[], options: CheckOptions): Promise<Finding[]> {
    return checkGuide(this, guide, uris, options);
  }

  /** Validates a resource that is not a file of the guide. */
  async validateResource(
    guide: Guide,
    resource: JsonObject,
    profile: string | undefined,
    { onNote }: CheckOptions,
  ): Promise<ResourceFinding[]> {
    return validateResource(guide, resource, profile, (validate) =>
      askingServer(this.terminology, validate, onNote),
    );
  }

  /** What a check of this file could not decide, and why. */
  readonly unchecked = uncheckedIn;

  readonly warningCode = warningCode;

  /** The manual's entry for a diagnostic code. */
  explanationOf(code: string): Explanation | undefined {
    return (this.explanations ??= readExplanations(this.host)).get(code);
  }

  /** `setting` names where the address was written. */
  useTerminologyServer(written: string, setting: string, { downloads, onNote }: CheckOptions): void {
    const address = serverAddress(written);
    if (address === undefined) throw new UserError(`${setting} takes ${ADDRESS_FORM}.`);
    if (downloads) this.terminology.use(address);
    else onNote('The terminology server is not asked, since this run is offline.');
  }

  // Writing

  /** The JSON of the guide's items, as SUSHI would write it. */
  readonly resources = (guide: Guide): ReturnType<typeof exportedFiles> => exportedFiles(guide.project);

  readonly planExport = prepareExport;

  export(plan: ExportPlan): Promise<void> {
    return carryOut(this.host.files, plan);
  }

  /** All that `sushi build` would write into the folder. Nothing is written until the result's `write` is called. */
  async build(guide: Guide, folder: string, options?: BuildOptions): Promise<Built> {
    return (await import('./build')).build(guide, folder, options);
  }

  /** The guide's FHIR package, or why it has none. Nothing is written until it is asked for. */
  async packageOf(guide: Guide): Promise<GuidePackage | Refused> {
    return (await import('../pack/pack')).packageOf(guide);
  }

  /** Turns JSON and XML into FSH, builds that, and compares. It writes only where `into` names a folder. */
  async importResources(inputs: readonly ImportInput[], options: ImportOptions): Promise<ImportResult> {
    return (await import('../import/import')).importResources(this, inputs, options);
  }

  /** The same for a guide that is open and has its packages. It writes nothing. */
  async convertForGuide(
    guide: Guide,
    inputs: readonly ImportInput[],
    options: ImportOptions,
  ): Promise<Conversion> {
    return (await import('../import/import')).convertForGuide(guide, inputs, options);
  }

  async convertToFsh(
    files: readonly { uri: string; text: string }[],
    onProgress?: OnProgress,
  ): Promise<FshConversion> {
    return (await import('../import/editor')).convertFiles(
      this.host,
      this.workspace.guides(),
      files,
      onProgress,
    );
  }

  async pasteAsFsh(file: GuideFile, position: Position, text: string): Promise<FshConversion> {
    return (await import('../import/editor')).pasteResource(file, position, text);
  }

  findFsh(uri: string, onUnreadable: OnUnreadable): string[] {
    return fshFilesAt(this.host.files, uri, onUnreadable);
  }

  /** Says whether the file changes. A trial writes nothing. */
  formatFile(uri: string, isTrial: boolean): Promise<boolean> {
    return formatFile(this.host.files, uri, isTrial);
  }

  /** Compares a guide with an earlier release. */
  async releases(): Promise<Releases> {
    return new (await import('./changes')).Releases(this.guideOptions, this.downloader);
  }

  /** Ends all connections, and saves what they have brought. */
  close(): Promise<void> {
    return this.terminology.close();
  }
}
