// Keeps one server's answers between runs. Any fault here only costs asking again.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { ownCacheFolder } from '../packages/cache';
import { saveInOwnCache } from '../packages/index-store';
import type { Request } from './requests';

/** Raise this when replies.ts would read something else. */
const FORMAT = 1;
const DAY_MS = 24 * 60 * 60 * 1000;
const LIFE_MS = 30 * DAY_MS;
/** New codes appear and servers load more systems, so a "no" is trusted less long. */
const SHORT_LIFE_MS = DAY_MS;
const MOST_ENTRIES = 50_000;
const SAVE_DELAY_MS = 2000;

type Entry = readonly [expires: number, value: unknown];

function digest(text: string): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, 22);
}

export function keyOfRequest({ operation, body }: Request): string {
  return digest(operation + JSON.stringify(body));
}

export class AnswerCache {
  private readonly file: string;
  private loaded: Map<string, Entry> | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(address: string, home: string) {
    this.file = join(ownCacheFolder(home), `terminology-${FORMAT}`, `${digest(address)}.gz`);
  }

  /** What has expired is dropped at the start, so nothing changes under a running session. */
  get<Value>(key: string): Value | undefined {
    return (this.loaded ??= this.read()).get(key)?.[1] as Value | undefined;
  }

  set(key: string, value: unknown, life: 'long' | 'short' | 'session'): void {
    const lifeMs = life === 'long' ? LIFE_MS : life === 'short' ? SHORT_LIFE_MS : 0;
    (this.loaded ??= this.read()).set(key, [Date.now() + lifeMs, value]);
    this.timer ??= setTimeout(() => this.save(), SAVE_DELAY_MS).unref();
  }

  save(): void {
    if (!this.timer) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    // Another editor or a `check` may have added answers meanwhile.
    const entries = [...new Map([...this.read(), ...this.loaded!])].filter(
      ([, [expires]]) => expires > Date.now(),
    );
    saveInOwnCache(this.file, gzipSync(JSON.stringify(entries.slice(-MOST_ENTRIES)), { level: 1 }));
  }

  private read(): Map<string, Entry> {
    try {
      // gzip's checksum shows any damage.
      const entries = JSON.parse(gunzipSync(readFileSync(this.file)).toString()) as [string, Entry][];
      return new Map(entries.filter(([, [expires]]) => expires > Date.now()));
    } catch {
      return new Map();
    }
  }
}
