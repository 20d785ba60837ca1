// What can be said of a rule set before it is inserted anywhere.
import { parameterUses } from '../../syntax/template';
import type { Rule } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { checkResolved, peek } from '../core/names';
import { namesIn } from '../../source/rule-names';

function recordNames(checker: Checker, rule: Rule): void {
  const { model, home: site } = checker;
  for (const [word, role] of namesIn(rule)) {
    if (!word || word.text.includes('{')) continue;
    const resolved = peek(model, site, word, role);
    checker.mentions.push(resolved);
    if (resolved.isUnknownAlias) checkResolved(checker, resolved);
  }
  const paths = [rule.path, rule.kind === 'caret' ? rule.caretPath : undefined];
  for (const { name, brackets } of paths.flatMap((path) => path?.segments ?? [])) {
    // Without the element, only an alias is sure to be no slice's name.
    if (/xtension$/.test(name.text))
      checker.mentions.push(
        ...brackets.map((word) => peek(model, site, word, 'extension')).filter(({ alias }) => alias),
      );
  }
  for (const word of rule.kind === 'obeys' ? rule.invariants : []) {
    checker.mentions.push({
      kind: 'name',
      role: 'invariant',
      site,
      word,
      declaration: model.named('Invariant', word.text)[0],
    });
  }
}

/** `* MS` looks as if it flagged the element of the `insert`. It is a path, and nothing says so where it is inserted. */
function warnOfLoneFlag(checker: Checker, rule: Rule): void {
  if (rule.kind !== 'path' || !rule.path || !/^(MS|SU)$/.test(rule.path.text)) return;
  const message = `With no path before it, ${rule.path.text} is read as a path, and flags nothing. Flag the element where this rule set is inserted.`;
  checker.report('unused-path', checker.home, rule.path, message);
}

export function checkRuleSet(checker: Checker): void {
  const { model, declaration, home: site } = checker;
  const { parameters } = declaration.item;
  const { rules } = site.run;
  for (const rule of rules) {
    checker.muted = rule.broken || parameters !== undefined;
    recordNames(checker, rule);
    warnOfLoneFlag(checker, rule);
    const word = parameters && rule.kind === 'insert' ? rule.ruleSet : undefined;
    if (word)
      checker.mentions.push({
        kind: 'name',
        role: 'ruleSet',
        site,
        word,
        declaration: model.named('RuleSet', word.text)[0],
      });
  }
  checker.muted = false;
  const used = new Set(parameters && parameterUses(declaration.item).map(({ text }) => text));
  for (const parameter of parameters ?? []) {
    if (!used.has(parameter.text) && rules.length > 0)
      checker.report(
        'unused-parameter',
        site,
        parameter,
        `No rule uses {${parameter.text}}. Use it, or remove the parameter.`,
      );
  }
}
