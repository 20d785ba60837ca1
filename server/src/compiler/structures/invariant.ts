import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { replacement } from '../../source/suggestions';
import type { Checker } from '../core/checker';
import type { Build } from '../core/record';
import { checkFhirPath } from '../fhirpath/check';
import { keywordSource, setText } from '../keywords/header';
import { addMetadata } from '../keywords/metadata';
import { takesEffect } from '../paths/soft-indexes';
import { Draft } from '../values/draft';
import { writeCaret } from '../values/item-carets';
import { builtResource } from '../values/resource';
import type { Assignment } from '../values/value-node';
import { ValueTree } from '../values/value-tree';
import { expressionOf, lastAssigned } from '../core/invariant-parts';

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
      `Severity must be #error or #warning, not #${value.code.text}.`,
      { repairs },
    );
  } else if (value.system) {
    checker.report('ignored-system', site, value.system, 'Write the Severity as a code with no system.', {
      repairs: [replacement(value, `#${value.code.text}`, true)],
    });
  }
}

function applyRules(
  checker: Checker,
  rules: readonly ExpandedRule[],
): { tree?: ValueTree; assignments: Assignment[] } {
  const assignments: Assignment[] = [];
  const constraint =
    rules.length > 0 ? checker.model.trees.openType('ElementDefinition')?.child('constraint') : undefined;
  if (!constraint) return { assignments };
  const tree = new ValueTree(checker, constraint, 'caret', { namesAreText: true });
  checker.forEachRule(rules, (expanded) => {
    const { rule, site, steps } = expanded;
    if (!takesEffect(checker, expanded)) return tree.visit(steps);
    const assignment = tree.apply(steps, site, rule.kind === 'assignment' ? rule.value : undefined);
    if (assignment) assignments.push(assignment);
  });
  tree.finish();
  constraint.tree.sealed = true;
  return { tree, assignments };
}

/** What the keywords say. The key has no source here: it belongs to the rule that obeys the invariant. */
function startConstraint(checker: Checker, source: string | undefined): Draft {
  const { declaration } = checker;
  const draft = new Draft(undefined);
  draft.set('key', declaration.name);
  draft.set(
    'severity',
    declaration.metadata('Severity')?.codes?.[0]?.code.text,
    keywordSource(checker, 'Severity'),
  );
  setText(draft, 'human', checker, 'Description');
  setText(draft, 'expression', checker, 'Expression');
  setText(draft, 'xpath', checker, 'XPath');
  draft.set('source', source);
  return draft;
}

export function checkInvariant(checker: Checker, rules: readonly ExpandedRule[]): Partial<Build> {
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
  const { tree, assignments } = applyRules(checker, rules);
  const expression = expressionOf(model, declaration);
  if (expression) checkFhirPath(checker, expression.site, expression.value, 'invariant');
  return {
    toConstraint(source) {
      const draft = startConstraint(checker, source);
      for (const assignment of assignments) writeCaret(draft, tree, assignment);
      return builtResource(draft);
    },
  };
}
