import { nodesOf } from '../../fhirpath/expression';
import { PATH_FUNCTIONS } from '../../fhirpath/functions';
import { parseFhirPath } from '../../fhirpath/parse';
import type { Model } from '../../project/model';
import type { Cursor } from '../../project/record-queries';
import * as T from '../../syntax/tokens';
import type { Span } from '../../syntax/tree';
import type { Card } from '../cards/card';
import { functionCard } from '../cards/function-card';
import { expressionAt } from '../common/expression-at';
import { touches, type Statement } from '../common/statement-at';

export function onPathFunction(
  model: Model,
  cursor: Cursor,
  { touched }: Statement,
): { span: Span; card: Card } | undefined {
  const at = touched && T.is(touched, T.AnyString) ? expressionAt(model, cursor) : undefined;
  const tree = at && parseFhirPath(at.text).tree;
  if (!at || !tree) return undefined;
  const name = nodesOf(tree).flatMap((node) =>
    node.kind === 'call' && touches(node.name, at.offset) ? node.name : [],
  )[0];
  const known = name && PATH_FUNCTIONS.get(name.text);
  return (
    known && { span: { start: at.written[name.start], end: at.written[name.end] }, card: functionCard(known) }
  );
}
