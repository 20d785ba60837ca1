import { Memo, Signal } from './memo';

/** A result that is computed a slice at a time. If something that it has read changes, it starts again. */
export class Sliced<Value> extends Signal {
  /** Each says whether what was read in it still holds. */
  private slices: Memo<boolean>[] = [];
  private steps?: Generator<void, Value>;
  private result?: { readonly value: Value };
  private mayBeStale = false;

  constructor(
    private readonly start: () => Generator<void, Value>,
    private readonly onDispose?: () => void,
  ) {
    super();
  }

  get isReady(): boolean {
    return this.result !== undefined && !this.mayBeStale;
  }

  /** Works until `performance.now()` passes the deadline, and says whether the result is ready. */
  advance(deadline: number): boolean {
    if (this.mayBeStale) {
      this.mayBeStale = false;
      if (!untracked(() => this.slices.every((slice) => slice.get()))) this.reset();
    }
    if (!this.result) this.runSlice(deadline);
    return this.result !== undefined;
  }

  get(): Value {
    while (!this.result || this.mayBeStale) this.advance(Infinity);
    this.track();
    return this.result.value;
  }

  dispose(): void {
    this.reset();
    this.onDispose?.();
    this.notify();
  }

  private reset(): void {
    const { slices } = this;
    [this.slices, this.steps, this.result] = [[], undefined, undefined];
    for (const slice of slices) slice.dispose();
  }

  private runSlice(deadline: number): void {
    const steps = (this.steps ??= this.start());
    let hasRun = false;
    const work = (): boolean => {
      if (hasRun) return false;
      hasRun = true;
      let step = steps.next();
      while (!step.done && performance.now() < deadline) step = steps.next();
      if (step.done) this.result = { value: step.value };
      return true;
    };
    const slice = new Memo(work, { onMayBeStale: () => this.markMayBeStale() });
    this.slices.push(slice);
    try {
      untracked(() => slice.get());
    } catch (error) {
      this.reset();
      throw error;
    }
  }

  private markMayBeStale(): void {
    if (this.mayBeStale) return;
    this.mayBeStale = true;
    this.notify();
  }
}

/** Readers depend on the whole, so the reads of its slices are kept from them. */
function untracked<Value>(read: () => Value): Value {
  const shield = new Memo(read);
  try {
    return shield.peek();
  } finally {
    shield.dispose();
  }
}
