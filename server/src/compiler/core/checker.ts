import type { Element } from '../../fhir/element';
import type { Span } from '../../syntax/tree';
import type { DiagnosticCode } from '../../source/codes';
import type { Declaration } from '../../source/declaration';
import type { ExpandedRule, Step } from '../../source/expansion/expanded-rule';
import type { LocalDefinition } from './identity';
import type { Queries } from './queries';
import type { KnownExtension } from './trail';
import type { Trail } from './trail';
import type { Site } from '../../source/places';
import type { ExpressionRule, Mention, RuleOrigin } from './record';
import { Reporter } from '../../source/reporter';

/** The state of one item's check. */
export class Checker extends Reporter<Mention> {
  /** The site of the item's own header and metadata. */
  readonly home: Site;
  readonly definition?: LocalDefinition;
  readonly indexes = new Map<Step, number>();
  readonly trail: Trail = { steps: [], stops: [] };
  /** For each list of extensions, what the names in its brackets have been found to mean. */
  readonly knownExtensions = new Map<Element, Map<string, KnownExtension>>();
  readonly lostSlices = new Set<string>();
  /** Some of the item's rules are lacking, for a reason that is shown. */
  incomplete = false;
  rule?: ExpandedRule;
  /** Checks that no other item builds on. They run once the tree is finished, and so close no cycle. */
  readonly laterChecks: ((checker: Checker) => void)[] = [];
  /** The rules that may put a FHIRPath expression on an element. */
  readonly expressionRules: ExpressionRule[] = [];
  /** The warning that faults in a path come as, where SUSHI does not look at the path. */
  softensPaths?: DiagnosticCode;

  constructor(
    readonly model: Queries,
    declaration: Declaration,
  ) {
    super(declaration);
    this.home = { run: declaration.item.runs[0] };
    this.definition = model.definitionOf(declaration);
  }

  /** The item's name, where faults of the whole item are shown. */
  get nameSpan(): Span {
    const { name, header } = this.declaration.item;
    return name ?? header;
  }

  later(check: (checker: Checker) => void): void {
    if (!this.muted) this.laterChecks.push(check);
  }

  forEachRule(rules: readonly ExpandedRule[], check: (rule: ExpandedRule) => void): void {
    for (const rule of rules) {
      this.rule = rule;
      this.muted = rule.muted;
      check(rule);
    }
    this.rule = undefined;
    this.muted = false;
  }

  origin(element: Element, site: Site, span: Span, elementId = element.id): RuleOrigin {
    return { owner: element.tree.owner, elementId, site, span };
  }

  /** The rule being applied, as the origin of a change. */
  ruleOrigin(element: Element): RuleOrigin {
    return this.origin(element, this.rule?.site ?? this.home, this.rule?.rule ?? this.nameSpan);
  }
}
