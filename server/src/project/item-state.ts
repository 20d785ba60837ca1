import { sectionsOf, type Section } from '../syntax/blocks';
import type { Item, Run } from '../syntax/tree';
import type { Declaration } from '../source/declaration';
import { expandSection, type Expansion } from '../source/expansion/expand';
import { withinLimit } from '../source/expansion/limits';
import { identify, propertiesOf, type LocalDefinition, type Properties } from '../compiler/core/identity';
import { buildItem, checkContexts, finishItem, writeItem } from '../compiler/items/check-item';
import { Memo } from '../incremental/memo';
import type { BuiltResource } from '../compiler/core/built-resource';
import type { Queries } from '../compiler/core/queries';
import type { Build, ContextRecord, ItemRecord } from '../compiler/core/record';
import { ConceptTable } from '../compiler/core/concept-table';
import { namesAssignedIn } from '../compiler/values/inline-circles';

interface SectionState {
  readonly section: Section;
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
  readonly resource: Memo<BuiltResource | undefined>;
  readonly concepts: Memo<ConceptTable>;
  readonly assignedNames: Memo<string[]>;
  /** What the index of definitions holds for it. */
  indexed?: LocalDefinition;
  /** By their first run. */
  private sections = new Map<Run, SectionState>();
  private sectioned?: Item;

  constructor(
    private readonly model: Queries,
    readonly declaration: Declaration,
    onMayBeStale: { identity: () => void; record: () => void },
  ) {
    const properties = (): Properties =>
      Object.assign({}, ...this.sectionStates().map((state) => state.properties.get()));
    this.identity = new Memo(() => identify(model, declaration, properties()), {
      same: sameFields,
      onMayBeStale: onMayBeStale.identity,
    });
    this.build = new Memo(() => buildItem(model, declaration));
    this.contexts = new Memo(() => checkContexts(model, declaration));
    this.record = new Memo(() => finishItem(model, declaration, this.build.get()), {
      onMayBeStale: onMayBeStale.record,
    });
    this.resource = new Memo(() => writeItem(model, declaration));
    this.assignedNames = new Memo(() => namesAssignedIn(model, declaration), { same: sameFields });
    let table: ConceptTable | undefined;
    this.concepts = new Memo(() => (table ??= new ConceptTable()).update(this.expansions()));
  }

  expansions(): Expansion[] {
    const states = this.sectionStates();
    return withinLimit(
      states.map(({ section }) => section),
      (index) => states[index].expansion.get(),
    );
  }

  dispose(): void {
    for (const memo of [
      this.identity,
      this.build,
      this.contexts,
      this.record,
      this.resource,
      this.concepts,
      this.assignedNames,
    ])
      memo.dispose();
    this.keepSectionsOf(undefined);
  }

  private sectionStates(): SectionState[] {
    const { item } = this.declaration;
    if (item !== this.sectioned) this.keepSectionsOf(item);
    return [...this.sections.values()];
  }

  private keepSectionsOf(item: Item | undefined): void {
    const before = this.sections;
    this.sectioned = item;
    this.sections = new Map();
    for (const section of item ? sectionsOf(item) : []) {
      const kept = before.get(section[0]);
      const isSame =
        kept?.section.length === section.length && section.every((run, at) => run === kept.section[at]);
      this.sections.set(section[0], isSame ? kept : this.sectionState(section));
    }
    for (const [run, state] of before) {
      if (this.sections.get(run) === state) continue;
      state.expansion.dispose();
      state.properties.dispose();
    }
  }

  private sectionState(section: Section): SectionState {
    const { model, declaration } = this;
    const expansion = new Memo(() => expandSection(model, declaration, section));
    const properties = new Memo(() => propertiesOf(model, declaration, section, () => expansion.get()), {
      same: sameFields,
    });
    return { section, expansion, properties };
  }
}
