import { type CancellationToken, LSPErrorCodes, ResponseError } from 'vscode-languageserver';

const SLICE_MS = 5;
/** Of idle jobs and the background, after a message. They grow to SLICE_MS while none comes, since each has a cost. */
const IDLE_SLICE_MS = 1;
/** A message takes a few turns of the event loop to be read and answered. So it waits for one slice, and not for one each turn. */
const TURNS_BETWEEN_SLICES = 8;
/** Requests come in bursts. The background stays out from between them. */
const BURST_GAP_MS = 8;

/** Works until `performance.now()` passes the deadline, and says whether all is done. */
export type Work = (deadline: number) => boolean;

interface Job {
  readonly step: Work;
  readonly token?: CancellationToken;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

export function throwIfCancelled(token: CancellationToken | undefined): void {
  if (token?.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled.');
}

/** Shares the one thread: work goes in short slices, and what somebody waits for goes first. */
export class Scheduler {
  private readonly jobs: Job[] = [];
  /** These wait for all of `jobs`. */
  private readonly idleJobs: Job[] = [];
  private backgroundIsDue = false;
  private burstTimer?: ReturnType<typeof setTimeout>;
  private quietTimer?: ReturnType<typeof setTimeout>;
  private isScheduled = false;
  private idleSliceMs = IDLE_SLICE_MS;

  /** The background step must not throw. */
  constructor(
    private readonly background: Work,
    private readonly nextTurn: (callback: () => void) => void,
  ) {}

  /** Resolves when the step is done. An urgent one goes ahead of those that are waiting. */
  run(step: Work, { urgent, token }: { urgent: boolean; token?: CancellationToken }): Promise<void> {
    return new Promise((resolve, reject) => {
      const job = { step, token, resolve, reject };
      if (!urgent && this.jobs.length > 0) this.jobs.push(job);
      else if (!this.work(job, performance.now() + SLICE_MS)) this.jobs.unshift(job);
      this.schedule();
    });
  }

  /** Like `run`, for work that may never hold up the other jobs. It does not start at once, as one may be on its way. */
  runWhenIdle(step: Work, { urgent, token }: { urgent: boolean; token?: CancellationToken }): Promise<void> {
    return new Promise((resolve, reject) => {
      this.idleJobs[urgent ? 'unshift' : 'push']({ step, token, resolve, reject });
      this.schedule();
    });
  }

  /** Pauses the background work, and takes it up again when this has not been called for a while. */
  resumeBackgroundAfter(quietMs: number): void {
    this.backgroundIsDue = false;
    this.idleSliceMs = IDLE_SLICE_MS;
    clearTimeout(this.quietTimer);
    this.quietTimer = setTimeout(() => {
      this.backgroundIsDue = true;
      this.schedule();
    }, quietMs);
  }

  noteRequest(): void {
    this.idleSliceMs = IDLE_SLICE_MS;
    clearTimeout(this.burstTimer);
    this.burstTimer = setTimeout(() => {
      this.burstTimer = undefined;
      this.schedule();
    }, BURST_GAP_MS);
  }

  private get backgroundMayRun(): boolean {
    return this.backgroundIsDue && this.burstTimer === undefined;
  }

  private schedule(): void {
    const hasWork = this.jobs.length > 0 || this.idleJobs.length > 0 || this.backgroundMayRun;
    if (!hasWork || this.isScheduled) return;
    this.isScheduled = true;
    this.sliceAfter(TURNS_BETWEEN_SLICES);
  }

  private sliceAfter(turns: number): void {
    this.nextTurn(() => (turns > 1 ? this.sliceAfter(turns - 1) : this.slice()));
  }

  private slice(): void {
    this.isScheduled = false;
    const [jobs, length] = this.jobs.length > 0 ? [this.jobs, SLICE_MS] : [this.idleJobs, this.idleSliceMs];
    this.idleSliceMs = Math.min(this.idleSliceMs + IDLE_SLICE_MS, SLICE_MS);
    const deadline = performance.now() + length;
    if (jobs.length === 0 && this.backgroundMayRun) this.backgroundIsDue = !this.background(deadline);
    while (jobs.length > 0 && this.work(jobs[0], deadline)) {
      jobs.shift();
      if (performance.now() >= deadline) break;
    }
    this.schedule();
  }

  /** True when the job is over, one way or another. */
  private work(job: Job, deadline: number): boolean {
    try {
      throwIfCancelled(job.token);
      if (!job.step(deadline)) return false;
      job.resolve();
    } catch (error) {
      job.reject(error);
    }
    return true;
  }
}
