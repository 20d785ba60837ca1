// Sends requests to one terminology server, with a time limit for each and a pause after each failure.
import type { TerminologyHost } from './terminology-host';
import type { Fetch } from '../io/network';
import { chunksOf, jsonIn, textIn } from '../io/streams';
import { BadReply, isOutcome, lacksContent, quoting, reportedError, wordsOf } from './replies';
import type { Request } from './requests';

export interface Timing {
  /** How long a search or a batch waits for more typing. */
  readonly debounceMs: number;
  readonly timeLimitMs: number;
  /** The pause after one failure. It doubles with each further one. */
  readonly firstPauseMs: number;
}

export const USUAL_TIMING: Timing = { debounceMs: 250, timeLimitMs: 20_000, firstPauseMs: 1000 };
const LONGEST_PAUSE_MS = 5 * 60_000;
/** These say that the server is busy or away, and nothing of the request. */
const BUSY = [429, 502, 503, 504];
const MOST_REPLY_BYTES = 8 * 1024 * 1024;
/** An error may be about one code. Once this many different requests in a row get one, it is the server that fails. */
const MOST_ERRORS_IN_A_ROW = 20;
const HEADERS = { accept: 'application/fhir+json', 'content-type': 'application/fhir+json; charset=utf-8' };

export type Outcome<Value> =
  | { readonly kind: 'read'; readonly value: Value }
  /** The server works, but lacks the code system, the value set or an optional operation. */
  | { readonly kind: 'refused' }
  /** `mayBeTheRequest`: the server was reached, and may answer another request. `cause` is a clause. */
  | { readonly kind: 'failed'; readonly mayBeTheRequest: boolean; readonly cause: string }
  | { readonly kind: 'cancelled' };

/** A batch is `optional`: a server need not know it. One of `many` that gets an error says little of the server. */
export type RequestRole = 'optional' | 'many' | 'lone';

interface Reply {
  readonly status: number;
  readonly text: string;
  /** Undefined where the text is not JSON. */
  readonly json: unknown;
  readonly retryAfter: string;
}

function describe({ status, text, json }: Reply): string {
  if (status === 429) return 'it asks for fewer requests (429)';
  if (status < 400) return `it redirects (${status}), so set the address that it has moved to`;
  const isPage = text.trimStart().startsWith('<');
  const words = isOutcome(json) ? wordsOf(json) : isPage ? undefined : text;
  if (status === 401 || status === 403) return quoting(`it refused access (${status})`, words);
  if (status === 404 && !isOutcome(json)) return 'there is no FHIR server at this address (404)';
  return quoting(`it answered with status ${status}`, words);
}

export class Line {
  /** Why requests fail, as a clause. It stays the first cause until one succeeds. */
  fault: string | undefined;
  /** Failures of the server since the last success. */
  failures = 0;
  /** The requests that got an error since the last success. */
  private readonly rejected = new Set<Request>();
  private pausedUntil = 0;
  private readonly fetch: Fetch;

  constructor(
    private readonly address: string,
    private readonly host: TerminologyHost,
    private readonly timing: Timing,
    closed: AbortSignal,
    private readonly onFaultChanged: () => void,
  ) {
    // A server with plain HTTP is on the user's own machine or network.
    this.fetch = host.network.connect({ closed, isHttpDirect: true });
  }

  /** How long the server is still to be left alone. */
  get pauseMs(): number {
    return Math.max(0, this.pausedUntil - this.host.clock.now());
  }

  async send<Value>(
    request: Request,
    role: RequestRole,
    read: (json: unknown) => Value,
    signal: AbortSignal,
  ): Promise<Outcome<Value>> {
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timeLimit = setTimeout(abort, this.timing.timeLimitMs);
    signal.addEventListener('abort', abort);
    try {
      const reply = await this.post(request, controller.signal);
      const { status, json } = reply;
      if (status === 200 && !isOutcome(json)) return this.succeed({ kind: 'read', value: read(json) });
      if (BUSY.includes(status)) return this.fail(describe(reply), false, this.pauseAskedBy(reply));
      if (role === 'optional') return { kind: 'refused' };
      const isAboutRequest =
        status >= 500 || [400, 412, 422].includes(status) || (isOutcome(json) && [200, 404].includes(status));
      if (!isAboutRequest) return this.fail(describe(reply), false);
      if (isOutcome(json) && lacksContent(json)) return this.succeed({ kind: 'refused' });
      return this.reject(request, role, status === 200 ? reportedError(json).message : describe(reply));
    } catch (error) {
      if (signal.aborted) return { kind: 'cancelled' };
      if (error instanceof BadReply)
        return role === 'optional' ? { kind: 'refused' } : this.reject(request, role, error.message);
      if (controller.signal.aborted) return this.fail('it does not answer in time', true);
      const { code, message } = error as Error & { code?: unknown };
      return this.fail(typeof code === 'string' ? `it cannot be reached (${code})` : message, false);
    } finally {
      clearTimeout(timeLimit);
      signal.removeEventListener('abort', abort);
    }
  }

  /** It follows no redirect, since the user has agreed to this address alone. */
  private async post({ operation, body }: Request, signal: AbortSignal): Promise<Reply> {
    const response = await this.fetch(`${this.address}/${operation}`, {
      method: 'POST',
      headers: HEADERS,
      body: JSON.stringify(body),
      redirect: 'manual',
      signal,
    });
    const text = await textIn(chunksOf(response.body), MOST_REPLY_BYTES);
    return {
      status: response.status,
      text,
      json: jsonIn(text),
      retryAfter: response.headers.get('retry-after') ?? '',
    };
  }

  private pauseAskedBy({ retryAfter }: Reply): number {
    const asked = /^\d+$/.test(retryAfter)
      ? Number(retryAfter) * 1000
      : Date.parse(retryAfter) - this.host.clock.now();
    return Number.isNaN(asked) ? 0 : asked;
  }

  private succeed<Value>(outcome: Outcome<Value>): Outcome<Value> {
    this.failures = 0;
    this.rejected.clear();
    if (this.fault !== undefined) {
      this.fault = undefined;
      this.onFaultChanged();
    }
    return outcome;
  }

  private reject(request: Request, role: RequestRole, cause: string): Outcome<never> {
    if (role === 'lone' || this.rejected.add(request).size >= MOST_ERRORS_IN_A_ROW)
      return this.fail(cause, true);
    return { kind: 'failed', mayBeTheRequest: true, cause };
  }

  private fail(cause: string, mayBeTheRequest: boolean, askedPauseMs = 0): Outcome<never> {
    const pauseMs = Math.max(askedPauseMs, this.timing.firstPauseMs * 2 ** this.failures++);
    this.pausedUntil = this.host.clock.now() + Math.min(pauseMs, LONGEST_PAUSE_MS);
    if (this.fault === undefined) {
      this.fault = cause;
      this.onFaultChanged();
    }
    return { kind: 'failed', mayBeTheRequest, cause };
  }
}
