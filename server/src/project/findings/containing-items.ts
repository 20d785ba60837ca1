// Finds the items whose resources hold an inline instance, an invariant or a mapping, since their findings may belong to it.
import { isLocal, STRUCTURE_KINDS } from '../../compiler/core/definitions';
import { DEEPEST_NESTING } from '../../compiler/values/inline-circles';
import { Memo } from '../../incremental/memo';
import { TrackedIndex } from '../../incremental/tracked-index';
import { inReadingOrder, type Declaration } from '../../source/declaration';
import type { Model } from '../model';
import { isSameList } from '../soundness';

/** The names that an item assigns or obeys, found without checking it. */
function partsNamedIn(model: Model, declaration: Declaration): string[] {
  const names = new Set<string>();
  for (const { rules } of model.expansionsOf(declaration)) {
    for (const { rule } of rules) {
      if (rule.kind === 'obeys') for (const { text } of rule.invariants) names.add(text);
      else if (rule.kind !== 'assignment' && rule.kind !== 'caret') continue;
      // A name such as 123 is read as a number.
      else if (rule.value?.kind === 'name' || rule.value?.kind === 'number') names.add(rule.value.text);
    }
  }
  return [...names];
}

export class ContainingItems {
  private readonly byPartName = new TrackedIndex<Declaration>(inReadingOrder);
  private readonly states = new Map<Declaration, { readonly names: Memo<string[]>; indexed: string[] }>();
  private readonly unindexed = new Set<Declaration>();

  constructor(private readonly model: Model) {}

  add(declaration: Declaration): void {
    if (/^(Alias|RuleSet|Invariant|Mapping|Preamble)$/.test(declaration.kind)) return;
    const names = new Memo(() => partsNamedIn(this.model, declaration), {
      same: isSameList,
      onMayBeStale: () => this.unindexed.add(declaration),
    });
    this.states.set(declaration, { names, indexed: [] });
    this.unindexed.add(declaration);
  }

  remove(declaration: Declaration): void {
    this.index(declaration, []);
    this.states.get(declaration)?.names.dispose();
    this.states.delete(declaration);
    this.unindexed.delete(declaration);
  }

  /** Brings the index up to date, which `of` assumes. */
  settle(): void {
    for (const declaration of this.unindexed) {
      this.unindexed.delete(declaration);
      this.index(declaration, this.states.get(declaration)?.names.get() ?? []);
    }
  }

  /** The item itself, and then those that it goes into, as far up as instances may be nested. */
  of(part: Declaration): Declaration[] {
    const levels = new Map([[part, 0]]);
    for (const [declaration, level] of levels) {
      if (level > DEEPEST_NESTING) break;
      for (const container of this.directContainersOf(declaration))
        if (!levels.has(container)) levels.set(container, level + 1);
    }
    return [...levels.keys()];
  }

  private directContainersOf(part: Declaration): readonly Declaration[] {
    const { model } = this;
    if (part.kind === 'Mapping') {
      const name = part.metadata('Source')?.name?.text ?? '';
      const source = model.definitions.find(model.withoutAlias(name), STRUCTURE_KINDS);
      return source && isLocal(source) ? [source.declaration] : [];
    }
    if (part.kind === 'Alias' || part.kind === 'RuleSet') return [];
    const id = model.definitionOf(part)?.id ?? part.name;
    return [...new Set([part.name, id])].flatMap((name) => this.byPartName.get(name));
  }

  private index(declaration: Declaration, names: string[]): void {
    const state = this.states.get(declaration);
    if (!state || state.indexed === names) return;
    const [before, after] = [new Set(state.indexed), new Set(names)];
    for (const name of before) if (!after.has(name)) this.byPartName.delete(name, declaration);
    for (const name of after) if (!before.has(name)) this.byPartName.add(name, declaration);
    state.indexed = names;
  }
}
