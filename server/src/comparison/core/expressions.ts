// Compares two FHIRPath expressions, as far as their form tells.
import type { Expression } from '../../fhirpath/expression';
import { parseFhirPath } from '../../fhirpath/parse';

/** `wider`: the new one holds, or selects, wherever the old one did. */
export type Relation = 'same' | 'wider' | 'narrower' | 'unknown';

const UNORDERED = new Set(['and', 'or', '|']);

function formOf(node: Expression): string {
  if (node.kind === 'operation' && UNORDERED.has(node.operator.text))
    return `${node.operator.text}(${partsOf(node, node.operator.text).sort().join()})`;
  const input = 'input' in node && node.input ? `${formOf(node.input)}.` : '';
  switch (node.kind) {
    case 'operation':
      return `${node.operator.text}(${node.operands.map(formOf).join()})`;
    case 'call':
      return `${input}${node.name.text}(${node.parameters.map(formOf).join()})`;
    case 'member':
      return input + node.name.text;
    case 'cast':
      return `${input}${node.operator}(${node.type.text})`;
    case 'variable':
      return `%${node.name.text}`;
    case 'this':
      return `${input}$this`;
    default:
      return JSON.stringify(node);
  }
}

function partsOf(node: Expression, operator: string): string[] {
  return node.kind === 'operation' && node.operator.text === operator
    ? node.operands.flatMap((operand) => partsOf(operand, operator))
    : [formOf(node)];
}

function isWider(old: Expression, now: Expression): boolean {
  const isAmong = (few: Expression, many: Expression, operator: string): boolean => {
    const all = new Set(partsOf(many, operator));
    return partsOf(few, operator).every((part) => all.has(part));
  };
  return isAmong(now, old, 'and') || isAmong(old, now, 'or') || isAmong(old, now, '|');
}

export function relationOf(old: string | undefined, now: string | undefined): Relation {
  if (old === now) return 'same';
  if (old === undefined || now === undefined) return 'unknown';
  const [before, after] = [parseFhirPath(old), parseFhirPath(now)];
  if (!before.tree || !after.tree || before.fault || after.fault) return 'unknown';
  if (formOf(before.tree) === formOf(after.tree)) return 'same';
  if (isWider(before.tree, after.tree)) return 'wider';
  return isWider(after.tree, before.tree) ? 'narrower' : 'unknown';
}
