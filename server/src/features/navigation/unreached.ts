// The words that a check never reached: beyond a path that does not resolve, or in a rule set that has no context.
// A name, or a code with its system, still means the same there, and a rename must not miss it.
import type { Declaration } from '../../source/declaration';
import { isIndex } from '../../source/expansion/expanded-rule';
import type { Model } from '../../project/model';
import { peek } from '../../compiler/core/names';
import type { Site } from '../../source/places';
import type { ItemRecord, Mention } from '../../compiler/core/record';
import { namesIn } from '../../source/rule-names';
import type { CodeValue, Rule, Word } from '../../syntax/tree';

export function unreachedMentions(model: Model, declaration: Declaration, record: ItemRecord): Mention[] {
  const reached = new Map<object, Set<number>>();
  const isNew = (site: Site, { start, text }: Word): boolean => {
    const key = site.insert ? site : site.run;
    const starts = reached.get(key) ?? new Set<number>();
    reached.set(key, starts);
    return starts.size < starts.add(start).size && !text.includes('{');
  };
  for (const { site, word } of record.mentions) isNew(site, word);
  const { rules } = declaration.item.parameters ? model.expansionsOf(declaration)[0] : record;
  const found: Mention[] = [];
  for (const { rule, site } of rules) {
    const paths = [
      rule.path,
      ...(rule.kind === 'flag' ? rule.morePaths : rule.kind === 'caret' ? [rule.caretPath] : []),
    ];
    for (const { name, brackets } of paths.flatMap((path) => path?.segments ?? [])) {
      for (const word of brackets) {
        if (isIndex(word.text) || !isNew(site, word)) continue;
        const holdsExtensions = name.text === 'extension' || name.text === 'modifierExtension';
        found.push(
          holdsExtensions
            ? peek(model, site, word, 'extension')
            : { kind: 'name', role: 'target', site, word },
        );
      }
    }
    for (const [word, role] of namesIn(rule)) {
      if (word && isNew(site, word)) found.push(peek(model, site, word, role));
    }
    for (const word of rule.kind === 'obeys' ? rule.invariants : []) {
      const [invariant] = model.named('Invariant', word.text);
      if (isNew(site, word))
        found.push({ kind: 'name', role: 'invariant', site, word, declaration: invariant });
    }
    for (const [system, { code: word }] of codesIn(rule)) {
      if (!system || !isNew(site, word)) continue;
      const { definition } = peek(model, site, system, 'codeSystem');
      found.push({ kind: 'code', site, word, system: definition, hasSystem: true });
    }
  }
  return found;
}

function codesIn(rule: Rule): [system: Word | undefined, code: CodeValue][] {
  const values =
    rule.kind === 'component'
      ? [rule.code, ...rule.filters.map(({ value }) => value)]
      : 'value' in rule
        ? [rule.value]
        : [];
  return [...('codes' in rule ? rule.codes : []), ...values]
    .map((value) => (value?.kind === 'quantity' ? value.code : value))
    .filter((value) => value?.kind === 'code')
    .map((code) => [code.system ?? (rule.kind === 'component' ? rule.system : undefined), code]);
}
