// The project's URLs inside FHIRPath and XPath: `extension('…')`, `memberOf('…')` or `system = '…'`.
import type { Model } from '../../project/model';
import type { Declaration } from '../../source/declaration';
import type { Site } from '../../source/places';
import type { Word } from '../../syntax/tree';
import { ADDRESS_END, definitionAt } from './addresses';
import { contentOf, partOf, type Use } from './occurrence';
import { definitionReferent, elementReferent } from './referent';

/** A quoted URL as an argument or an operand, which prose does not have. */
const URL_LITERAL = /([(=~|,]\s*')([a-z]+:[^'\\\s]+)(?=')/g;
/** What follows an extension's URL where one of its sub-extensions is asked for. */
const SUB_EXTENSION = /('\s*\)\s*\.extension(?:\(|\s*\.where\(\s*url\s*=)\s*')([^'\\:]+)(?=')/y;

/** `content` is a string as it is written. */
export function usesInExpression(model: Model, site: Site, content: Word): Use[] {
  if (!content.text.includes("'")) return [];
  const uses: Use[] = [];
  for (const { 1: before, 2: url, index } of content.text.matchAll(URL_LITERAL)) {
    const start = index + before.length;
    const word = partOf(content, start, start + url.search(ADDRESS_END));
    const target = definitionAt(model, word.text);
    if (!target) continue;
    uses.push({ referent: definitionReferent(target), role: 'address', site, word });
    let element = target.kind === 'extension' ? model.trees.open(target) : undefined;
    for (let end = start + url.length; element;) {
      SUB_EXTENSION.lastIndex = end;
      const [, gap, name] = SUB_EXTENSION.exec(content.text) ?? [];
      element = name === undefined ? undefined : element.child('extension')?.slice(name);
      if (!element) break;
      end += gap.length + name.length;
      uses.push({
        referent: elementReferent(element),
        role: 'use',
        site,
        word: partOf(content, end - name.length, end),
      });
    }
  }
  return uses;
}

export function usesInKeywords(
  model: Model,
  {
    item: {
      runs: [run],
    },
  }: Declaration,
): Use[] {
  const site = { run };
  return run.metadata
    .flatMap(({ keyword, string, contexts = [] }) =>
      string && (keyword === 'Expression' || keyword === 'XPath') ? [string] : contexts,
    )
    .flatMap((entry) =>
      entry.kind === 'string' ? usesInExpression(model, site, contentOf(site, entry)) : [],
    );
}
