import type { CodeValue, Rule, Value, Word } from '../syntax/tree';
import type { NameRole } from './name-role';

type Use = readonly [Word | undefined, NameRole];

/** The name, alias or URL that a value gives for a definition. */
export function nameIn(value: Value | undefined): string | undefined {
  if (value?.kind === 'canonical') return value.targets[0]?.text;
  return value?.kind === 'string' ? value.value : value?.kind === 'name' ? value.text : undefined;
}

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

/** The names in a rule that mean the same wherever it is. */
export function namesIn(rule: Rule): Use[] {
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
        ...rule.filters.flatMap(({ value }) => (value?.kind === 'code' ? [systemOf(value)] : [])),
        ...rule.valueSets.map((word): Use => [word, 'valueSet']),
      ];
    default:
      return systems;
  }
}
