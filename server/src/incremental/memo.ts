// Results that remember what they read, and are recomputed only when some of that has changed.

let clock = 0;
const running: Memo<unknown>[] = [];
/** A guide has dozens of memos for each item, and many are never read, or read nothing. */
const NONE: ReadonlySet<never> = new Set();

export function now(): number {
  return clock;
}

export function runningMemo(): Memo<unknown> | undefined {
  return running.at(-1);
}

/** Something that a memo can read. */
export class Signal {
  changedAt = 0;
  private ownReaders: Set<Memo<unknown>> | undefined = undefined;

  constructor(private readonly onUnread?: () => void) {}

  get readers(): ReadonlySet<Memo<unknown>> {
    return this.ownReaders ?? NONE;
  }

  addReader(reader: Memo<unknown>): void {
    (this.ownReaders ??= new Set()).add(reader);
  }

  track(): void {
    running.at(-1)?.read(this);
  }

  notify(): void {
    this.changedAt = ++clock;
    const pending = [...this.readers];
    for (let reader; (reader = pending.pop());) {
      if (reader.markMayBeStale()) for (const next of reader.readers) pending.push(next);
    }
  }

  /** Empties its readers, so that nothing else that they read keeps them alive. */
  dropReaders(): void {
    for (const reader of [...this.readers]) reader.dispose();
  }

  release(reader: Memo<unknown>): void {
    this.ownReaders?.delete(reader);
    if (this.readers.size === 0) this.onUnread?.();
  }
}

/** A signal for each key, such as a name. Failed look-ups are tracked like the others. */
export class KeyedSignals {
  private readonly signals = new Map<string, Signal>();

  track(key: string): void {
    if (running.length === 0) return;
    let signal = this.signals.get(key);
    if (!signal) this.signals.set(key, (signal = new Signal(() => this.signals.delete(key))));
    signal.track();
  }

  notify(key: string): void {
    this.signals.get(key)?.notify();
  }
}

interface MemoOptions<Value> {
  /** Readers are left alone when the new value is the same as the old. */
  readonly same?: (a: Value, b: Value) => boolean;
  readonly onMayBeStale?: () => void;
}

export class Memo<Value> extends Signal {
  /** Where its reads are noted too, while a part of its work is being recorded. */
  recording: Set<Signal> | undefined = undefined;
  private state: 'empty' | 'mayBeStale' | 'running' | 'fresh' = 'empty';
  private value?: Value;
  private sources: Set<Signal> | undefined = undefined;
  private verifiedAt = 0;
  /** The running memo that this one's value was computed without, since they read each other. */
  private cycleHead?: Memo<unknown>;
  private cycleMembers?: Set<Memo<unknown>>;
  /** The memos that went into this value, at any depth, from inside a cycle. */
  private unkept?: Set<Memo<unknown>>;
  /** Computes this memo anew for one of those, which must not see a value that was made from itself. */
  private standIn?: Memo<Value>;
  private standsFor?: Memo<unknown>;
  private readonly same?: (a: unknown, b: unknown) => boolean;
  private readonly onMayBeStale?: () => void;

  constructor(
    private readonly compute: () => Value,
    { same, onMayBeStale }: MemoOptions<Value> = {},
  ) {
    super();
    this.same = same as typeof this.same;
    this.onMayBeStale = onMayBeStale;
  }

  get isFresh(): boolean {
    return this.state === 'fresh';
  }

  /** Its readers go by its value alone, which is therefore never changed in place. */
  get isCompared(): boolean {
    return this.same !== undefined;
  }

  /** Whether its value, so far as it is computed, rests on memos that read each other. */
  get isInCycle(): boolean {
    return Boolean(this.cycleHead ?? this.cycleMembers ?? this.unkept);
  }

  /** For a memo that cannot be part of a cycle. */
  get(): Value {
    if (this.state === 'running') throw new Error('A result depends on itself.');
    this.refresh();
    if (this.cycleHead) Memo.joinCycle(this.cycleHead);
    this.track();
    const reader = running.at(-1);
    if (reader && this.unkept) for (const memo of this.unkept) (reader.unkept ??= new Set()).add(memo);
    return this.value as Value;
  }

  /** The value, without making the running memo depend on it. */
  peek(): Value {
    this.refresh();
    return this.value as Value;
  }

  /** Undefined where the caller is itself a part of this computation. */
  getUnlessCyclic(): Value | undefined {
    if (this.standIn) return this.standIn.getUnlessCyclic();
    if (this.state === 'running') {
      Memo.joinCycle(this);
      return undefined;
    }
    const { unkept } = this;
    const head =
      unkept && !this.cycleHead && this.state !== 'empty'
        ? running.find((memo) => unkept.has(memo.standsFor ?? memo))
        : undefined;
    if (!head) return this.get();
    const standIn = (this.standIn = new Memo(this.compute));
    standIn.standsFor = this;
    standIn.cycleHead = head;
    (head.cycleMembers ??= new Set()).add(standIn);
    return standIn.get();
  }

  read(source: Signal): void {
    this.recording?.add(source);
    const sources = (this.sources ??= new Set());
    if (sources.has(source)) return;
    sources.add(source);
    source.addReader(this);
  }

  /** Brings it up to date for an earlier reader. False where `changedAt` cannot tell that reader anything. */
  verify(): boolean {
    if (this.state === 'running' || this.state === 'empty') return false;
    this.refresh();
    return !this.cycleHead && !this.unkept;
  }

  /** Whether it was fresh. */
  markMayBeStale(): boolean {
    if (this.state !== 'fresh') return false;
    this.state = 'mayBeStale';
    this.onMayBeStale?.();
    return true;
  }

  dispose(): void {
    this.forget();
    this.notify();
  }

  /** Also lets go of its readers, which may be caches about the same thing that nobody will ask again. */
  retire(): void {
    const readers = [...this.readers];
    this.dispose();
    for (const reader of readers) reader.forget();
  }

  private forget(): void {
    for (const source of this.sources ?? NONE) source.release(this);
    this.sources = undefined;
    this.state = 'empty';
    this.value = undefined;
    this.cycleHead = undefined;
    this.unkept = undefined;
    if (this.standsFor) this.standsFor.standIn = undefined;
  }

  private static joinCycle(head: Memo<unknown>): void {
    const start = running.indexOf(head);
    for (const member of running.slice(start + 1)) {
      if (member.cycleHead && running.indexOf(member.cycleHead) <= start) continue;
      member.cycleHead?.cycleMembers?.delete(member);
      member.cycleHead = head;
      (head.cycleMembers ??= new Set()).add(member);
    }
  }

  /** What was computed inside a cycle is not kept, or results would depend on which was asked for first. */
  private leaveCycle(members: ReadonlySet<Memo<unknown>>): void {
    for (const member of members) {
      for (const source of member.sources ?? NONE) if (source !== this) this.read(source);
    }
    for (const member of members) {
      this.sources?.delete(member);
      member.release(this);
      (this.unkept ??= new Set()).add(member.standsFor ?? member);
      member.forget();
    }
  }

  private hasRead(source: Signal): boolean {
    return this.sources?.has(source) === true;
  }

  private sourcesHold(): boolean {
    for (const source of this.sources ?? NONE) {
      if (source instanceof Memo && !source.verify()) return false;
      if (source.changedAt > this.verifiedAt) return false;
    }
    return true;
  }

  private refresh(): void {
    if (this.state === 'fresh') return;
    const hadValue = this.state === 'mayBeStale';
    this.state = 'running';
    running.push(this);
    try {
      if (!hadValue || this.unkept || !this.sourcesHold()) this.recompute(hadValue);
      this.state = 'fresh';
      this.verifiedAt = clock;
    } catch (error) {
      this.state = 'empty';
      throw error;
    } finally {
      running.pop();
      const members = this.cycleMembers;
      this.cycleMembers = undefined;
      if (members) this.leaveCycle(members);
    }
  }

  private recompute(hadValue: boolean): void {
    const before = this.sources ?? NONE;
    this.sources = undefined;
    this.unkept = undefined;
    try {
      const value = this.compute();
      if (hadValue && this.same?.(this.value, value)) return;
      this.value = value;
      this.changedAt = ++clock;
    } finally {
      for (const source of before) if (!this.hasRead(source)) source.release(this);
    }
  }
}
