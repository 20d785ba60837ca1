// Fills in each rule's context, from indentation and from the rule sets that it is inserted by.
import type { Section } from '../../syntax/blocks';
import type { InsertRule, Path, Rule } from '../../syntax/tree';
import type { Declaration } from '../declaration';
import type { Declarations, RuleSetMention } from '../declarations';
import { runOf, type Site } from '../places';
import type { Problem } from '../problem';
import { reportPassedOn } from './passed-on';
import { Reporter, reportSyntax } from '../reporter';
import { admitRule } from './allowed-rules';
import { NO_STEPS, stepsOf, withElementSteps, type CodeStep, type ExpandedRule } from './expanded-rule';
import { MOST_INSERT_DEPTH, MOST_RULES, TOO_MANY_RULES } from './limits';
import { estimateSize, instantiateOnce, resolveRuleSet } from './rule-sets';

/** Past this many inserted rules it pays to count the rest before expanding them. */
const RULES_BEFORE_ESTIMATE = 10_000;
/** Arguments can double at each level, so their length counts towards the limit too. */
const CHARACTERS_A_RULE = 20;
const INDENT = 2;
const NO_CODES: readonly CodeStep[] = [];

export interface Expansion {
  readonly rules: readonly ExpandedRule[];
  readonly problems: readonly Problem[];
  readonly mentions: readonly RuleSetMention[];
  /** Rules are lacking, since an `insert` failed or a rule is out of place. */
  readonly incomplete: boolean;
  /** How many rules its inserts yield. */
  readonly inserted: number;
}

type Context = Pick<ExpandedRule, 'steps' | 'codes' | 'hasPath' | 'muted' | 'isContext'>;

class LimitExceeded extends Error {}

function withCodeSteps(context: readonly CodeStep[], rule: Rule, site: Site): readonly CodeStep[] {
  if (rule.kind === 'component') return rule.code ? [...context, { code: rule.code, site }] : context;
  if ((rule.kind !== 'concept' && rule.kind !== 'caret' && rule.kind !== 'insert') || rule.codes.length === 0)
    return context;
  const own = rule.codes.map((code) => ({ code, site }));
  return context.length === 0 ? own : context.concat(own);
}

export function expandSection(
  declarations: Declarations,
  declaration: Declaration,
  section: Section,
): Expansion {
  const expander = new Expander(declarations, declaration);
  const root: Context = { steps: NO_STEPS, codes: NO_CODES, hasPath: false, muted: false, isContext: false };
  const levels: Context[] = [];
  for (const run of section) expander.expand({ run }, root, levels);
  const { rules, problems, mentions, incomplete, inserted } = expander;
  return { rules, problems, mentions, incomplete, inserted };
}

class Expander extends Reporter<RuleSetMention> {
  readonly rules: ExpandedRule[] = [];
  incomplete = false;
  private readonly inserting: string[] = [];
  inserted = 0;
  private outermost?: { readonly rule: InsertRule; readonly insertedBefore: number; estimated: boolean };

  constructor(
    private readonly declarations: Declarations,
    declaration: Declaration,
  ) {
    super(declaration);
  }

  expand(site: Site, outer: Context, levels: Context[] = []): void {
    for (const rule of runOf(site).rules) {
      this.muted = outer.muted || rule.broken;
      const indentFault = this.indentFault(rule, site, levels, outer);
      if (indentFault) this.report('invalid-indent', site, rule, indentFault);
      while (levels.length > Math.ceil(rule.indent / INDENT)) levels.pop();
      const context = levels.at(-1) ?? outer;
      const admitted = admitRule(this, rule, site);
      const muted = this.muted || indentFault !== undefined || (context.muted && !admitted);
      const expanded = this.inContext(
        rule,
        rule.path,
        site,
        context,
        muted || (context !== outer && context.muted),
      );
      levels.push(expanded);
      if (!admitted) {
        this.incomplete = true;
        continue;
      }
      if (rule.kind !== 'path' && rule.kind !== 'insert') {
        for (let level = 0; level < levels.length - 1; level++) levels[level].isContext = true;
        outer.isContext = true;
      }
      this.rules.push(expanded);
      if (rule.kind === 'insert') this.insertWithinLimits(rule, site, expanded, [outer, ...levels]);
      if (rule.kind !== 'flag') continue;
      // The last of a flag rule's paths is the context of the rules below it.
      for (const path of rule.morePaths)
        this.rules.push(
          (levels[levels.length - 1] = this.inContext(rule, path, site, context, expanded.muted)),
        );
    }
  }

  private indentFault(
    rule: Rule,
    site: Site,
    levels: readonly Context[],
    outer: Context,
  ): string | undefined {
    const { indent } = rule;
    if (rule.path?.text === '.' && (indent > 0 || outer.steps.length > 0)) {
      return 'The path "." names the root element, so it cannot be indented or inserted below another path.';
    }
    if (indent === 0) return undefined;
    if (levels.length === 0)
      return "An item's first rule cannot be indented: no rule above it gives it a path.";
    if (indent % INDENT !== 0)
      return `This rule is indented by ${indent} spaces. Use two spaces for each level.`;
    if (indent > levels.length * INDENT)
      return `This rule is indented by ${indent} spaces, but the rule above allows at most ${levels.length * INDENT}.`;
    const isComponent =
      rule.kind === 'component' ||
      (rule.kind === 'concept' && this.declaration.kind === 'ValueSet' && !site.insert);
    if (isComponent) return 'A rule that includes or excludes codes cannot be indented.';
    const above = levels[indent / INDENT - 1];
    const givesContext = above.hasPath || above.codes.length > 0 || above.muted;
    return givesContext
      ? undefined
      : 'This rule is indented below a rule that has no path. Remove the indent, or add the path above it.';
  }

  private inContext(
    rule: Rule,
    path: Path | undefined,
    site: Site,
    context: Context,
    muted: boolean,
  ): ExpandedRule {
    return {
      rule,
      site,
      steps: path ? withElementSteps(context.steps, path, site) : context.steps,
      hasPath: context.hasPath || path !== undefined,
      codes: withCodeSteps(context.codes, rule, site),
      caretSteps: rule.kind === 'caret' ? stepsOf(rule.caretPath, site) : NO_STEPS,
      muted,
      isContext: false,
    };
  }

  private insertWithinLimits(
    rule: InsertRule,
    site: Site,
    context: Context,
    above: readonly Context[],
  ): void {
    const [ruleCount, mentionCount] = [this.rules.length, this.mentions.length];
    if (!site.insert) this.outermost = { rule, insertedBefore: this.inserted, estimated: false };
    try {
      this.insert(rule, site, context);
      if (context.isContext) for (const level of above) level.isContext = true;
    } catch (error) {
      if (!(error instanceof LimitExceeded) || site.insert) throw error;
      this.rules.length = ruleCount;
      this.mentions.length = mentionCount + 1;
      this.inserting.length = 0;
      this.incomplete = true;
      this.muted = context.muted || this.declaration.kind === 'RuleSet';
      this.report('limit-exceeded', site, rule, error.message);
    }
  }

  private insert(rule: InsertRule, site: Site, context: Context): void {
    const ruleSet = resolveRuleSet(this.declarations, this, rule, site);
    const args = rule.arguments.map(({ text }) => text);
    const key = [ruleSet?.name, ...args].join('\0');
    const isCircular = this.inserting.includes(key);
    if (isCircular && this.declaration.kind !== 'RuleSet') {
      const circle = [...this.inserting.slice(this.inserting.indexOf(key)), key].map(
        (link) => link.split('\0')[0],
      );
      this.report(
        'circular-insert',
        site,
        rule,
        `These rule sets insert each other in a loop: ${circle.join(' → ')}.`,
      );
    }
    if (!ruleSet || isCircular || rule.broken || this.inserted > MOST_RULES) {
      this.incomplete = true;
      return;
    }
    const { item } = ruleSet;
    // A rule set without parameters shows its own faults, and its size matters only where it is inserted.
    if (this.declaration.kind === 'RuleSet' && (!item.parameters || this.inserted > RULES_BEFORE_ESTIMATE))
      return;
    const [run] = item.runs;
    this.charge(run.rules.length + key.length / CHARACTERS_A_RULE);
    const instantiation = item.parameters && instantiateOnce(item, args);
    const inner: Site = { run, instantiation, insert: { rule, site } };
    for (const found of instantiation?.run.problems ?? []) {
      const nested = instantiation?.run.rules.findLast(({ start }) => start <= found.start);
      if (nested?.kind !== 'insert' || !reportPassedOn(this, nested, inner)) reportSyntax(this, inner, found);
    }
    this.inserting.push(key);
    this.expand(inner, context);
    this.inserting.pop();
  }

  private charge(rules: number): void {
    if (this.inserting.length >= MOST_INSERT_DEPTH) {
      throw new LimitExceeded(
        `Rule sets nest more than ${MOST_INSERT_DEPTH} deep here, so this insert is not checked. Does one insert itself?`,
      );
    }
    this.inserted += rules;
    let expected = this.inserted;
    const { outermost } = this;
    if (outermost && !outermost.estimated && expected > RULES_BEFORE_ESTIMATE) {
      outermost.estimated = true;
      expected = Math.max(
        expected,
        outermost.insertedBefore + estimateSize(this.declarations, outermost.rule),
      );
    }
    if (expected > MOST_RULES) {
      this.inserted = expected;
      throw new LimitExceeded(TOO_MANY_RULES);
    }
  }
}
