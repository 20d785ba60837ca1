// What one guide knows of codes from outside: its Publisher's cache, and the terminology server where one is in use.
import { splitVersion } from '../../fhir/canonicals';
import type { Publication, ResourceStore } from '../../fhir/resource-store';
import type { JsonObject } from '../../fhir/resources';
import { Memo, Signal } from '../../incremental/memo';
import type { Code, SystemCoding } from '../../terminology/code';
import type { Answer, Found, OutsideCodes, Question, Search } from '../../terminology/outside';
import { terminologyOf } from '../../terminology/terminology';
import type { Files } from '../files/files';
import { readSource } from '../files/source-file';
import { contains, joined } from '../files/uris';
import { isObject } from '../packages/trim';
import type { ServerChoice } from './choice';
import { objectsIn, textOf, valueNamed } from './replies';
import type { InEdition } from './requests';
import type { TerminologyServer } from './server';
import { TxCache } from './txcache';

const MADE_UP_SYSTEM =
  /^https?:\/\/([^/]*\.)?(example(\.(org|com|net))?|acme\.(org|com)|localhost)([:/]|$)|^urn:uuid:/;

/** The Publisher's parameter `path-tx-cache` is relative to the guide's root, or absolute. */
export function txCacheFolderOf(root: string, parameters: Publication['parameters']): string {
  const [written = 'input-cache/txcache'] = parameters['path-tx-cache'] ?? [];
  const path = written.replaceAll('\\', '/');
  const isAbsolute = /^(\/|[a-z]:\/)/i.test(path);
  return joined(isAbsolute ? root.replace(/(?<=\/\/[^/]*\/).*/, '') : root, path);
}

export class GuideCodes implements OutsideCodes {
  private txCache: TxCache | undefined;
  private txCacheFolder: string | undefined;
  /** Every answer reads it, so its readers include this guide's readers of the server's signals. */
  private readonly diskChanged = new Signal();
  private store!: ResourceStore;
  private parameters!: Memo<JsonObject[]>;

  constructor(
    private readonly files: Files,
    private readonly root: string | undefined,
    private readonly choice: ServerChoice | undefined,
  ) {}

  /** To be called for each new store of the guide. */
  serve(store: ResourceStore): void {
    this.release();
    this.store = store;
    this.txCacheFolder = this.root && txCacheFolderOf(this.root, store.publication.parameters);
    if (this.txCache?.folder !== this.txCacheFolder) this.txCache = undefined;
    this.parameters = new Memo(() => this.readParameters(), {
      same: (a, b) => JSON.stringify(a) === JSON.stringify(b),
    });
    terminologyOf(store).outside = this;
  }

  /** Lets go of the store, and withdraws its open questions. */
  release(): void {
    this.diskChanged.dropReaders();
  }

  /** Takes in what a run of the Publisher has added. */
  refresh(): void {
    if (!this.txCache) return;
    const current = new TxCache(this.files, this.txCache.folder);
    if (current.stamp === this.txCache.stamp) return;
    this.txCache = current;
    this.diskChanged.notify();
  }

  answer(question: Question): Answer | undefined {
    const { published } = this;
    const known = published?.answer(question);
    // A "no" in the Publisher's cache may be old, so a server has the last word on it.
    if (known?.isValid && !known.isDisplayWrong && published!.settles(question, known)) return known;
    return this.serverFor(question.system)?.validations.answer(this.inEdition(question)) ?? known;
  }

  search(search: Search): Found | undefined {
    return this.serverFor(search.system)?.search(this.inEdition(search));
  }

  lookUp(coding: SystemCoding, language: string): Code | undefined {
    const found = this.serverFor(coding.system)?.lookUp(this.inEdition(coding), language);
    return found ?? this.published?.codesOf(coding.system).get(coding.code);
  }

  codesOf(system: string): Iterable<Code> {
    return this.published?.codesOf(system).values() ?? [];
  }

  displayLanguage(): string | undefined {
    const parameters = this.parameters.get();
    return textOf(
      valueNamed(parameters, 'displayLanguage') ?? valueNamed(parameters, 'defaultDisplayLanguage'),
    )?.split(/[,;]/)[0];
  }

  private get published(): TxCache | undefined {
    this.diskChanged.track();
    const folder = this.txCacheFolder;
    return folder === undefined ? undefined : (this.txCache ??= new TxCache(this.files, folder));
  }

  /** No server knows a guide's own systems or made-up ones, so their codes stay here. */
  private serverFor(system: string): TerminologyServer | undefined {
    const server = this.choice?.server;
    const isOwn = system.startsWith(`${this.store.publication.canonical}/`);
    return isOwn || MADE_UP_SYSTEM.test(system) ? undefined : server;
  }

  private inEdition<Asked extends { readonly system: string }>(asked: Asked): InEdition<Asked> {
    const chosen = this.parameters.get().flatMap((parameter) => {
      const name = String(parameter.name);
      const [system, version] = splitVersion(textOf(valueNamed([parameter], name)) ?? '');
      return system === asked.system && /^(force-)?system-version$/.test(name) ? (version ?? []) : [];
    });
    return { ...asked, edition: chosen[0] };
  }

  /** The Parameters that `path-expansion-params` names: an instance of the guide, or a file in it. */
  private readParameters(): JsonObject[] {
    const [name] = this.store.publication.parameters['path-expansion-params'] ?? [];
    const { root } = this;
    if (name === undefined || root === undefined) return [];
    const id = /(?:^|\/)Parameters-([^/]+)\.json$/.exec(name)?.[1];
    const built = id === undefined ? undefined : this.store.own('Parameters', id)?.json();
    if (built) return objectsIn(built.parameter);
    this.diskChanged.track();
    for (const base of ['fsh-generated/resources', 'input', '.']) {
      const uri = joined(root, base, name);
      if (!contains(root, uri)) continue;
      try {
        const json: unknown = JSON.parse(readSource(this.files, uri)?.text ?? '');
        if (isObject(json)) return objectsIn(json.parameter);
      } catch {
        // It may lie under the next folder.
      }
    }
    return [];
  }
}
