// Asks a server about codes in the background, one batch at a time.
import { Signal } from '../../incremental/memo';
import type { Answer, Question } from '../../terminology/outside';
import { sleep } from '../io/sleep';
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
  /** A batch has failed to answer it. */
  isSingle?: boolean;
  /** How often it has been asked by itself in vain. */
  attempts: number;
}

export class Validations {
  /** Why the first code that was given up is not checked, as a clause. */
  fault: string | undefined;
  private readonly waiting = new Map<string, Waiting>();
  private readonly unbatched = new Set<string>();
  /** The systems whose last question got an error. */
  private readonly failingSystems = new Set<string>();
  /** The number of attempts that the questions of the current round have behind them. */
  private round = 0;
  private takesFromEnd = false;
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
      await sleep(this.timing.debounceMs, this.closed);
      while (this.waiting.size > 0 && !this.closed.aborted) {
        if (this.line.pauseMs > 0) await sleep(this.line.pauseMs, this.closed);
        else await this.askNext();
        if (this.isHopeless) this.settle();
      }
    } finally {
      this.isRunning = false;
      this.settle();
    }
  }

  private settle(): void {
    for (const resolve of this.onSettled.splice(0)) resolve();
  }

  private async askNext(): Promise<void> {
    const queue = this.queue();
    const [first] = queue;
    const startsRetries = first.attempts > this.round;
    this.round = first.attempts;
    if (startsRetries) return sleep(this.timing.firstPauseMs * first.attempts, this.closed);
    const { operation } = first.request;
    const isSingly = this.unbatched.has(operation) || first.isSingle;
    const size = !isSingly ? BATCH_SIZE : this.line.failures > 0 ? 1 : SINGLES_AT_ONCE;
    const isLike = ({ request, attempts, isSingle }: Waiting): boolean =>
      request.operation === operation && attempts === first.attempts && (isSingly || !isSingle);
    const group = queue.filter(isLike).slice(0, size);
    if (isSingly || group.length === 1) await Promise.all(group.map((each) => this.askSingly(each)));
    else await this.askTogether(group);
    if (!this.closed.aborted) this.onAnswers();
  }

  /** The next few questions, those most likely to be answered first: codes that get errors must not stop the rest. */
  private queue(): Waiting[] {
    const rank = ({ attempts, question }: Waiting): number =>
      attempts * 2 + Number(this.failingSystems.has(question.system));
    const best: Waiting[] = [];
    const others: Waiting[] = [];
    for (const each of this.waiting.values()) {
      (rank(each) === 0 ? best : others).push(each);
      if (best.length === BATCH_SIZE) break;
    }
    // Neighbours in a guide tend to fail alike, so each turn takes from the other end.
    if ((this.takesFromEnd = !this.takesFromEnd)) others.reverse();
    return best.length > 0 ? best : others.sort((a, b) => rank(a) - rank(b));
  }

  private async askTogether(group: readonly Waiting[]): Promise<void> {
    const batch = batchOf(group.map(({ request }) => request));
    const questions = group.map(({ question }) => question);
    const outcome = await this.line.send(
      batch,
      'optional',
      (json) => readBatch(questions, json),
      this.closed,
    );
    if (outcome.kind === 'refused') this.unbatched.add(group[0].request.operation);
    if (outcome.kind === 'failed' && outcome.mayBeTheRequest) for (const each of group) each.isSingle = true;
    if (outcome.kind !== 'read') return;
    for (const [index, each] of group.entries()) {
      const answer = outcome.value[index];
      if (answer === undefined) each.isSingle = true;
      else this.keep(each, answer);
    }
  }

  private async askSingly(waiting: Waiting): Promise<void> {
    const { key, question, request } = waiting;
    const outcome = await this.line.send(
      request,
      'many',
      (json) => readValidation(question, json),
      this.closed,
    );
    if (outcome.kind === 'read' || outcome.kind === 'refused')
      return this.keep(waiting, outcome.kind === 'read' ? outcome.value : null);
    if (outcome.kind !== 'failed' || !outcome.mayBeTheRequest) return;
    this.failingSystems.add(question.system);
    waiting.isSingle = true;
    if (++waiting.attempts < MOST_ATTEMPTS) return;
    this.waiting.delete(key);
    this.cache.set(key, null, 'session');
    this.fault ??= `for the code ${question.code}, ${outcome.cause}`;
  }

  private keep({ key, question, answered }: Waiting, answer: Answer | null): void {
    this.failingSystems.delete(question.system);
    this.cache.set(key, answer, answer?.isValid && !answer.isDisplayWrong ? 'long' : 'short');
    // It may have been dropped and asked again while it was under way.
    const again = this.waiting.get(key);
    this.waiting.delete(key);
    if (answer) for (const signal of new Set([answered, again?.answered])) signal?.notify();
  }
}
