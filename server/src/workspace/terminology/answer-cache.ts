// Keeps one server's answers between runs. Any fault here only costs asking again.
import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import type { TerminologyHost } from './terminology-host';
import { CacheFile } from '../io/cache-file';
import type { Request } from './requests';

/** Raise this when stored answers could be wrong, or when replies.ts would read something else. */
const FORMAT = 2;
const DAY_MS = 24 * 60 * 60 * 1000;
const LIFE_MS = 30 * DAY_MS;
/** New codes appear and servers load more systems, so a "no" is trusted less long. */
const SHORT_LIFE_MS = DAY_MS;
const MOST_ENTRIES = 50_000;
const SAVE_DELAY_MS = 2000;

type Entry = readonly [expires: number, value: unknown];

function digest(text: string): string {
  return bytesToHex(sha256(text).subarray(0, 16));
}

export function keyOfRequest({ operation, body }: Request): string {
  return digest(operation + JSON.stringify(body));
}

export class AnswerCache {
  private readonly file: CacheFile;
  private loaded: Map<string, Entry> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    address: string,
    private readonly host: TerminologyHost,
  ) {
    this.file = new CacheFile(host, `terminology-${FORMAT}/${digest(address)}`);
  }

  /** What has expired is dropped at the start, so nothing changes under a running session. */
  get<Value>(key: string): Value | undefined {
    return (this.loaded ??= this.read()).get(key)?.[1] as Value | undefined;
  }

  set(key: string, value: unknown, life: 'long' | 'short' | 'session'): void {
    const lifeMs = life === 'long' ? LIFE_MS : life === 'short' ? SHORT_LIFE_MS : 0;
    (this.loaded ??= this.read()).set(key, [this.host.clock.now() + lifeMs, value]);
    this.timer ??= setTimeout(() => void this.save(), SAVE_DELAY_MS);
  }

  async save(): Promise<void> {
    if (!this.timer) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    // Another editor or a `check` may have added answers meanwhile.
    const entries = this.unexpired([...new Map([...this.read(), ...this.loaded!])]);
    await this.file.write(new TextEncoder().encode(JSON.stringify(entries.slice(-MOST_ENTRIES))), 1);
  }

  private read(): Map<string, Entry> {
    const content = this.file.read();
    return new Map(
      content && this.unexpired(JSON.parse(new TextDecoder().decode(content)) as [string, Entry][]),
    );
  }

  private unexpired(entries: [string, Entry][]): [string, Entry][] {
    const now = this.host.clock.now();
    return entries.filter(([, [expires]]) => expires > now);
  }
}
