import type { Model } from '../../project/model';
import type { Cursor } from '../../project/record-queries';
import { paragraph, type Card, type Line } from '../cards/card';
import { touches, type Statement } from '../common/statement-at';

/** The `Context` entry at the cursor as it is exported. On the keyword, all of them. */
export function contextsAt(
  model: Model,
  { declaration, run, offset }: Cursor,
  { metadata }: Statement,
): Card {
  if (metadata?.keyword !== 'Context') return [];
  const onKeyword = touches(metadata.keywordSpan, offset);
  const lines = (model.recordOf(declaration).contexts ?? [])
    .filter(({ site, span }) => onKeyword || (site?.run === run && span && touches(span, offset)))
    .map(({ type, expression }): Line => ['type ', { code: type }, ', expression ', { code: expression }]);
  if (lines.length === 0) return [];
  if (lines.length === 1) return [paragraph({ strong: 'Exported context:' }, ' ', ...lines[0])];
  return [paragraph({ strong: 'Exported contexts' }), { list: lines.map((line) => ({ line })) }];
}
