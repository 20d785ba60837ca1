// Checks one item, of any kind.
import type { BuiltResource } from '../core/built-resource';
import { Checker } from '../core/checker';
import { reportSyntax } from '../../source/reporter';
import { TooDeep } from '../../incremental/nesting';
import { SEVERITY_OF, VERSION_BOUND } from '../../source/codes';
import type { Declaration } from '../../source/declaration';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { resolveSoftIndexes } from '../paths/soft-indexes';
import type { Queries } from '../core/queries';
import type { Build, ContextRecord, ItemRecord } from '../core/record';
import { withoutPreferredFix, type Problem } from '../../source/problem';
import { checkStructure } from '../structures/structure';
import { checkCodeSystem, notableRules } from '../terminology/code-system';
import { withoutGuess } from '../terminology/property-slips';
import { checkValueSet } from '../terminology/value-set';
import { recordPathNames } from '../fhirpath/check';
import { checkAlias } from './alias';
import { checkInstance } from './instance';
import { checkInvariant } from '../structures/invariant';
import { checkMapping } from './mapping';
import { checkMetadata } from '../keywords/metadata';
import { checkIdentity, checkName } from './naming';
import { asSushiMeetsThem } from './never-built';
import { checkRuleSet } from './rule-set';
import { hintAtTodoValues } from './todo-values';

function checkByKind(checker: Checker, rules: readonly ExpandedRule[]): Partial<Build> | void {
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
  const lists = expansions.map(declaration.kind === 'CodeSystem' ? notableRules : ({ rules }) => rules);
  return lists.length === 1 ? lists[0] : lists[0].concat(...lists.slice(1));
}

/** An `[=]` may have no index to repeat only because of a typo in another path, and then `[+]` would be wrong. */
function withoutIndexGuesses(problems: readonly Problem[]): readonly Problem[] {
  if (!problems.some(({ code }) => code !== 'invalid-index' && SEVERITY_OF[code] === 'error'))
    return problems;
  return problems.map((found) => (found.code === 'invalid-index' ? withoutPreferredFix(found) : found));
}

function build(checker: Checker): Build {
  const { model, declaration, definition, problems, mentions, indexes, laterChecks } = checker;
  for (const run of declaration.item.runs) {
    for (const found of run.problems) {
      reportSyntax(checker, { run }, found);
      if (found.losesRule) checker.incomplete = true;
    }
  }
  checkMetadata(checker);
  const isSkipped = checkName(checker);
  const rules = expandedRules(checker);
  const { kind } = declaration;
  if (kind === 'CodeSystem' || kind === 'ValueSet') {
    for (const [at, found] of problems.entries()) problems[at] = withoutGuess(model, kind, found);
  }
  const foundInReading = problems.length;
  const isStructure = definition?.resourceType === 'StructureDefinition';
  if (kind !== 'RuleSet' && !isStructure) resolveSoftIndexes(checker, rules);
  const results = checkByKind(checker, rules) ?? {};
  const hasId =
    results.root?.child('id')?.facts.max === 1 &&
    /^(id|string)$/.test(results.root.child('id')?.onlyType?.code ?? '');
  if (definition && !isSkipped) checkIdentity(checker, definition, rules, hasId);
  for (const found of asSushiMeetsThem(model, declaration, problems.splice(foundInReading)))
    problems.push(found);
  return { problems: withoutIndexGuesses(problems), mentions, rules, indexes, laterChecks, ...results };
}

/** A fault of the server's own stops only this item's check. */
function guarded<Result>(
  model: Queries,
  declaration: Declaration,
  check: (checker: Checker) => Result,
): Result | Build {
  try {
    return check(new Checker(model, declaration));
  } catch (error) {
    if (error instanceof TooDeep) throw error;
    model.listener.onFault(error, declaration);
    const message = `This item could not be checked because of an error in the language server: ${error instanceof Error ? error.message : String(error)}`;
    const problem: Problem = { code: 'internal-error', message, place: declaration.namePlace, fixes: [] };
    return { problems: [problem], mentions: [], rules: [], indexes: new Map(), laterChecks: [] };
  }
}

export function buildItem(model: Queries, declaration: Declaration): Build {
  return guarded(model, declaration, build);
}

/** After a fault of the server's own the item gives no resource, and the others still do. */
export function writeItem(model: Queries, declaration: Declaration): BuiltResource | undefined {
  try {
    return model.buildOf(declaration)?.toResource?.();
  } catch (error) {
    if (error instanceof TooDeep) throw error;
    model.listener.onFault(error, declaration);
    return undefined;
  }
}

export function checkContexts(model: Queries, declaration: Declaration): ContextRecord {
  return guarded(model, declaration, (checker) => {
    const contexts = model.buildOf(declaration)?.resolveContexts?.(checker);
    return { contexts, problems: checker.problems, mentions: checker.mentions };
  });
}

export function finishItem(model: Queries, declaration: Declaration, built: Build): ItemRecord {
  const contexts = built.resolveContexts && model.contextsOf(declaration);
  const later = guarded(model, declaration, (checker) => {
    for (const check of built.laterChecks) check(checker);
    hintAtTodoValues(checker);
    recordPathNames(checker, { ...built, contexts: contexts?.contexts });
    return checker;
  });
  const foundLater = later.problems.concat(contexts?.problems ?? []);
  const problems = built.problems.concat(asSushiMeetsThem(model, declaration, foundLater));
  const more = later.mentions.concat(contexts?.mentions ?? []);
  const lacksCore = model.library.missing.some((id) => /^hl7\.fhir\.r\w+\.core$/.test(id));
  return {
    ...built,
    problems: lacksCore ? problems.filter(({ code }) => !VERSION_BOUND.has(code)) : problems,
    mentions: more.length > 0 ? built.mentions.concat(more) : built.mentions,
    contexts: contexts?.contexts,
  };
}
