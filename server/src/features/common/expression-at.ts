// The FHIRPath expression that the cursor is in.
import { expressionsIn, writtenOffsets } from '../../compiler/for-features';
import type { Setting } from '../../fhirpath/type-check';
import type { Model } from '../../project/model';
import { withUsers, type Cursor } from '../../project/record-queries';
import { writtenAt } from '../../source/places';

export interface ExpressionAt {
  readonly text: string;
  /** The cursor's offset in the text. */
  readonly offset: number;
  /** For each offset in the text, that in the cursor's run. */
  readonly written: readonly number[];
  /** One for each place where it is obeyed or inserted. */
  readonly settings: readonly Setting[];
}

export function expressionAt(model: Model, { declaration, run, offset }: Cursor): ExpressionAt | undefined {
  const found = withUsers(model, declaration)
    .flatMap((user) => expressionsIn(model, user, model.recordOf(user)))
    .map((expression) => ({ ...expression, place: writtenAt(expression.site, expression.value) }))
    .filter(({ place }) => place.exact && place.run === run && place.start < offset && offset <= place.end);
  if (found.length === 0) return undefined;
  const [{ site, value, place }] = found;
  const written = writtenOffsets(site, value).map((at) => at - value.start + place.start);
  const next = written.findIndex((at) => at >= offset);
  return {
    text: value.value,
    offset: next < 0 ? value.value.length : next,
    written,
    settings: found.map(({ setting }) => setting),
  };
}
