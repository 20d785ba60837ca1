import type { ExtensionContext } from '../../fhir/library';
import type { Span } from '../../syntax/tree';
import type { Declaration } from '../../source/declaration';
import { metadataEnd, removeLine } from './metadata';
import { lineEndOf } from '../../source/places';
import type { ItemRecord } from '../core/record';
import type { Fix } from '../../source/problem';

function asKeywordEntry({ type, expression }: ExtensionContext): string {
  if (type === 'fhirpath') return JSON.stringify(expression);
  const [url, id] = expression.split('#');
  if (id === undefined) return url.includes('/') ? url : url.replace(/:([^.]*)/g, '[$1]');
  if (type === 'extension')
    return `${url}#${id
      .split('.')
      .map((part) => `extension[${part}]`)
      .join('.')}`;
  const path = id
    .split('.')
    .slice(1)
    .join('.')
    .replace(/:([^.]*)/g, '[$1]');
  return path ? `${url}#${path}` : url;
}

/** Rewrites the item's own `^context` rules as the keyword. */
export function contextKeywordFix(
  declaration: Declaration,
  { rules, contexts: all = [], problems }: ItemRecord,
): { fix: Fix; rules: Span[] } | undefined {
  const [run] = declaration.item.runs;
  const contexts = all.filter(({ site }) => site);
  if (problems.some(({ code }) => code === 'unknown-context') || contexts.length !== all.length)
    return undefined;
  const own = rules.filter(
    ({ caretSteps, hasPath }) => !hasPath && caretSteps[0]?.segment.name.text === 'context',
  );
  const isPlain = own.every(
    ({ site, caretSteps }) =>
      !site.insert && /^(type|expression)$/.test(caretSteps.at(-1)?.segment.name.text ?? ''),
  );
  if (own.length === 0 || own.length !== 2 * contexts.length || !isPlain || declaration.metadata('Context'))
    return undefined;
  const at = metadataEnd(run, declaration.item.header.end);
  const keyword = {
    run,
    start: at,
    end: at,
    text: `${lineEndOf(run)}Context: ${contexts.map(asKeywordEntry).join(', ')}`,
  };
  const removals = own.map(({ rule }) => removeLine(run, rule));
  const fix = {
    title: 'Turn the ^context rules into Context:',
    edits: [keyword, ...removals],
    certain: false,
  };
  return { fix, rules: own.map(({ rule }) => rule) };
}
