// A value set's filters, against the properties that their code system has.
import { regexFault } from '../../fhir/regex/read';
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import { nodesOf } from '../../fhirpath/expression';
import { parseFhirPath } from '../../fhirpath/parse';
import type { CodeSystem } from '../../terminology/code-system';
import { listOf } from '../../terminology/lists';
import { LOINC, SNOMED_CT } from '../../fhir/well-known-systems';
import { terminologyOf } from '../../terminology/terminology';
import { listed, quote } from '../../wording/phrases';
import type { Node } from '../core/node';
import { extensionValue, reportUnknown, textNode, type TextNode } from '../core/reading';
import type { Scope } from '../core/scope';
import { codeFault, reportCode } from './known-codes';
import { KNOWN_PROPERTIES } from './properties';
import { checkExpression } from './expressions';

interface FilterRule {
  /** Any will do where there is no list. */
  readonly operators?: readonly string[];
  /** The type of its values. `concept` is a code of the system itself. */
  readonly type?: string;
}

const PARAMETER = 'http://hl7.org/fhir/tools/StructureDefinition/valueset-parameter';
const HIERARCHY = [
  '=',
  'in',
  'not-in',
  'is-a',
  'is-not-a',
  'descendent-of',
  'generalizes',
  'child-of',
  'descendent-leaf',
];
const COMPARISON = '(eq|ne|gt|lt|ge|le|sa|eb|ap)?';
const FORMS: Readonly<Record<string, readonly [RegExp, string] | undefined>> = {
  boolean: [/^(true|false)$/, 'true or false'],
  integer: [new RegExp(`^${COMPARISON}[-+]?\\d+$`), 'an integer'],
  decimal: [new RegExp(`^${COMPARISON}[-+]?\\d+(\\.\\d+)?([eE][-+]?\\d+)?$`), 'a number'],
  dateTime: [new RegExp(`^${COMPARISON}\\d{4}(-\\d\\d(-\\d\\d(T\\d\\d:\\d\\d:\\d\\d\\S*)?)?)?$`), 'a date'],
  Coding: [/^[a-z][a-z0-9+.-]*:\S+[#|]\S+$/i, 'a code with its system, as in system#code'],
};

/** From https://terminology.hl7.org/SNOMEDCT.html and LOINC.html. Their other properties are not loaded. */
function externalRule(url: string, property: string): FilterRule {
  if (url === LOINC) {
    if (property === 'concept' || property === 'code') return { operators: ['=', 'is-a', 'is-not-a'] };
    return /^(ancestor|parent|child|COMPONENT|PROPERTY|TIME_ASPCT|SYSTEM|SCALE_TYP|METHOD_TYP|CLASS|CLASSTYPE|STATUS|ORDER_OBS)$/.test(
      property,
    )
      ? { operators: ['=', 'exists', 'regex', 'in', 'not-in'] }
      : {};
  }
  if (property === 'concept')
    return { operators: ['is-a', 'is-not-a', 'in', 'descendent-of', 'descendent-leaf'], type: 'concept' };
  if (property === 'constraint') return { operators: ['='] };
  return property === 'expressions' || property === 'inactive'
    ? { operators: ['=', 'in'], type: 'boolean' }
    : {};
}

/** Undefined for a property that the system does not have. */
function ruleOf(url: string, system: CodeSystem | undefined, property: string): FilterRule | undefined {
  if (url === LOINC || url === SNOMED_CT) return externalRule(url, property);
  const filter = listOf(system?.json.filter).find(({ code }) => code === property);
  const declared = listOf(system?.json.property).find(({ code }) => code === property);
  const operators = Array.isArray(filter?.operator) ? filter.operator : undefined;
  if (declared) return { operators, type: declared.type };
  if (property === 'concept' || property === 'code')
    return {
      operators: [...HIERARCHY, ...(property === 'code' ? ['regex'] : []), ...(operators ?? [])],
      type: 'concept',
    };
  if (KNOWN_PROPERTIES.has(property))
    return {
      operators,
      type: /^(parent|child|partOf)$/.test(property) ? 'concept' : KNOWN_PROPERTIES.get(property),
    };
  return filter || !system?.isComplete ? {} : undefined;
}

/** A value that a parameter of the value set gives. */
function checkComputed(expression: Node, scope: Scope): void {
  const [language, text] = [textNode(expression, 'language'), textNode(expression, 'expression')];
  if (language && language.value !== 'text/fhirpath')
    return scope.report(
      language,
      'invalid-filter',
      "A filter's value can only be computed in text/fhirpath.",
    );
  // A parameter's name may hold hyphens, which FHIRPath reads as minus signs.
  const plain = text?.value.replace(/%[\w-]+/g, (name) => name.replaceAll('-', '_')) ?? '';
  const { tree, fault } = parseFhirPath(plain);
  if (fault) checkExpression(text, { kind: 'unknown' }, scope);
  if (!text || !tree || fault) return;
  const declared = expression.resource
    .extensions(PARAMETER)
    .map((parameter) => extensionValue(parameter, 'name')?.value);
  const used = nodesOf(tree).flatMap((node) =>
    node.kind === 'variable' ? text.value.slice(node.name.start, node.name.end).replaceAll('`', '') : [],
  );
  const unknown = used.find((name) => !declared.includes(name));
  if (unknown !== undefined)
    scope.report(text, 'invalid-filter', `This value set declares no parameter ${quote(unknown)}.`);
}

function checkValue(
  value: TextNode,
  operator: string,
  type: string,
  url: string,
  version: string | undefined,
  scope: Scope,
): void {
  const texts =
    operator === 'in' || operator === 'not-in'
      ? value.value.split(',').map((text) => text.trim())
      : [value.value];
  const [form, wanted] = FORMS[type] ?? [];
  const wrong = texts.find((text) => form && !form.test(text));
  if (wrong !== undefined)
    return scope.report(
      value,
      'invalid-filter',
      `The value of this filter must be ${wanted}, not ${quote(wrong)}.`,
    );
  for (const text of type === 'concept' || type === 'Coding' ? texts : []) {
    const [, system = url, code = text] = (type === 'Coding' && /^([^#|]*).*[#|](.*)$/.exec(text)) || [];
    const coding = { system, version: type === 'Coding' ? undefined : version, code };
    if (text === value.value && type === 'concept')
      return void reportCode(scope, value, 'invalid-filter', coding);
    const fault = codeFault(scope, coding);
    if (fault) return scope.report(value, 'invalid-filter', fault.message);
  }
}

export function checkFilter(filter: Node, url: string, version: string | undefined, scope: Scope): void {
  const [property, operator, value] = ['property', 'op', 'value'].map((name) => textNode(filter, name));
  if (!property || !operator || scope.isFaulty(operator)) return;
  const system = terminologyOf(scope.store).codeSystem(url, version);
  const rule = ruleOf(url, system, property.value);
  if (!rule) {
    const names = [
      'concept',
      ...[...listOf(system?.json.filter), ...listOf(system?.json.property)].map(({ code }) => String(code)),
    ];
    return reportUnknown(
      scope,
      property,
      'invalid-filter',
      `${system?.name} has no property or filter ${quote(property.value)}.`,
      names,
      { isHint: true },
    );
  }
  if (rule.operators && !rule.operators.includes(operator.value))
    return scope.report(
      operator,
      'invalid-filter',
      `In ${system?.name ?? url}, a filter on ${property.value} allows the operators ${listed([...new Set(rule.operators)])}, not ${operator.value}.`,
    );
  const written = filter.child('value');
  const computed = written && extensionValue(written, `${CORE_STRUCTURES}cqf-expression`);
  if (computed && value)
    return scope.report(
      value,
      'invalid-filter',
      'A filter can have a value or an expression, but not both. Remove one.',
    );
  if (computed) return checkComputed(computed, scope);
  if (!value) return;
  const fault = operator.value === 'regex' ? regexFault(value.value) : undefined;
  if (fault !== undefined)
    scope.report(value, 'invalid-filter', `This is not a valid regular expression: ${fault}.`);
  else if (operator.value !== 'regex')
    checkValue(
      value,
      operator.value,
      operator.value === 'exists' ? 'boolean' : (rule.type ?? ''),
      url,
      version,
      scope,
    );
}
