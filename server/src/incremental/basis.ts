import { Memo, runningMemo, type Signal } from './memo';

/** What a finished piece of work has read. It outlives the memos that did the work, so a later run can skip it. */
export class Basis {
  private readonly holder: Memo<boolean>;

  /** All the sources must be up to date. */
  constructor(readonly sources: ReadonlySet<Signal>) {
    let hasRun = false;
    this.holder = new Memo(() => {
      if (hasRun) return false;
      for (const source of sources) source.track();
      return (hasRun = true);
    });
    this.holder.peek();
  }

  /** Whether all is as it was. The running memo then depends on it too. */
  renew(): boolean {
    if (!this.holder.peek()) return false;
    for (const source of this.sources) source.track();
    return true;
  }

  dispose(): void {
    this.holder.dispose();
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
