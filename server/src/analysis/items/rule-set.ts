// What can be said of a rule set before it is inserted anywhere.
import { parameterUses } from '../../syntax/template';
import type { CodeValue, Rule, Value, Word } from '../../syntax/tree';
import type { Checker } from '../checker';
import { checkResolved, peek } from '../names';
import type { NameRole } from '../record';

type Use = readonly [Word | undefined, NameRole];

function systemOf(code: CodeValue | undefined): Use {
  return [code?.system, 'codeSystem'];
}

function namesInValue(value: Value | undefined): Use[] {
  switch (value?.kind) {
    case 'name':
      return [[value, 'instance']];
    case 'code':
      return [systemOf(value)];
    case 'quantity':
      return [systemOf(value.code)];
    case 'ratio':
      return [systemOf(value.numerator.code), systemOf(value.denominator?.code)];
    case 'reference':
    case 'canonical':
      return value.targets.map((word) => [word, value.kind]);
    default:
      return [];
  }
}

function namesIn(rule: Rule): Use[] {
  const systems = 'codes' in rule ? rule.codes.map(systemOf) : [];
  switch (rule.kind) {
    case 'assignment':
    case 'caret':
      return [...systems, ...namesInValue(rule.value)];
    case 'binding':
      return [[rule.valueSet, 'valueSet']];
    case 'contains':
      return rule.items.map(({ extension }) => [extension, 'extension']);
    case 'only':
    case 'addElement':
      return rule.types.flatMap(({ names, wrapper }) =>
        names.map((word): Use => [word, wrapper ? 'target' : 'type']),
      );
    case 'component':
      return [
        systemOf(rule.code),
        [rule.system, 'codeSystem'],
        ...rule.valueSets.map((word): Use => [word, 'valueSet']),
      ];
    default:
      return systems;
  }
}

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

export function checkRuleSet(checker: Checker): void {
  const { model, declaration, home: site } = checker;
  const { parameters, runs } = declaration.item;
  const { rules, problems } = site.run;
  if (rules.length === 0 && problems.length === 0 && declaration.name && runs[0].metadata.length === 0) {
    checker.report('misplaced-rule', site, checker.nameSpan, 'A RuleSet needs at least one rule.');
  }
  for (const rule of rules) {
    checker.muted = rule.broken || parameters !== undefined;
    recordNames(checker, rule);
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
      checker.report('unused-parameter', site, parameter, `No rule uses {${parameter.text}}.`);
  }
}
