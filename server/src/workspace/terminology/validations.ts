// Asks a server about codes in the background, one batch at a time.
import { setTimeout as delay } from 'node:timers/promises';
import { Signal } from '../../incremental/memo';
import type { Answer, Question } from '../../terminology/outside';
import { keyOfRequest, type AnswerCache } from './answer-cache';
import type { Line, Timing } from './line';
import { readBatch, readValidation } from './replies';
import { batchOf, validationOf, type InEdition, type Request } from './requests';

const BATCH_SIZE = 100;
/** How many single requests run at once, at a server that takes no batches. */
const SINGLES_AT_ONCE = 3;
const MOST_ATTEMPTS = 3;
/** `settled` does not wait through a longer pause. */
const PATIENCE_MS = 30_000;

interface Waiting {
  readonly key: string;
  readonly question: Question;
  readonly request: Request;
  readonly answered: Signal;
  attempts: number;
}

export class Validations {
  private readonly waiting = new Map<string, Waiting>();
  private readonly unbatched = new Set<string>();
  private isRunning = false;
  private onSettled: (() => void)[] = [];

  constructor(
    private readonly line: Line,
    private readonly cache: AnswerCache,
    private readonly timing: Timing,
    private readonly closed: AbortSignal,
    private readonly onAnswers: () => void,
  ) {}

  get isBusy(): boolean {
    return this.waiting.size > 0;
  }

  answer(question: InEdition<Question>): Answer | undefined {
    const request = validationOf(question);
    const key = keyOfRequest(request);
    const known = this.cache.get<Answer | null>(key);
    if (known !== undefined) return known ?? undefined;
    let waiting = this.waiting.get(key);
    if (!waiting) {
      // A question that nobody reads any more, such as one about a half-typed display, is never sent.
      waiting = { key, question, request, answered: new Signal(() => this.waiting.delete(key)), attempts: 0 };
      this.waiting.set(key, waiting);
    }
    waiting.answered.track();
    if (!this.isRunning) void this.run();
    return undefined;
  }

  /** Resolves when all is answered, or the server has failed too often to wait for it. */
  settled(): Promise<void> {
    return this.isRunning && !this.isHopeless
      ? new Promise((resolve) => this.onSettled.push(resolve))
      : Promise.resolve();
  }

  private get isHopeless(): boolean {
    return this.line.failures >= MOST_ATTEMPTS || this.line.pauseMs > PATIENCE_MS;
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    try {
      await delay(this.timing.debounceMs, undefined, { signal: this.closed });
      while (this.waiting.size > 0) {
        await delay(this.line.pauseMs, undefined, { signal: this.closed });
        if (this.line.pauseMs === 0) await this.askNext();
        if (this.isHopeless) this.settle();
      }
    } catch (error) {
      if (!this.closed.aborted) throw error;
    } finally {
      this.isRunning = false;
      this.settle();
    }
  }

  private settle(): void {
    for (const resolve of this.onSettled.splice(0)) resolve();
  }

  private async askNext(): Promise<void> {
    const [first] = this.waiting.values();
    if (!first) return;
    const { operation } = first.request;
    const isSingly = this.unbatched.has(operation) || first.attempts > 0;
    const size = !isSingly ? BATCH_SIZE : this.line.failures > 0 ? 1 : SINGLES_AT_ONCE;
    const group: Waiting[] = [];
    for (const each of this.waiting.values())
      if (each.request.operation === operation && group.push(each) === size) break;
    if (isSingly || group.length === 1) await Promise.all(group.map((each) => this.askSingly(each)));
    else await this.askTogether(group);
    if (!this.closed.aborted) this.onAnswers();
  }

  private async askTogether(group: readonly Waiting[]): Promise<void> {
    const batch = batchOf(group.map(({ request }) => request));
    const read = (json: unknown): (Answer | null)[] =>
      readBatch(
        group.map(({ question }) => question),
        json,
      );
    const outcome = await this.line.send(batch, read, this.closed, true);
    if (outcome.kind === 'read') group.forEach((each, index) => this.keep(each, outcome.value[index]));
    if (outcome.kind === 'refused') this.unbatched.add(group[0].request.operation);
    if (outcome.kind === 'failed' && outcome.mayBeTheRequest) for (const each of group) each.attempts++;
  }

  private async askSingly(waiting: Waiting): Promise<void> {
    const { key, question, request } = waiting;
    const outcome = await this.line.send(request, (json) => readValidation(question, json), this.closed);
    if (outcome.kind === 'read' || outcome.kind === 'refused')
      return this.keep(waiting, outcome.kind === 'read' ? outcome.value : null);
    if (outcome.kind !== 'failed' || !outcome.mayBeTheRequest || !this.waiting.delete(key)) return;
    // One question that the server chokes on must not hold up the others.
    if (++waiting.attempts < MOST_ATTEMPTS) this.waiting.set(key, waiting);
    else this.cache.set(key, null, 'session');
  }

  private keep({ key, answered }: Waiting, answer: Answer | null): void {
    this.cache.set(key, answer, answer?.isValid && !answer.isDisplayWrong ? 'long' : 'short');
    // It may have been dropped and asked again while it was under way.
    const again = this.waiting.get(key);
    this.waiting.delete(key);
    if (answer) for (const signal of new Set([answered, again?.answered])) signal?.notify();
  }
}
