// What a caret rule on an element leaves in that element's history.
import type { Element } from '../../fhir/element';
import type { Revision } from '../../fhir/revisions';
import type { EntryWatch } from '../values/caret-entries';
import type { Draft } from '../values/draft';
import { writeCaret } from '../values/item-carets';
import type { Assignment } from '../values/value-node';
import type { ValueTree } from '../values/value-tree';
import { findDraft } from '../values/writer';
import { ownRevisions } from './differential';
import { replay, type ElementEdit } from './element-history';

export class CaretEdit implements ElementEdit {
  readonly kind = 'edit';

  constructor(
    private readonly tree: ValueTree,
    private readonly assignment: Assignment,
    /** SUSHI lets the first rule on a type's aggregation replace the inherited list, and not add to it. */
    private readonly startsAggregation: boolean,
  ) {}

  get property(): string {
    return this.assignment.stops[0].element.name;
  }

  applyTo(draft: Draft, watch?: EntryWatch): void {
    const { tree, assignment } = this;
    const { parent } = assignment.node;
    if (this.startsAggregation && parent) findDraft(draft, parent)?.remove('aggregation');
    writeCaret(draft, tree, assignment, watch);
  }
}

/** In SUSHI a slice that a path such as `valueString` has made shares its type with the choice, until one is narrowed. */
export function shareTypeWithChoice(slice: Element): void {
  const { sliced: choice, revision } = slice;
  if (!choice?.isChoice || !revision || slice.baseline?.step.kind !== 'sliced') return;
  const [made, ...narrowed] = ownRevisions(slice).flatMap(({ step }) =>
    step.kind === 'facts' && step.facts.types ? [step.facts.types] : [],
  );
  const at = made && narrowed.length === 0 ? choice.facts.types.indexOf(made[0]) : -1;
  if (at >= 0) choice.revise(sharedType(revision, at), revision.origin);
}

function sharedType(ofSlice: Revision, at: number): ElementEdit {
  return {
    kind: 'edit',
    property: 'type',
    applyTo(draft) {
      draft.list('type')[at] = replay(ofSlice, new Set(['type'])).entries('type')[0];
    },
  };
}
