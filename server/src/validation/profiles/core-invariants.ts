// FHIR's own invariants that are not evaluated as they are written.
import type { Constraint } from '../core/rule';

/** Checks in code replace these, and say more. A key is known by how its expression starts. */
const IN_CODE: ReadonlyMap<string, RegExp> = new Map([
  ['ele-1', /^hasValue\(\) or \(children\(\)\.count\(\) > id\.count\(\)\)/],
  ['ext-1', /^extension\.exists\(\) != value\.exists\(\)$/],
  ['dom-3', /^contained\.where\(/],
  ['ref-1', /reference\.startsWith\('#'\)\.not\(\)/],
  ['txt-1', /^htmlChecks\(\)$/],
  ['txt-2', /^htmlChecks\(\)$/],
]);

const anchored = (expression: string): string =>
  expression.replace(/\('\^?(.*?)\$?'\)$/, (_, regex) => `('^${regex}$')`);

/** Published with a fault, which HL7's validator corrects: by key, a part of the faulty text and the correction. */
const CORRECTED: ReadonlyMap<string, readonly [faulty: string, correct: (expression: string) => string]> =
  new Map([
    ['bdl-8', ['fullUrl.contains(', (text) => `fullUrl.empty() or (${text})`]],
    ['eld-11', ['contains(":")', (text) => text.replace('":"', "':'")]],
    ['eld-19', ['path.matches(', anchored]],
    ['eld-20', ['path.matches(', anchored]],
    // An extension's URL and an id are fixed and not given as patterns.
    [
      'eld-24',
      ['fixed.exists().not()', (text) => `${text} or path.endsWith('xtension.url') or path.endsWith('.id')`],
    ],
    [
      'opd-3',
      [
        'targetProfile.exists()',
        (text) =>
          `type.endsWith('Resource') or (${text} or type.memberOf('http://hl7.org/fhir/ValueSet/resource-types'))`,
      ],
    ],
    // US Core's, which as published ends in an error where there are two of either.
    ['pd-1', ['telecom or endpoint', () => 'telecom.exists() or endpoint.exists()']],
    ['que-7', ['answer is Boolean', (text) => text.replace('Boolean', 'boolean')]],
    ['que-12', ['count() > 2', (text) => text.replace('> 2', '> 1')]],
    ['ras-2', ['probability is decimal', (text) => `probability.empty() or (${text})`]],
    [
      'tim-9',
      [
        '(when in (',
        () => "offset.empty() or (when.exists() and when.where($this in ('C' | 'CM' | 'CD' | 'CV')).empty())",
      ],
    ],
    ['vs-1', ['($this as dateTime)', (text) => `($this is dateTime) implies (hasValue() and ${text})`]],
  ] satisfies [string, [string, (expression: string) => string]][]);

function isBestPractice({ key, extension }: Constraint): boolean {
  const isMark = (one: { url: string; valueBoolean?: unknown }): boolean =>
    one?.url?.endsWith('/elementdefinition-bestpractice') && one.valueBoolean === true;
  return key === 'dom-6' || (Array.isArray(extension) && extension.some(isMark));
}

/** The expression to evaluate. Undefined for an invariant that is checked otherwise, or that nobody need act on. */
export function expressionOf(constraint: Constraint): string | undefined {
  const { key, expression } = constraint;
  if (IN_CODE.get(key)?.test(expression) || isBestPractice(constraint)) return undefined;
  if (expression.startsWith("name.matches('[A-Z](")) return `name.empty() or ${anchored(expression)}`;
  if (expression.startsWith("generated='generated'")) return expression.replace('generated', 'generation');
  const [faulty, correct] = CORRECTED.get(key) ?? [];
  return faulty && correct && expression.includes(faulty) ? correct(expression) : expression;
}
