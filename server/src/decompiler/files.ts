// Puts the finished items into files, with the invariants, rule sets and aliases that they use.
import type { Aliases } from './core/aliases';
import type { Item } from './item';
import type { Layout } from './layout';
import type { Invariants } from './structures/invariants';

export interface SharedItems {
  readonly invariants: Invariants;
  /** Their texts, by name. */
  readonly ruleSets: ReadonlyMap<string, string>;
  readonly aliases: Aliases;
  readonly layout: Layout;
}

/** Each group is one file. An invariant goes below the first item that obeys it. */
export function filesOf(
  groups: readonly (readonly Item[])[],
  { invariants, ruleSets, aliases, layout }: SharedItems,
): Map<string, string> {
  const [obeyed, inserted] = [new Set<string>(), new Set<string>()];
  const textsOf = (item: Item): string[] => {
    const [own, ...mappings] = item.texts;
    const rules = item.proposal.lines.map(({ rule }) => rule);
    for (const rule of rules) if (rule.kind === 'insert') inserted.add(rule.ruleSet);
    const names = new Set(rules.flatMap((rule) => (rule.kind === 'obeys' ? rule.invariants : [])));
    const first = [...names].filter((name) => !obeyed.has(name));
    for (const name of first) obeyed.add(name);
    return [own, ...first.flatMap((name) => invariants.byName.get(name)?.text ?? []), ...mappings];
  };
  const files = new Map(
    groups.map((items) => [items[0].context.entry.file, `${items.flatMap(textsOf).join('\n\n')}\n`]),
  );
  const usedSets = [...ruleSets].filter(([name]) => inserted.has(name)).map(([, text]) => text);
  const aliasLines = aliases.declarationsFor([...files.values(), ...usedSets]).join('\n');
  const [only] = files;
  // A single resource stays in a single file.
  if (files.size === 1)
    return files.set(only[0], [aliasLines, ...usedSets, only[1]].filter(Boolean).join('\n\n'));
  return new Map([
    ...(aliasLines ? [[layout.sharedFile('Alias'), `${aliasLines}\n`] as const] : []),
    ...(usedSets.length > 0 ? [[layout.sharedFile('RuleSet'), `${usedSets.join('\n\n')}\n`] as const] : []),
    ...files,
  ]);
}
