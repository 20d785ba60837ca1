// The meaning of a project's items, computed on demand and kept until something that it read changes.
import { withoutVersion } from '../fhir/canonicals';
import type { Library } from '../fhir/library';
import type { ItemKind } from '../syntax/tree';
import { inReadingOrder, type Declaration } from '../source/declaration';
import { Definitions } from '../compiler/core/definitions';
import type { Expansion } from '../source/expansion/expand';
import { keysOf, mayRename, type LocalDefinition } from '../compiler/core/identity';
import type { BuiltResource } from '../compiler/core/built-resource';
import type { Queries } from '../compiler/core/queries';
import { GuideStore } from './guide-store';
import { oncePer } from '../wording/name-index';
import { ItemState } from './item-state';
import { Nesting } from '../incremental/nesting';
import { Memo } from '../incremental/memo';
import type { Build, ContextRecord, ItemRecord } from '../compiler/core/record';
import type { ProjectSettings } from '../compiler/core/settings';
import { StructureTrees } from '../compiler/core/structure-trees';
import type { ConceptTable } from '../compiler/core/concept-table';
import { TrackedIndex } from '../incremental/tracked-index';

export interface ModelListener {
  /** The item's record may have changed. */
  onStale(declaration: Declaration): void;
  onFault(error: unknown, declaration: Declaration): void;
}

/** The stack holds about three times as many. */
const MOST_NESTED_BUILDS = 100;

function isAlias({ kind }: Declaration): boolean {
  return kind === 'Alias';
}

const namesByKind = oncePer((declarations: readonly Declaration[]) => {
  const names = new Map<string, string[]>();
  for (const { kind, name } of declarations) if (!names.get(kind)?.push(name)) names.set(kind, [name]);
  return names;
});

export class Model implements Queries {
  readonly definitions: Definitions;
  readonly store: GuideStore;
  /** Each is told of the items that come and go. */
  readonly watchers: { added(item: Declaration): void; removed(item: Declaration): void }[] = [];
  readonly trees: StructureTrees = new StructureTrees(this);
  private readonly byName = new TrackedIndex<Declaration>(inReadingOrder);
  private readonly states = new Map<Declaration, ItemState>();
  private readonly unindexed = new Set<ItemState>();
  private readonly renaming = new Map<string, Memo<boolean>>();
  private readonly builds = new Nesting<Declaration, Build>(
    MOST_NESTED_BUILDS,
    (declaration) => this.stateOf(declaration).build.getUnlessCyclic(),
    (declaration) => this.stateOf(declaration).build.isFresh,
  );

  constructor(
    readonly settings: ProjectSettings,
    readonly library: Library,
    readonly listener: ModelListener,
  ) {
    this.definitions = new Definitions(library, (text) => this.withoutAlias(text));
    this.store = new GuideStore(this);
  }

  add(declaration: Declaration): void {
    const state: ItemState = new ItemState(this, declaration, {
      identity: () => this.unindexed.add(state),
      record: () => this.listener.onStale(declaration),
    });
    this.states.set(declaration, state);
    this.unindexed.add(state);
    if (declaration.name) this.byName.add(declaration.name, declaration);
    for (const watcher of this.watchers) watcher.added(declaration);
  }

  remove(declaration: Declaration): void {
    const state = this.stateOf(declaration);
    if (declaration.name) this.byName.delete(declaration.name, declaration);
    this.index(state, undefined);
    state.dispose();
    this.states.delete(declaration);
    this.unindexed.delete(state);
    this.store.forget(declaration);
    for (const watcher of this.watchers) watcher.removed(declaration);
  }

  has(declaration: Declaration): boolean {
    return this.states.has(declaration);
  }

  /** Brings the index of definitions up to date. Everything below assumes that it is. */
  settle(): void {
    for (const state of this.unindexed) {
      this.unindexed.delete(state);
      try {
        this.index(state, state.identity.get());
      } catch (error) {
        this.listener.onFault(error, state.declaration);
      }
    }
  }

  namesakes(name: string): readonly Declaration[] {
    return this.byName.get(name);
  }

  named(kind: ItemKind, name: string): readonly Declaration[] {
    const namesakes = this.byName.get(name);
    return namesakes.length === 0 ? namesakes : namesakes.filter((declaration) => declaration.kind === kind);
  }

  declarations(kind?: ItemKind): Declaration[] {
    return this.byName.all().filter((declaration) => !kind || declaration.kind === kind);
  }

  namesOf(kind: ItemKind): string[] {
    return namesByKind(this.byName.all()).get(kind) ?? [];
  }

  alias(name: string): Declaration | undefined {
    return this.byName.get(name).find(isAlias);
  }

  withoutAlias(text: string): string {
    const bare = withoutVersion(text);
    const value = this.alias(bare)?.item.aliasValue?.text;
    return value === undefined ? text : value + text.slice(bare.length);
  }

  mayRename(ruleSet: string): boolean {
    if (this.named('RuleSet', ruleSet).length === 0) return false;
    let memo = this.renaming.get(ruleSet);
    if (!memo)
      this.renaming.set(ruleSet, (memo = new Memo(() => mayRename(this, ruleSet), { same: Object.is })));
    return memo.get();
  }

  definitionOf(declaration: Declaration): LocalDefinition | undefined {
    return this.stateOf(declaration).identity.get();
  }

  expansionsOf(declaration: Declaration): Expansion[] {
    return this.stateOf(declaration).expansions();
  }

  namesAssignedIn(instance: Declaration): readonly string[] {
    return this.stateOf(instance).assignedNames.get();
  }

  conceptsOf(codeSystem: Declaration): ConceptTable {
    return this.stateOf(codeSystem).concepts.get();
  }

  recordOf(declaration: Declaration): ItemRecord {
    this.builds.prepare(declaration);
    return this.stateOf(declaration).record.get();
  }

  buildOf(declaration: Declaration): Build | undefined {
    return this.builds.get(declaration);
  }

  contextsOf(extension: Declaration): ContextRecord | undefined {
    return this.stateOf(extension).contexts.getUnlessCyclic();
  }

  resourceOf(declaration: Declaration): BuiltResource | undefined {
    this.builds.prepare(declaration);
    return this.stateOf(declaration).resource.getUnlessCyclic();
  }

  isChecked(declaration: Declaration): boolean {
    return this.stateOf(declaration).record.isFresh;
  }

  private stateOf(declaration: Declaration): ItemState {
    const state = this.states.get(declaration);
    if (!state) throw new Error(`${declaration.kind} ${declaration.name} is no longer in the project.`);
    return state;
  }

  private index(state: ItemState, definition: LocalDefinition | undefined): void {
    const { indexed } = state;
    if (indexed === definition) return;
    if (indexed) for (const key of keysOf(indexed)) this.definitions.local.delete(key, indexed);
    if (definition) for (const key of keysOf(definition)) this.definitions.local.add(key, definition);
    state.indexed = definition;
  }
}
