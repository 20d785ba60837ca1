import type { Element } from '../../fhir/element';
import { ID_FORMAT } from '../../fhir/primitives';
import type { StringValue, Value, Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import type { Declaration } from '../../source/declaration';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { checkFhirPath, checkMembers } from '../fhirpath/check';
import { isTopLevel, propertySetBy } from '../core/identity';
import type { Queries } from '../core/queries';
import type { Site } from '../../source/places';
import type { ItemRecord } from '../core/record';
import { didYouMean, nearest, quote, replacement, replacements } from '../../source/suggestions';
import { ValueTree } from '../values/value-tree';
import { applyValueRules } from '../values/value-rules';
import { addMetadata } from '../keywords/metadata';

interface Written<Kind extends Value> {
  readonly site: Site;
  readonly value: Kind;
}

function lastAssigned(model: Queries, invariant: Declaration, property: string): Written<Value> | undefined {
  const rules = model.expansionsOf(invariant).flatMap((expansion) => expansion.rules.filter(isTopLevel));
  const found = rules.findLast(({ rule }) => propertySetBy(rule, 'Invariant') === property);
  return found?.rule.kind === 'assignment' && found.rule.value
    ? { site: found.site, value: found.rule.value }
    : undefined;
}

function expressionOf(model: Queries, invariant: Declaration): Written<StringValue> | undefined {
  const assigned = lastAssigned(model, invariant, 'expression');
  if (assigned?.value.kind === 'string') return { site: assigned.site, value: assigned.value };
  const value = invariant.metadata('Expression')?.string;
  return value && { site: { run: invariant.item.runs[0] }, value };
}

function checkSeverity(checker: Checker): void {
  const { model, declaration, home, nameSpan } = checker;
  const statement = declaration.metadata('Severity');
  const { site, value } = lastAssigned(model, declaration, 'severity') ?? {
    site: home,
    value: statement?.codes?.[0],
  };
  if (!value && !statement && !checker.incomplete) {
    const repairs = ['error', 'warning'].map((code) => addMetadata(checker, `Severity: #${code}`));
    checker.report('missing-keyword', home, nameSpan, 'An Invariant needs a Severity: #error or #warning.', {
      repairs,
    });
  }
  if (value?.kind !== 'code' || statement?.broken) return;
  if (value.code.text !== 'error' && value.code.text !== 'warning') {
    const repairs = ['#error', '#warning'].map((code) => replacement(value, code));
    checker.report(
      'invalid-keyword-value',
      site,
      value,
      `A severity is #error or #warning, not #${value.code.text}.`,
      { repairs },
    );
  } else if (value.system) {
    checker.report('ignored-system', site, value.system, 'A severity is a bare code, with no system.', {
      repairs: [replacement(value, `#${value.code.text}`, true)],
    });
  }
}

export function checkInvariant(checker: Checker, rules: readonly ExpandedRule[]): Partial<ItemRecord> {
  const { model, declaration, home, nameSpan } = checker;
  if (
    !declaration.metadata('Description') &&
    !lastAssigned(model, declaration, 'human') &&
    !checker.incomplete
  ) {
    const repairs = [addMetadata(checker, 'Description: "TODO"')];
    checker.report(
      'missing-keyword',
      home,
      nameSpan,
      'An Invariant needs a Description, which users see when it fails.',
      { repairs },
    );
  }
  checkSeverity(checker);
  const constraint =
    rules.length > 0 ? model.trees.openType('ElementDefinition')?.child('constraint') : undefined;
  if (constraint) {
    applyValueRules(
      checker,
      new ValueTree(checker, constraint, 'caret', {
        namesAreText: true,
        checkedCodes: [`${constraint.id}.severity`],
      }),
      rules,
    );
    constraint.tree.sealed = true;
  }
  const expression = expressionOf(model, declaration);
  if (expression) checkFhirPath(checker, expression.site, expression.value, 'invariant');
  return {};
}

export function applyObeys(
  checker: Checker,
  site: Site,
  element: Element | undefined,
  names: readonly Word[],
): void {
  const { model } = checker;
  for (const word of names) {
    const [declaration] = model.named('Invariant', word.text);
    checker.mentions.push({ kind: 'name', role: 'invariant', site, word, declaration, element });
    if (!declaration) {
      const near = nearest(word.text, model.namesOf('Invariant'));
      checker.report(
        'unknown-name',
        site,
        word,
        `No invariant is named ${quote(word.text)}.${didYouMean(near)}`,
        { repairs: replacements(word, word.text, near) },
      );
      continue;
    }
    if (!ID_FORMAT.accepts(word.text)) {
      checker.report(
        'invalid-id',
        site,
        word,
        `An invariant's name is its key, so it must be an id: ${ID_FORMAT.expected}.`,
      );
    }
    if (!element) continue;
    element.constrain({ invariants: [...element.facts.invariants, word.text] }, checker.ruleOrigin(element));
    const expression = expressionOf(model, declaration);
    // The rules below may add the elements that the expression names.
    if (expression)
      checker.later((later) =>
        checkMembers(later, expression.site, expression.value, element, { site, word }),
      );
  }
}
