import type { Element } from '../../fhir/element';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import type { CaretRule } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { EntryWatch, needsWatching } from '../values/caret-entries';
import { Draft } from '../values/draft';
import { writeCarets } from '../values/item-carets';
import type { Assignment } from '../values/value-node';
import { ValueTree } from '../values/value-tree';

interface ConceptRules {
  readonly tree: ValueTree;
  readonly assignments: Assignment[];
}

/** The caret rules at the concepts of a code system or a value set. */
export class ConceptCarets {
  private readonly concepts = new Map<string, ConceptRules>();
  private element?: Element;

  constructor(
    private readonly checker: Checker,
    private readonly conceptElement: () => Element | undefined,
  ) {}

  get isEmpty(): boolean {
    return this.concepts.size === 0;
  }

  apply(concept: string, { caretSteps, site }: ExpandedRule, rule: CaretRule): Assignment | undefined {
    this.element ??= this.conceptElement();
    if (!this.element) return undefined;
    let rules = this.concepts.get(concept);
    if (!rules)
      this.concepts.set(
        concept,
        (rules = { tree: new ValueTree(this.checker, this.element, 'caret'), assignments: [] }),
      );
    const assignment = rules.tree.apply(caretSteps, site, rule.value);
    if (assignment) rules.assignments.push(assignment);
    return assignment;
  }

  finish(): void {
    for (const { tree } of this.concepts.values()) tree.finish();
    if (this.element) this.element.tree.sealed = true;
    this.checker.later((later) => {
      for (const { tree, assignments } of this.concepts.values()) {
        if (!assignments.some(needsWatching) || !mayClash(assignments)) continue;
        const watch = new EntryWatch(false);
        writeCarets(Draft.of({}), tree, assignments, watch);
        watch.report(later);
      }
    });
  }

  writeInto(draftOf: (concept: string) => Draft | undefined): void {
    for (const [concept, { tree, assignments }] of this.concepts) {
      const draft = draftOf(concept);
      if (draft) writeCarets(draft, tree, assignments);
    }
  }
}

/** A concept inherits nothing, so the commonest rules, which count up by `[+]` and `[=]` alone, need no closer look. */
function mayClash(assignments: readonly Assignment[]): boolean {
  return assignments.some(({ stops }) =>
    stops.some(
      ({ element, step, index }) =>
        (element.sliced && !element.isChoice) ||
        (index > 0 && step.segment.brackets.some(({ text }) => /^\d/.test(text))),
    ),
  );
}
