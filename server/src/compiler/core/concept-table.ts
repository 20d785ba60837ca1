import type { ConceptRule } from '../../syntax/tree';
import type { Expansion } from '../../source/expansion/expand';
import type { CodeStep, ExpandedRule } from '../../source/expansion/expanded-rule';
import { NameIndex } from '../../wording/name-index';

/** A rule that declares a concept. The last of its `codes` is the concept's own; the others are its ancestors. */
export type Concept = ExpandedRule & { readonly rule: ConceptRule };

interface Entry {
  readonly concept: Concept;
  readonly expansion: Expansion;
  readonly position: number;
  /** Another rule with the same code. */
  next?: Entry;
}

export function isConcept(expanded: ExpandedRule): expanded is Concept {
  return expanded.rule.kind === 'concept' && expanded.rule.codes.length > 0;
}

export function ownCode({ codes }: Concept): CodeStep {
  return codes[codes.length - 1];
}

/** The concepts of a code system, by code. An edit costs only the runs that it touched. */
export class ConceptTable {
  private readonly entries = new Map<string, Entry>();
  private order = new Map<Expansion, number>();
  /** The codes that several rules declare. */
  readonly repeated = new Set<string>();

  private knownSpellings: NameIndex | undefined;

  update(expansions: readonly Expansion[]): this {
    this.knownSpellings = undefined;
    const before = this.order;
    this.order = new Map(expansions.map((expansion, index) => [expansion, index]));
    for (const expansion of before.keys()) if (!this.order.has(expansion)) this.remove(expansion);
    for (const expansion of expansions) if (!before.has(expansion)) this.add(expansion);
    return this;
  }

  get size(): number {
    return this.entries.size;
  }

  /** Rules are lacking, so a code that is not here may still be meant. */
  get incomplete(): boolean {
    return [...this.order.keys()].some(({ incomplete }) => incomplete);
  }

  get spellings(): NameIndex {
    return (this.knownSpellings ??= new NameIndex(
      Array.from(this.concepts(), (concept) => ownCode(concept).code.code.text),
    ));
  }

  has(code: string): boolean {
    return this.entries.has(code);
  }

  /** The rules that declare a code, in order. */
  declaring(code: string): Concept[] {
    return this.entriesOf(code)
      .sort((a, b) => this.compare(a, b))
      .map(({ concept }) => concept);
  }

  /** Whether the code is declared above this concept. */
  comesBefore(code: string, concept: Concept): boolean {
    const own = this.entriesOf(ownCode(concept).code.code.text).find((entry) => entry.concept === concept);
    return this.entriesOf(code).some((entry) => !own || this.compare(entry, own) < 0);
  }

  /** In order. */
  *concepts(): Generator<Concept> {
    for (const { rules } of this.order.keys()) for (const rule of rules) if (isConcept(rule)) yield rule;
  }

  private compare(a: Entry, b: Entry): number {
    return (this.order.get(a.expansion) ?? 0) - (this.order.get(b.expansion) ?? 0) || a.position - b.position;
  }

  private entriesOf(code: string): Entry[] {
    const found: Entry[] = [];
    for (let entry = this.entries.get(code); entry; entry = entry.next) found.push(entry);
    return found;
  }

  private add(expansion: Expansion): void {
    expansion.rules.forEach((concept, position) => {
      if (!isConcept(concept)) return;
      const code = ownCode(concept).code.code.text;
      const next = this.entries.get(code);
      this.entries.set(code, { concept, expansion, position, next });
      if (next) this.repeated.add(code);
    });
  }

  private remove(expansion: Expansion): void {
    for (const code of new Set(
      expansion.rules.filter(isConcept).map((concept) => ownCode(concept).code.code.text),
    )) {
      const left = this.entriesOf(code).filter((entry) => entry.expansion !== expansion);
      left.forEach((entry, index) => (entry.next = left[index + 1]));
      if (left.length > 0) this.entries.set(code, left[0]);
      else this.entries.delete(code);
      if (left.length < 2) this.repeated.delete(code);
    }
  }
}
