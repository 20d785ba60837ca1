import type { Run } from '../syntax/tree';
import type { Declaration } from './declaration';
import { expandRun, type Expansion } from './expansion/expand';
import { withinLimit } from './expansion/limits';
import { identify, propertiesOf, type LocalDefinition, type Properties } from './identity';
import { buildItem, checkContexts, finishItem } from './items/check-item';
import { Memo } from './memo';
import type { Model } from './model';
import type { Build, ContextRecord, ItemRecord } from './record';
import { ConceptTable } from './terminology/concept-table';
import { namesAssignedIn } from './values/inline-circles';

interface RunState {
  readonly expansion: Memo<Expansion>;
  readonly properties: Memo<Properties>;
}

function sameFields<Fields extends object>(a: Fields | undefined, b: Fields | undefined): boolean {
  if (!a || !b) return a === b;
  return Object.keys({ ...a, ...b }).every((key) => a[key as keyof Fields] === b[key as keyof Fields]);
}

/** The memoised results for one item. */
export class ItemState {
  readonly identity: Memo<LocalDefinition | undefined>;
  readonly build: Memo<Build>;
  readonly contexts: Memo<ContextRecord>;
  readonly record: Memo<ItemRecord>;
  readonly concepts: Memo<ConceptTable>;
  readonly assignedNames: Memo<string[]>;
  /** What the index of definitions holds for it. */
  indexed?: LocalDefinition;
  private runs = new Map<Run, RunState>();

  constructor(
    private readonly model: Model,
    readonly declaration: Declaration,
    onDoubt: { identity: () => void; record: () => void },
  ) {
    const properties = (): Properties =>
      Object.assign({}, ...this.runStates().map((state) => state.properties.get()));
    this.identity = new Memo(() => identify(model, declaration, properties()), {
      same: sameFields,
      onDoubt: onDoubt.identity,
    });
    this.build = new Memo(() => buildItem(model, declaration));
    this.contexts = new Memo(() => checkContexts(model, declaration));
    this.record = new Memo(() => finishItem(model, declaration, this.build.get()), {
      onDoubt: onDoubt.record,
    });
    this.assignedNames = new Memo(() => namesAssignedIn(model, declaration), { same: sameFields });
    let table: ConceptTable | undefined;
    this.concepts = new Memo(() => (table ??= new ConceptTable()).update(this.expansions()));
  }

  expansions(): Expansion[] {
    const states = this.runStates();
    return withinLimit(this.declaration.item.runs, (index) => states[index].expansion.get());
  }

  dispose(): void {
    for (const memo of [
      this.identity,
      this.build,
      this.contexts,
      this.record,
      this.concepts,
      this.assignedNames,
    ])
      memo.dispose();
    this.keepRuns([]);
  }

  private runStates(): RunState[] {
    const { runs } = this.declaration.item;
    if (runs.length !== this.runs.size || runs.some((run) => !this.runs.has(run))) this.keepRuns(runs);
    return runs.flatMap((run) => this.runs.get(run) ?? []);
  }

  private keepRuns(runs: readonly Run[]): void {
    const before = this.runs;
    this.runs = new Map(runs.map((run) => [run, before.get(run) ?? this.runState(run)]));
    for (const [run, { expansion, properties }] of before) {
      if (this.runs.has(run)) continue;
      expansion.dispose();
      properties.dispose();
    }
  }

  private runState(run: Run): RunState {
    const { model, declaration } = this;
    const expansion = new Memo(() => expandRun(model, declaration, run));
    const properties = new Memo(() => propertiesOf(model, declaration, run, () => expansion.get()), {
      same: sameFields,
    });
    return { expansion, properties };
  }
}
