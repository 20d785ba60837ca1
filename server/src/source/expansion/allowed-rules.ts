import type { Item, Rule } from '../../syntax/tree';
import type { Site } from '../places';
import type { Repair, Reporter } from '../reporter';
import { listed, withArticle } from '../suggestions';

type Kind = Rule['kind'];

const CONSTRAINTS: Kind[] = [
  'cardinality',
  'flag',
  'binding',
  'assignment',
  'only',
  'obeys',
  'caret',
  'path',
  'insert',
];

const RULES_TAKEN: Record<Exclude<Item['kind'], 'RuleSet'>, readonly Kind[]> = {
  Preamble: [],
  Alias: [],
  Profile: [...CONSTRAINTS, 'contains'],
  Extension: [...CONSTRAINTS, 'contains'],
  Logical: ['addElement', ...CONSTRAINTS],
  Resource: ['addElement', ...CONSTRAINTS],
  Instance: ['assignment', 'path', 'insert'],
  Invariant: ['assignment', 'path', 'insert'],
  ValueSet: ['component', 'concept', 'caret', 'insert'],
  CodeSystem: ['concept', 'caret', 'insert'],
  Mapping: ['mapping', 'path', 'insert'],
};

const RULE_NAMES: Record<Kind, string> = {
  path: 'path',
  cardinality: 'cardinality',
  flag: 'flag',
  binding: 'binding',
  assignment: 'assignment',
  contains: 'contains',
  only: 'type',
  obeys: 'obeys',
  caret: 'caret',
  insert: 'insert',
  addElement: 'new element',
  mapping: 'mapping',
  concept: 'code',
  component: 'include/exclude',
};

export function takesRule(item: Item['kind'], rule: Kind): boolean {
  return item === 'RuleSet' || RULES_TAKEN[item].includes(rule);
}

function caretRepairs(kind: Item['kind'], rule: Rule): Repair[] {
  if (rule.kind === 'assignment' && rule.path && (kind === 'ValueSet' || kind === 'CodeSystem')) {
    const { start } = rule.path;
    return [{ title: 'Add the missing ^', edits: [{ start, end: start, text: '^' }], certain: true }];
  }
  if (rule.kind === 'caret' && !rule.path && (kind === 'Instance' || kind === 'Invariant')) {
    const { start } = rule.caretPath;
    return [{ title: 'Remove the ^', edits: [{ start: start - 1, end: start, text: '' }], certain: true }];
  }
  return [];
}

function warnOfIndentedArguments(reporter: Reporter, rule: Rule, site: Site): void {
  if (rule.kind !== 'insert' || rule.indent === 0 || rule.codes.length > 0 || !rule.argumentList) return;
  const message =
    'This is valid FSH, but in a code system SUSHI rejects an indented insert with arguments. Write the code before it instead: * #code insert …';
  reporter.report('sushi-limitation', site, rule, message);
}

/** Whether the item takes the rule. If not, it says so. */
export function admitRule(reporter: Reporter, rule: Rule, site: Site): boolean {
  const { kind } = reporter.declaration;
  if (kind === 'RuleSet') return true;
  const isTerminology = kind === 'ValueSet' || kind === 'CodeSystem';
  const taken = RULES_TAKEN[kind];
  let message: string;
  if (kind === 'Preamble') {
    message = 'This rule is not inside an item. Declare one above it, such as "Profile: Name".';
  } else if (!taken.includes(rule.kind)) {
    // SUSHI drops a rule set's path rules before it looks at the item.
    if (rule.kind === 'path' && site.insert) return false;
    const instead =
      taken.length > 0
        ? ` It can have ${listed(
            taken.map((other) => RULE_NAMES[other]),
            'and',
          )} rules.`
        : '';
    const hint =
      isTerminology && rule.kind === 'assignment' ? ' To set a property, write ^ before its name.' : instead;
    message = `${withArticle(kind)} cannot have ${withArticle(RULE_NAMES[rule.kind], 'a')} rule.${hint}`;
  } else if (isTerminology && rule.path && !site.insert) {
    message = `${withArticle(kind)} has no elements, so only a code can come before ${rule.kind === 'caret' ? '^' : '"insert"'}.`;
  } else if (!isTerminology && 'codes' in rule && rule.codes.length > 0 && !site.insert) {
    message = `${withArticle(kind)} has no concepts, so a code cannot be a rule's path.`;
  } else {
    if (kind === 'CodeSystem' && !site.insert) warnOfIndentedArguments(reporter, rule, site);
    return true;
  }
  reporter.report('misplaced-rule', site, rule, message, { repairs: caretRepairs(kind, rule) });
  return false;
}
