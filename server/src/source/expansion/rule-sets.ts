// The project's rule sets, as an `insert` sees them.
import { LRUCache } from 'lru-cache';
import { instantiate, type Instantiation } from '../../syntax/template';
import type { InsertRule, Item } from '../../syntax/tree';
import type { Declaration } from '../declaration';
import type { Declarations, RuleSetMention } from '../declarations';
import type { Site } from '../places';
import { isInPlainRuleSet, type Reporter } from '../reporter';
import { didYouMean, listed, nearest, quote, replacements } from '../suggestions';
import { reportPassedOn } from './passed-on';
import { MOST_INSERT_DEPTH } from './limits';

const MOST_KEPT_INSTANTIATIONS = 5000;
const instantiations = new WeakMap<Item, LRUCache<string, Instantiation>>();

/** Of two namesakes, which is an error of its own, the one that fits the insert. */
function findRuleSet(declarations: Declarations, rule: InsertRule): Declaration | undefined {
  const candidates = declarations.named('RuleSet', rule.ruleSet?.text ?? '');
  const hasArguments = rule.argumentList !== undefined;
  return candidates.find(({ item }) => (item.parameters !== undefined) === hasArguments) ?? candidates[0];
}

function count(number: number, noun: string): string {
  return `${number === 0 ? 'no' : number} ${noun}${number === 1 ? '' : 's'}`;
}

/** The rule set that an `insert` names, if its arguments fit. */
export function resolveRuleSet(
  declarations: Declarations,
  reporter: Reporter<RuleSetMention>,
  rule: InsertRule,
  site: Site,
): Declaration | undefined {
  const word = rule.ruleSet;
  if (!word) return undefined;
  const declaration = findRuleSet(declarations, rule);
  reporter.mentions.push({ kind: 'name', role: 'ruleSet', site, word, declaration });
  if (!declaration) {
    if (isInPlainRuleSet(site)) return undefined;
    const near = nearest(word.text, declarations.namesOf('RuleSet'));
    const repairs = replacements(word, word.text, near);
    reporter.report(
      'unknown-name',
      site,
      word,
      `No rule set is named ${quote(word.text)}.${didYouMean(near)}`,
      { repairs },
    );
    return undefined;
  }
  const parameters = declaration.item.parameters?.map(({ text }) => text) ?? [];
  if (parameters.length === rule.arguments.length) return declaration;
  if (rule.arguments.length > parameters.length && reportPassedOn(reporter, rule, site)) return undefined;
  const names = parameters.length > 0 ? ` (${listed(parameters, 'and')})` : '';
  const hint =
    rule.arguments.length > parameters.length && parameters.length > 0
      ? ' Write \\, for a comma inside an argument.'
      : '';
  const message = `${word.text} takes ${count(parameters.length, 'argument')}${names}, but is given ${rule.arguments.length || 'none'}.${hint}`;
  const related = { place: declaration.namePlace, message: 'The rule set' };
  reporter.report(
    'invalid-arguments',
    site,
    { start: word.start, end: (rule.argumentList ?? word).end },
    message,
    { related },
  );
  return undefined;
}

export function instantiateOnce(item: Item, args: readonly string[]): Instantiation {
  let known = instantiations.get(item);
  // With `max`, the cache would allocate all its slots at once, for each rule set.
  if (!known)
    instantiations.set(
      item,
      (known = new LRUCache({ maxSize: MOST_KEPT_INSTANTIATIONS, sizeCalculation: () => 1 })),
    );
  const key = args.join('\0');
  let instantiation = known.get(key);
  if (!instantiation) known.set(key, (instantiation = instantiate(item, args)));
  return instantiation;
}

/** About how many rules an `insert` yields, counted without expanding it. */
export function estimateSize(
  declarations: Declarations,
  insert: InsertRule,
  sizes = new Map<Declaration, number>(),
  depth = 0,
): number {
  const declaration = findRuleSet(declarations, insert);
  if (!declaration || depth > MOST_INSERT_DEPTH) return 0;
  let size = sizes.get(declaration);
  if (size !== undefined) return size;
  sizes.set(declaration, 0);
  size = 0;
  for (const rule of declaration.item.runs[0].rules)
    size += 1 + (rule.kind === 'insert' ? estimateSize(declarations, rule, sizes, depth + 1) : 0);
  sizes.set(declaration, size);
  return size;
}
