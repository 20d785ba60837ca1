// SUSHI gathers a value set's own codes of one system at the first of them, and leaves inserted ones in place.
// So moving codes into or out of a rule set can change their order.
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import type { Selection } from './rows';

type IsOwn = (rule: ExpandedRule) => boolean;

function gathered(rules: readonly ExpandedRule[], isOwn: IsOwn): ExpandedRule[] {
  const first = rules.findIndex(isOwn);
  if (first < 0) return [...rules];
  return [
    ...rules.slice(0, first),
    ...rules.filter(isOwn),
    ...rules.slice(first).filter((one) => !isOwn(one)),
  ];
}

/** `moves` tells the rules that would cross between the item and a rule set. */
export function keepsCodeOrder({ project: { model }, declaration }: Selection, moves: IsOwn): boolean {
  if (declaration.kind !== 'ValueSet') return true;
  const bySystem = new Map<string, ExpandedRule[]>();
  for (const expanded of model.expansionsOf(declaration).flatMap(({ rules }) => rules)) {
    const { rule } = expanded;
    const component = rule.kind === 'component' ? rule : undefined;
    const code = rule.kind === 'concept' ? rule.codes[0] : component?.code;
    if (!code) continue;
    const key = `${component?.exclude ?? false} ${model.withoutAlias((code.system ?? component?.system)?.text ?? '')}`;
    const rules = bySystem.get(key) ?? [];
    bySystem.set(key, rules);
    rules.push(expanded);
  }
  return [...bySystem.values()].every((rules) => {
    const after = gathered(rules, (one) => !one.site.insert !== moves(one));
    return gathered(rules, ({ site }) => !site.insert).every((one, at) => one === after[at]);
  });
}
