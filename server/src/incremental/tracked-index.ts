import { KeyedSignals, Signal } from './memo';

const NOTHING: readonly never[] = [];

/** Values by key, in a fixed order. A memo that looks a key up is recomputed when that key's values change. */
export class TrackedIndex<Value> {
  private readonly values = new Map<string, readonly Value[]>();
  private readonly keySignals = new KeyedSignals();
  private readonly anySignal = new Signal();
  private sorted?: readonly Value[];

  constructor(private readonly order: (a: Value, b: Value) => number) {}

  get(key: string): readonly Value[] {
    this.keySignals.track(key);
    return this.values.get(key) ?? NOTHING;
  }

  all(): readonly Value[] {
    this.anySignal.track();
    return (this.sorted ??= [...new Set([...this.values.values()].flat())].sort(this.order));
  }

  add(key: string, value: Value): void {
    const values = this.values.get(key) ?? NOTHING;
    const before = values.findLastIndex((other) => this.order(other, value) <= 0);
    this.replace(key, values.toSpliced(before + 1, 0, value));
  }

  delete(key: string, value: Value): void {
    this.replace(key, this.values.get(key)?.filter((other) => other !== value) ?? NOTHING);
  }

  private replace(key: string, values: readonly Value[]): void {
    if (values.length > 0) this.values.set(key, values);
    else this.values.delete(key);
    this.sorted = undefined;
    this.keySignals.notify(key);
    this.anySignal.notify();
  }
}
