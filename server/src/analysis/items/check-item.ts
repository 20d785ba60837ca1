// Checks one item, of any kind.
import { Checker } from '../checker';
import { VERSION_BOUND } from '../codes';
import type { Declaration } from '../declaration';
import type { ExpandedRule } from '../expansion/expanded-rule';
import { resolveSoftIndexes } from '../expansion/soft-indexes';
import type { Model } from '../model';
import type { ItemRecord } from '../record';
import { checkStructure } from '../structures/structure';
import { checkCodeSystem, notableRules } from '../terminology/code-system';
import { checkValueSet } from '../terminology/value-set';
import { checkAlias } from './alias';
import { checkInstance } from './instance';
import { checkInvariant } from './invariant';
import { checkMapping } from './mapping';
import { checkMetadata } from './metadata';
import { checkIdentity, checkName } from './naming';
import { checkRuleSet } from './rule-set';

function checkByKind(checker: Checker, rules: readonly ExpandedRule[]): Partial<ItemRecord> | void {
  const { definition } = checker;
  switch (checker.declaration.kind) {
    case 'Alias':
      return checkAlias(checker);
    case 'RuleSet':
      return checkRuleSet(checker);
    case 'Invariant':
      return checkInvariant(checker, rules);
    case 'Mapping':
      return checkMapping(checker, rules);
    case 'ValueSet':
      return checkValueSet(checker, rules);
    case 'CodeSystem':
      return checkCodeSystem(checker, rules);
    case 'Instance':
      return definition && checkInstance(checker, definition, rules);
    default:
      return definition && checkStructure(checker, definition, rules);
  }
}

/** Takes over what the expansion found, and gives the rules to check. */
function expandedRules(checker: Checker): readonly ExpandedRule[] {
  const { model, declaration } = checker;
  if (declaration.item.parameters) return [];
  const expansions = model.expansionsOf(declaration);
  for (const { problems, mentions, incomplete } of expansions) {
    for (const problem of problems) checker.problems.push(problem);
    for (const mention of mentions) checker.mentions.push(mention);
    checker.incomplete ||= incomplete;
  }
  return expansions.flatMap(declaration.kind === 'CodeSystem' ? notableRules : ({ rules }) => rules);
}

function check(checker: Checker): ItemRecord {
  const { declaration, definition, problems, mentions, indexes } = checker;
  for (const run of declaration.item.runs) {
    for (const { code, message, fixes, start, end } of run.problems) {
      const repairs = fixes.map((fix) => ({ ...fix, certain: fixes.length === 1 }));
      checker.report(code, { run }, { start, end }, message, { repairs });
    }
  }
  checkMetadata(checker);
  const isSkipped = checkName(checker);
  const rules = expandedRules(checker);
  if (declaration.kind !== 'RuleSet') resolveSoftIndexes(checker, rules);
  const results = checkByKind(checker, rules) ?? {};
  const hasId =
    results.root?.child('id')?.facts.max === 1 &&
    /^(id|string)$/.test(results.root.child('id')?.onlyType?.code ?? '');
  if (definition && !isSkipped) checkIdentity(checker, definition, rules, hasId);
  const lacksCore = checker.model.library.missing.some((id) => /^hl7\.fhir\.r\w+\.core$/.test(id));
  return {
    problems: lacksCore ? problems.filter(({ code }) => !VERSION_BOUND.has(code)) : problems,
    mentions,
    rules,
    indexes,
    ...results,
  };
}

/** A fault of the server's own stops only this item's check. */
export function checkItem(model: Model, declaration: Declaration): ItemRecord {
  try {
    return check(new Checker(model, declaration));
  } catch (error) {
    model.listener.onFault(error, declaration);
    const message = `This item could not be checked, through a fault in the language server: ${error instanceof Error ? error.message : String(error)}`;
    return {
      problems: [{ code: 'internal-error', message, place: declaration.namePlace, fixes: [] }],
      mentions: [],
      rules: [],
      indexes: new Map(),
    };
  }
}
