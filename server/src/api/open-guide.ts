import { DiagnosticSeverity } from 'vscode-languageserver-types';
import type { OverlayFiles } from '../hosts/memory/overlay';
import type { Host } from '../workspace/host';
import {
  type CheckOptions,
  type Guide,
  jsonFindings,
  type JsonObject,
  PREVIEW,
  Service,
  UserError,
} from '../workspace/service';
import { checkContent, checkKind, checkOptions, uriIn } from './arguments';
import { importedFrom, importInputs } from './import';
import type * as Api from './public';

export class OpenGuide implements Api.Guide {
  private readonly service: Service;
  private readonly checking: CheckOptions;
  private guide?: Guide;
  /** Calls take turns, so that none sees another's update half-way through. */
  private lastCall: Promise<unknown> = Promise.resolve();
  private fault?: Error;

  constructor(
    private readonly host: Host & { readonly files: OverlayFiles },
    private readonly root: string,
    { offline, terminologyServer, onNote = () => undefined }: Api.OpenOptions,
  ) {
    this.service = new Service({
      host,
      onFault: (cause, where) =>
        (this.fault ??= new Error(`A fault of the library's own, in ${where}.`, { cause })),
      // It shows as a warning on its resource.
      onValidationFault: () => undefined,
    });
    this.checking = { disabled: [], validates: true, downloads: !offline && !host.isOffline, onNote };
    if (terminologyServer !== undefined)
      this.service.useTerminologyServer(terminologyServer, 'The option "terminologyServer"', this.checking);
    this.guide = this.open();
  }

  async diagnostics(options: Api.DiagnosticOptions = {}): Promise<Api.Diagnostic[]> {
    checkOptions('diagnostics', options, { validate: 'boolean', disable: 'array' });
    const disabled = (options.disable ?? []).map(this.service.warningCode);
    const checking = { ...this.checking, disabled, validates: options.validate !== false };
    return this.inTurn(async (guide) =>
      jsonFindings(this.root, await this.service.check(guide, guide.uris(), checking)),
    );
  }

  async resources(): Promise<Api.Resource[]> {
    return Object.values(await this.resourceFiles()).map((text) => JSON.parse(text) as Api.Resource);
  }

  async resourceFiles(): Promise<Record<string, string>> {
    const { files } = await this.built(this.service.resources);
    return Object.fromEntries([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  async build(options: Api.BuildOptions = {}): Promise<Api.Build> {
    checkOptions('build', options, { snapshot: 'boolean' });
    return this.inTurn(async (guide) => {
      const findings = await this.service.check(guide, guide.uris(), { ...this.checking, validates: false });
      const { files, notes, isWhole } = await this.service.build(guide, this.root, options);
      const succeeded = isWhole && findings.every(({ severity }) => severity !== 'error');
      return { files: Object.fromEntries(files), succeeded, notes: [...notes] };
    });
  }

  async omissions(): Promise<Api.Omission[]> {
    const { omissions } = await this.built(this.service.resources);
    return omissions.map(({ name, reason }) => ({ name, reason }));
  }

  async preview(): Promise<Record<string, string | Uint8Array>> {
    return Object.fromEntries(await this.built((await PREVIEW.site()).previewFiles));
  }

  async validate(resource: object, options: Api.ValidateOptions = {}): Promise<Api.ResourceFinding[]> {
    checkKind('The resource', resource, 'object');
    checkOptions('validate', options, { profile: 'string' });
    // A copy, since the caller may change the resource, or have put a Date in it.
    const json = JSON.parse(JSON.stringify(resource)) as JsonObject;
    checkKind("The resource's resourceType", json.resourceType, 'string');
    return this.built((guide) => this.service.validateResource(guide, json, options.profile, this.checking));
  }

  async import(sources: readonly Api.ImportSource[]): Promise<Api.Imported> {
    const inputs = importInputs(sources);
    return importedFrom(
      await this.built((guide) => this.service.convertForGuide(guide, inputs, this.checking)),
    );
  }

  async pack(options: Api.PackOptions = {}): Promise<Api.Package> {
    checkOptions('pack', options, { install: 'boolean' });
    return this.built(async (guide) => {
      const made = await this.service.packageOf(guide);
      if ('reasons' in made) throw new UserError(`No package is made. ${made.reasons.join(' ')}`);
      made.notes.forEach((note) => this.checking.onNote(note));
      if (options.install) await made.install();
      return { id: made.id, version: made.version, tarball: await made.tarball() };
    });
  }

  async changes(against: string): Promise<Api.Change[]> {
    checkKind('The release', against, 'string');
    return this.built(async (guide) => {
      const { changes, notes } = await (await this.service.releases()).compare(guide, against, this.checking);
      notes.forEach((note) => this.checking.onNote(note));
      return changes.map(({ json }) => structuredClone(json));
    });
  }

  async update(path: string, content: string | Uint8Array | null): Promise<void> {
    const uri = uriIn(this.root, path);
    if (content !== null) checkContent(path, content);
    return this.queue(() => this.host.files.set(this.host.files.normalize(uri), content ?? undefined));
  }

  async close(): Promise<void> {
    const closing = this.lastCall.then(async () => {
      this.guide?.close();
      this.guide = undefined;
      await this.service.close();
    });
    await (this.lastCall = closing);
  }

  private open(): Guide {
    if (!this.service.isGuide(this.root)) {
      const place = this.root.startsWith('file:') ? this.host.files.display(this.root) : '"files"';
      throw new UserError(`${place} holds no sushi-config.yaml.`);
    }
    return this.service.openGuide(this.root);
  }

  /** For work on a guide whose configuration is sound and whose packages are loaded. */
  private built<Result>(work: (guide: Guide) => Result | Promise<Result>): Promise<Result> {
    return this.inTurn(async (guide) => {
      if (!guide.setup.isConfigured)
        throw new UserError('The configuration has an error, which diagnostics() shows.');
      await this.service.check(guide, guide.uris(), { ...this.checking, validates: false });
      return work(guide);
    });
  }

  private inTurn<Result>(work: (guide: Guide) => Promise<Result>): Promise<Result> {
    return this.queue(async (guide) => {
      this.host.files.forgetSpellings();
      if (guide.isCurrent) guide.refresh();
      // A broken configuration keeps the last good one in force, which suits only an editor.
      if (!guide.isCurrent || hasBrokenConfiguration(guide)) {
        this.guide = this.open();
        guide.close();
      }
      const result = await work(this.guide!);
      const { fault } = this;
      this.fault = undefined;
      if (fault) throw fault;
      return result;
    });
  }

  private queue<Result>(work: (guide: Guide) => Result | Promise<Result>): Promise<Result> {
    const call = this.lastCall.then(() => {
      if (!this.guide) throw new UserError('The guide is closed.');
      return work(this.guide);
    });
    this.lastCall = call.catch(() => undefined);
    return call;
  }
}

function hasBrokenConfiguration({ setup }: Guide): boolean {
  return setup.diagnostics().some(({ severity }) => severity === DiagnosticSeverity.Error);
}
