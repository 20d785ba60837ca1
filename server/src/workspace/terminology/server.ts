// One terminology server: validation in the background, and the searches and look-ups of the editor.
import type { Code, SystemCoding } from '../../terminology/code';
import type { Found, Search } from '../../terminology/outside';
import type { TerminologyHost } from './terminology-host';
import { sleep } from '../io/sleep';
import { AnswerCache, keyOfRequest } from './answer-cache';
import { Line, USUAL_TIMING, type Timing } from './line';
import { readExpansion, readLookup } from './replies';
import { expansionOf, lookupOf, MOST_FOUND, type InEdition, type Request } from './requests';
import { Validations } from './validations';

export interface ServerOptions {
  readonly host: TerminologyHost;
  readonly timing?: Timing;
  /** Answers have come, or the server has begun or ceased to fail. */
  readonly onChange?: () => void;
  /** The latest search has its answer. */
  readonly onFound?: () => void;
}

/** Keeps only the latest request of one kind under way. */
class Latest {
  done: Promise<void> | undefined;
  private key: string | undefined;
  private controller: AbortController | undefined;

  start(key: string, work: (signal: AbortSignal) => Promise<void>): void {
    if (key === this.key) return;
    this.cancel();
    const controller = (this.controller = new AbortController());
    this.key = key;
    this.done = work(controller.signal).finally(() => {
      if (this.controller === controller) this.cancel();
    });
  }

  cancel(): void {
    this.controller?.abort();
    this.controller = this.key = this.done = undefined;
  }
}

export class TerminologyServer {
  readonly validations: Validations;
  private readonly line: Line;
  private readonly cache: AnswerCache;
  private readonly timing: Timing;
  private readonly closing = new AbortController();
  private readonly searching = new Latest();
  private readonly lookingUp = new Latest();

  constructor(
    readonly address: string,
    private readonly options: ServerOptions,
  ) {
    const onChange = (): void => options.onChange?.();
    this.timing = options.timing ?? USUAL_TIMING;
    this.line = new Line(address, options.host, this.timing, this.closing.signal, onChange);
    this.cache = new AnswerCache(address, options.host);
    this.validations = new Validations(this.line, this.cache, this.timing, this.closing.signal, onChange);
  }

  /** Why some codes are not checked, as a clause. */
  get fault(): string | undefined {
    return this.line.fault ?? this.validations.fault;
  }

  /** The look-up that is under way. */
  get lookup(): Promise<void> | undefined {
    return this.lookingUp.done;
  }

  search(search: InEdition<Search>): Found {
    const request = expansionOf(search);
    const key = keyOfRequest(request);
    const codes = this.cache.get<Code[] | null>(key);
    if (codes !== undefined) {
      this.searching.cancel();
      return { codes: codes ?? [], isFinal: true };
    }
    this.searching.start(key, async (signal) => {
      await sleep(this.timing.debounceMs, signal);
      const read = (json: unknown): Code[] =>
        readExpansion(json)
          .filter(({ system }) => system === search.system)
          .slice(0, MOST_FOUND);
      if (await this.fetch(request, read, signal, 'short')) this.options.onFound?.();
    });
    return { codes: this.foundForFewerLetters(search), isFinal: false };
  }

  lookUp(coding: InEdition<SystemCoding>, language: string): Code | undefined {
    const request = lookupOf(coding, language);
    const key = keyOfRequest(request);
    const known = this.cache.get<Code | null>(key);
    if (known === undefined)
      this.lookingUp.start(
        key,
        async (signal) =>
          void (await this.fetch(request, (json) => readLookup(coding, json), signal, 'long')),
      );
    return known ?? undefined;
  }

  /** Resolves when the answers are saved. */
  close(): Promise<void> {
    this.closing.abort();
    this.searching.cancel();
    this.lookingUp.cancel();
    return this.cache.save();
  }

  private foundForFewerLetters(search: InEdition<Search>): Code[] {
    for (let length = search.words.length - 1; length > 0; length--) {
      const codes = this.cache.get<Code[] | null>(
        keyOfRequest(expansionOf({ ...search, words: search.words.slice(0, length) })),
      );
      if (codes) return codes;
    }
    return [];
  }

  /** Whether there is an answer in the cache now. */
  private async fetch(
    request: Request,
    read: (json: unknown) => unknown,
    signal: AbortSignal,
    life: 'long' | 'short',
  ): Promise<boolean> {
    if (signal.aborted || this.line.pauseMs > 0) return false;
    const outcome = await this.line.send(request, 'lone', read, signal);
    if (outcome.kind === 'read') this.cache.set(keyOfRequest(request), outcome.value, life);
    if (outcome.kind === 'refused') this.cache.set(keyOfRequest(request), null, 'session');
    return (outcome.kind === 'read' || outcome.kind === 'refused') && !signal.aborted;
  }
}
