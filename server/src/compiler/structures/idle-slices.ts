// A path such as `valueString` makes a slice. SUSHI does not look at a path that no rule goes on to use, so it makes none.
import type { Element } from '../../fhir/element';
import type { Revision } from '../../fhir/revisions';
import type { Span } from '../../syntax/tree';
import { isRuleOrigin } from '../core/record';
import type { Stop } from '../core/trail';

/** The history without the step that this name in a path caused. */
function without(revision: Revision | undefined, cause: Span): Revision | undefined {
  if (!revision) return undefined;
  if (isRuleOrigin(revision.origin) && revision.origin.span === cause) return revision.previous;
  const previous = without(revision.previous, cause);
  return previous === revision.previous ? revision : { ...revision, previous };
}

export class IdleSlices {
  /** Each with the name that made it. */
  private readonly slices = new Map<Element, Span>();

  note(stops: readonly Stop[], takesEffect: boolean): void {
    if (takesEffect && this.slices.size === 0) return;
    for (const { element, step } of stops) {
      const { declared } = element;
      if (takesEffect) this.slices.delete(element);
      else if (
        element.sliced &&
        isRuleOrigin(declared) &&
        declared.span === step.segment.name &&
        element.revision?.previous === element.baseline &&
        !element.isUnfolded
      )
        this.slices.set(element, declared.span);
    }
  }

  finish(): void {
    for (const [slice, cause] of [...this.slices].reverse()) {
      const choice = slice.sliced;
      if (!choice) continue;
      choice.dropSlice(slice);
      const revision = choice.hasSlices ? choice.revision : without(choice.revision, cause);
      if (revision !== choice.revision && choice.originOf('slicing') === choice.declared)
        choice.assume({ slicing: undefined });
      choice.revision = revision;
    }
  }
}
