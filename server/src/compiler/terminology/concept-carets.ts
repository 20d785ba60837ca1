import type { Element } from '../../fhir/element';
import type { CaretRule } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { ValueTree } from '../values/value-tree';

/** The caret rules at the concepts of a code system or a value set. */
export class ConceptCarets {
  private readonly trees = new Map<string, ValueTree>();
  private element?: Element;

  constructor(
    private readonly checker: Checker,
    private readonly conceptElement: () => Element | undefined,
  ) {}

  apply(concept: string, { caretSteps, site }: ExpandedRule, rule: CaretRule): void {
    this.element ??= this.conceptElement();
    if (!this.element) return;
    const tree = this.trees.get(concept) ?? new ValueTree(this.checker, this.element, 'caret');
    this.trees.set(concept, tree);
    tree.apply(caretSteps, site, rule.value);
  }

  finish(): void {
    for (const tree of this.trees.values()) tree.finish();
    if (this.element) this.element.tree.sealed = true;
  }
}
