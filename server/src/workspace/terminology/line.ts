// The line to one terminology server: a time limit for each request, and a pause after each failure.
import { Route } from '../packages/route';
import { isObject } from '../packages/trim';
import { post, type Reply } from './http';
import { Nonsense } from './replies';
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

export type Outcome<Value> =
  | { readonly kind: 'read'; readonly value: Value }
  /** The server works, and will not answer this. */
  | { readonly kind: 'refused' }
  /** `mayBeTheRequest`: the server was reached, and could do well with another. */
  | { readonly kind: 'failed'; readonly mayBeTheRequest: boolean }
  | { readonly kind: 'cancelled' };

function pauseAskedBy({ retryAfter = '' }: Reply): number {
  const asked = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  return Number.isNaN(asked) ? 0 : asked;
}

function describeStatus(status: number): string {
  if (status === 429) return 'it asks for fewer requests (429)';
  if (status === 401 || status === 403) return `it refused access (${status})`;
  if (status < 400) return `it redirects (${status}), so set the address that it has moved to`;
  return status === 404
    ? 'there is no FHIR server at this address (404)'
    : `it answered with status ${status}`;
}

export class Line {
  /** Why requests fail, as a clause. It stays the first cause until one succeeds. */
  fault: string | undefined;
  /** Failures since the last success. */
  failures = 0;
  private pausedUntil = 0;
  private readonly route = new Route();

  constructor(
    private readonly address: string,
    private readonly timing: Timing,
    private readonly onFaultChanged: () => void,
  ) {}

  /** How long the server is still to be left alone. */
  get pauseMs(): number {
    return Math.max(0, this.pausedUntil - Date.now());
  }

  /** With `isOptional`, a server that lacks the operation is not at fault, however it says so. */
  async send<Value>(
    request: Request,
    read: (json: unknown) => Value,
    signal: AbortSignal,
    isOptional = false,
  ): Promise<Outcome<Value>> {
    const timeLimit = AbortSignal.timeout(this.timing.timeLimitMs);
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    for (const each of [signal, timeLimit]) each.addEventListener('abort', abort);
    try {
      const reply = await post(this.address, request, this.route, controller.signal);
      const { status, json } = reply;
      if (status === 200) return this.succeed({ kind: 'read', value: read(json) });
      if (BUSY.includes(status)) return this.fail(describeStatus(status), false, pauseAskedBy(reply));
      if (isOptional) return { kind: 'refused' };
      const isOutcome = isObject(json) && json.resourceType === 'OperationOutcome';
      if (isOutcome && [400, 404, 412, 422].includes(status)) return this.succeed({ kind: 'refused' });
      return this.fail(describeStatus(status), status >= 500);
    } catch (error) {
      if (signal.aborted) return { kind: 'cancelled' };
      if (error instanceof Nonsense) return isOptional ? { kind: 'refused' } : this.fail(error.message, true);
      if (timeLimit.aborted) return this.fail('it does not answer in time', true);
      const { code, message } = error as NodeJS.ErrnoException;
      return this.fail(code ? `it cannot be reached (${code})` : message, false);
    } finally {
      for (const each of [signal, timeLimit]) each.removeEventListener('abort', abort);
    }
  }

  private succeed<Value>(outcome: Outcome<Value>): Outcome<Value> {
    this.failures = 0;
    if (this.fault !== undefined) {
      this.fault = undefined;
      this.onFaultChanged();
    }
    return outcome;
  }

  private fail(fault: string, mayBeTheRequest: boolean, askedPauseMs = 0): Outcome<never> {
    const pauseMs = Math.max(askedPauseMs, this.timing.firstPauseMs * 2 ** this.failures++);
    this.pausedUntil = Date.now() + Math.min(pauseMs, LONGEST_PAUSE_MS);
    if (this.fault === undefined) {
      this.fault = fault;
      this.onFaultChanged();
    }
    return { kind: 'failed', mayBeTheRequest };
  }
}
