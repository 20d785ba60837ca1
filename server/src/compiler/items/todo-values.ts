// The TODO that Create an Example and the quick fixes write is valid FSH, so without a hint it would be published.
import type { Span, Value } from '../../syntax/tree';
import type { Checker } from '../core/checker';

export const BASE64_TODO = 'VE9ETw==';
/** Alone, at the end of a URL, or as the whole of a narrative. */
const TODO_TEXT = new RegExp(`^(?:TODO|${BASE64_TODO}|https?://\\S*/TODO|<div [^>]*>TODO</div>)$`);

function todoIn({ model }: Checker, value: Value | undefined): Span | undefined {
  if (value?.kind === 'string') return TODO_TEXT.test(value.value) ? value : undefined;
  if (value?.kind !== 'code' || value.code.text !== 'TODO') return undefined;
  const isRealCode = model.declarations('CodeSystem').some((system) => model.conceptsOf(system).has('TODO'));
  return isRealCode ? undefined : value.code;
}

export function hintAtTodoValues(checker: Checker): void {
  for (const run of checker.declaration.item.runs) {
    if (!run.text.includes('TODO') && !run.text.includes(BASE64_TODO)) continue;
    const values = [
      ...run.metadata.map(({ string }) => string),
      ...run.rules.map((rule) =>
        rule.kind === 'assignment' || rule.kind === 'caret' ? rule.value : undefined,
      ),
    ];
    for (const span of values.flatMap((value) => todoIn(checker, value) ?? []))
      checker.report(
        'todo-value',
        { run },
        span,
        'This TODO is a placeholder. Replace it with the real value.',
      );
  }
}
