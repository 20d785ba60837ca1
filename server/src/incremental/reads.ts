import { Memo, now, runningMemo, type Signal } from './memo';

/** Names that were typed and then changed would pile up. */
const MOST_GROWTH = 1000;

/** What a part of a memo's work has read, over several of its runs. While none of it changes, that work holds. */
export class Reads {
  private readonly sources = new Set<Signal>();
  private recordedAt = 0;
  private firstSize: number | undefined;

  /** Whether all is as it was. The running memo then depends on it again, though it skips the work. */
  renew(): boolean {
    const memo = runningMemo();
    if (!memo || this.sources.size > (this.firstSize ?? 0) + MOST_GROWTH) return false;
    for (const source of this.sources) {
      // A source that the memo let go of has not told it of changes since.
      if (!source.readers.has(memo) || source.changedAt > this.recordedAt) return false;
      if (source instanceof Memo && !source.isFresh) return false;
    }
    for (const source of this.sources) source.track();
    return true;
  }

  record<Result>(work: () => Result): Result {
    const memo = runningMemo();
    if (!memo) return work();
    memo.recording = this.sources;
    try {
      return work();
    } finally {
      memo.recording = undefined;
      this.recordedAt = now();
      this.firstSize ??= this.sources.size;
    }
  }
}
