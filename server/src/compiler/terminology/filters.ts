import type { ComponentJson } from '../../fhir/resources';
import { printString } from '../../syntax/print-values';
import type { Filter } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { isLocal, type Definition } from '../core/definitions';
import { lookUp } from '../core/names';
import type { Site } from '../../source/places';
import { didYouMean, listed, nearest, quote, replacement, replacements } from '../../source/suggestions';
import { codesOf } from '../codes/content';
import { checkLocalCode } from '../codes/local-codes';

type ValueKind = NonNullable<Filter['value']>['kind'];

const R5_OPERATORS = ['child-of', 'descendent-leaf'];
/** The properties whose value is a concept of the system itself. */
const CONCEPT_PROPERTIES = ['concept', 'code', 'parent', 'child'];
const CODE_OPERATORS = ['=', 'is-a', 'descendent-of', 'is-not-a', 'in', 'not-in', 'generalizes'];

/** Each operator, with the kind of value that it takes besides a string. */
export const FILTER_OPERATORS: ReadonlyMap<string, ValueKind> = new Map([
  ...CODE_OPERATORS.map((operator) => [operator, 'code'] as const),
  ['regex', 'regex'],
  ['exists', 'boolean'],
]);

const VALUE_FORMS: Record<ValueKind, string> = {
  code: 'a #code or a string',
  regex: 'a /pattern/ or a string',
  boolean: 'true or false',
  string: 'a string',
};

export function checkFilter(
  checker: Checker,
  site: Site,
  filter: Filter,
  system: Definition | undefined,
): NonNullable<ComponentJson['filter']>[number] {
  const { property, operator, value } = filter;
  const op = operator?.text.toLowerCase().replace('descendant', 'descendent') ?? '';
  const wanted = FILTER_OPERATORS.get(op);
  if (value?.kind === 'code') {
    if (value.system) lookUp(checker, site, value.system, 'codeSystem');
    checker.mentions.push({ kind: 'code', site, word: value.code, system, hasSystem: true });
  }
  const text = !value
    ? 'true'
    : value.kind === 'code'
      ? value.code.text
      : value.kind === 'string'
        ? value.value
        : value.text;
  if (operator && R5_OPERATORS.includes(op) && checker.model.library.release === 'r5') {
    checker.report(
      'sushi-limitation',
      site,
      operator,
      `This is valid FSH, but SUSHI does not know the operator ${op}. Set ^compose.include.filter with caret rules.`,
    );
  } else if (operator && !wanted) {
    const operators = [...FILTER_OPERATORS.keys()];
    const near = nearest(op, operators);
    const message = `${quote(operator.text)} is not a filter operator.${didYouMean(near) || ` Use ${listed(operators)}.`}`;
    checker.report('invalid-component', site, operator, message, {
      repairs: replacements(operator, op, near),
    });
  } else if (
    wanted &&
    (wanted === 'boolean'
      ? !/^(true|false)$/.test(text) || value?.kind === 'code'
      : value?.kind !== wanted && value?.kind !== 'string')
  ) {
    checker.report(
      'invalid-component',
      site,
      value ?? filter,
      `The operator ${op} takes ${VALUE_FORMS[wanted]}.`,
    );
  } else if (value?.kind === 'code' && !CONCEPT_PROPERTIES.includes(property.text)) {
    const codes = system && isLocal(system) ? codesOf(checker.model, system) : undefined;
    const message = `This is valid FSH, but SUSHI looks for #${text} among the concepts of the system. Write it as a string.`;
    if (codes?.isComplete && !codes.get(text))
      checker.report('sushi-limitation', site, value, message, {
        repairs: [replacement(value, printString(text))],
      });
  } else if (value?.kind === 'code') {
    checkLocalCode(checker, site, value.code, system);
  }
  return { property: property.text, op, value: text };
}
