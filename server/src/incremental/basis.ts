import { Memo, now, runningMemo, type Signal } from './memo';

/** What a finished piece of work has read. It outlives the memos that did the work, so a later run can skip it. */
export class Basis {
  /** Keeps the sources from being let go of, after which they would tell of no change. */
  private readonly holder = new Memo(() => this.track());
  private readonly values = new Map<Signal, unknown>();
  private readonly madeAt = now();

  /** All the sources must be up to date. */
  constructor(readonly sources: ReadonlySet<Signal>) {
    this.holder.peek();
    for (const source of sources)
      if (source instanceof Memo && source.isCompared && source.isFresh)
        this.values.set(source, source.peek());
  }

  /** Whether all is as it was, or is so again. The running memo then depends on it too. */
  renew(): boolean {
    for (const source of this.sources) if (!this.holds(source)) return false;
    this.track();
    return true;
  }

  dispose(): void {
    this.holder.dispose();
  }

  private track(): void {
    for (const source of this.sources) source.track();
  }

  private holds(source: Signal): boolean {
    if (!source.readers.has(this.holder)) return false;
    if (!(source instanceof Memo)) return source.changedAt <= this.madeAt;
    if (!source.verify()) return false;
    return (
      source.changedAt <= this.madeAt ||
      (this.values.has(source) && this.values.get(source) === source.peek())
    );
  }
}

/** Notes in `sources` what the running memo reads during the work. With none, it is noted nowhere. */
export function notingReads<Result>(sources: Set<Signal> | undefined, work: () => Result): Result {
  const memo = runningMemo();
  if (!memo) return work();
  const outer = memo.recording;
  memo.recording = sources;
  try {
    return work();
  } finally {
    memo.recording = outer;
  }
}
