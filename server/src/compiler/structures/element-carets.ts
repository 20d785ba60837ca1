// Caret rules on elements. Those that set a fact, such as ^slicing or ^min, change the element.
import { shallowEqual } from 'fast-equals';
import { isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import { factsOf, isFactProperty, propertyJson } from '../../fhir/element-json';
import type { Json, JsonObject } from '../../fhir/resources';
import type { Revision } from '../../fhir/revisions';
import { Reads } from '../../incremental/reads';
import type { CaretRule } from '../../syntax/tree';
import { Checker } from '../core/checker';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { label } from '../paths/label';
import type { Stop } from '../core/trail';
import { listed, nearest, replacements } from '../../source/suggestions';
import { EntryWatch, needsWatching, onlyMergesWith } from '../values/caret-entries';
import type { Assignment } from '../values/value-node';
import { ValueTree } from '../values/value-tree';
import { CaretEdit, shareTypeWithChoice } from './caret-edits';
import { mayInherit, replay } from './element-history';
import { ELEMENT_PROPERTIES } from './property-order';
import { warnIfLeftOut } from './structure-carets';

/** No real list of types or discriminators is longer, and an index must not cost memory. */
const LONGEST_LIST = 1000;
const SLICING_RULES = ['open', 'closed', 'openAtEnd'];
const DISCRIMINATORS = ['value', 'exists', 'pattern', 'type', 'profile'];
const OPTIONS = {
  namesAreText: true,
};

function withValue(
  holder: Json | undefined,
  [stop, ...rest]: readonly Stop[],
  value: Json,
): Json | undefined {
  if (!stop) return value;
  // Extensions on a primitive leave its value alone.
  if (holder !== undefined && !isObject(holder)) return holder;
  const object: JsonObject = holder ?? {};
  const name = stop.step.segment.name.text;
  if (!stop.element.facts.isList) return { ...object, [name]: withValue(object[name], rest, value) };
  const list = Array.isArray(object[name]) ? [...object[name]] : [];
  const index = Math.min(stop.index, LONGEST_LIST);
  while (list.length < index) list.push(null);
  list[index] = withValue(list[index] ?? undefined, rest, value) ?? null;
  return { ...object, [name]: list };
}

export class ElementCarets {
  /** The properties of each element in which an index may land on an entry that is there already. */
  private readonly watched = new Map<Element, Set<string>>();
  /** For each of them, what `onlyMergesWith` gave for its rules. */
  private readonly mergedUrls = new Map<Element, Set<string | undefined>>();
  private readonly aggregated = new Set<Element>();
  private readonly trees = new Map<Element | undefined, ValueTree>();
  private readonly slicedHere = new Map<Element, ExpandedRule>();
  /** Elements whose slicing lacks something for a reason that is shown. */
  private readonly faulty = new Set<Element>();
  private definitionRoot?: Element;
  /** The last watch, where it found nothing. A long profile's unchanged branch asks for it again after each edit. */
  private quietWatch?: { readonly reads: Reads; readonly revisions: readonly (Revision | undefined)[] };

  constructor(private readonly checker: Checker) {}

  apply(element: Element | undefined, expanded: ExpandedRule, rule: CaretRule): void {
    const { checker } = this;
    this.definitionRoot ??= checker.model.trees.openType('ElementDefinition');
    if (!this.definitionRoot) return;
    let tree = this.trees.get(element);
    if (!tree) {
      tree = new ValueTree(checker, this.definitionRoot, 'caret', OPTIONS);
      if (element) this.trees.set(element, tree);
    }
    const assignment = tree.apply(expanded.caretSteps, expanded.site, rule.value);
    if (!element) return;
    if (
      assignment
        ? assignment.stops[0].element.name === 'slicing'
        : /^slic(?!eName|eIs)|\./.test(rule.caretPath.text)
    ) {
      if (assignment && !expanded.muted && this.hasKnownCode(expanded, rule, assignment))
        this.slicedHere.set(element, this.slicedHere.get(element) ?? expanded);
      else this.faulty.add(element);
      if (!assignment && !element.facts.slicing) element.assume({ slicing: {} });
    }
    const origin = checker.ruleOrigin(element);
    if (!assignment) return element.constrain({}, origin);
    element.constrain(this.factsSetBy(element, assignment), origin, this.editOf(element, tree, assignment));
    if (assignment.stops[0].element.name !== 'type') return;
    shareTypeWithChoice(element);
    // The extension profile-element on a profile that is this one makes an element's constraints recursive.
    const isOwnProfile = element.onlyType?.profiles.includes(checker.definition?.url ?? '');
    if (isOwnProfile && assignment.node.depth > 2 && assignment.assigned.value === element.id)
      (element.tree.selfProfiled ??= new Set()).add(element.id);
  }

  finish(): void {
    for (const tree of this.trees.values()) tree.finish();
    if (this.watched.size > 0 && !this.checker.incomplete)
      this.checker.later((later) => this.watchEntries(later));
    for (const [element, { site, rule }] of this.slicedHere) {
      const fault =
        this.faulty.has(element) || this.checker.incomplete || element.isUncertain
          ? undefined
          : this.slicingFault(element);
      if (fault)
        this.checker.report('invalid-slicing', site, rule, `The slicing of ${label(element)} ${fault}.`);
      if (element.sliced && !fault) {
        this.checker.report(
          'doubtful-slicing',
          site,
          rule,
          `${label(element)} is a slice. To reslice it, add discriminators to the slicing of ${label(element.sliced)}.`,
        );
      }
    }
  }

  private editOf(element: Element, tree: ValueTree, assignment: Assignment): CaretEdit {
    const { node, stops } = assignment;
    warnIfLeftOut(this.checker, assignment, ELEMENT_PROPERTIES);
    if (needsWatching(assignment)) {
      this.watched.set(element, (this.watched.get(element) ?? new Set<string>()).add(stops[0].element.name));
      const urls = this.mergedUrls.get(element) ?? new Set();
      this.mergedUrls.set(element, urls.add(onlyMergesWith(assignment)));
    }
    const startsAggregation = node.element.name === 'aggregation' && !this.aggregated.has(element);
    if (startsAggregation) this.aggregated.add(element);
    return new CaretEdit(tree, assignment, startsAggregation);
  }

  private watchEntries(checker: Checker): void {
    const certain = [...this.watched].filter(([element]) => !element.isUncertain);
    const revisions = certain.map(([{ revision }]) => revision);
    const last = this.quietWatch;
    if (last && shallowEqual(last.revisions, revisions) && last.reads.renew()) return;
    const reads = new Reads();
    const found = new Checker(checker.model, checker.declaration);
    reads.record(() => {
      for (const [element, properties] of certain) {
        const urls = this.mergedUrls.get(element);
        if (urls && !urls.has(undefined) && !mayInherit(element.revision, urls)) continue;
        const watch = new EntryWatch(false);
        replay(element.revision, properties, { baseline: element.baseline, watch });
        watch.report(found);
      }
    });
    for (const problem of found.problems) checker.add(problem);
    this.quietWatch = found.problems.length === 0 ? { reads, revisions } : undefined;
  }

  private hasKnownCode({ site }: ExpandedRule, { value }: CaretRule, { stops }: Assignment): boolean {
    const { checker } = this;
    const { name } = stops[stops.length - 1].element;
    const types = checker.model.library.release === 'r5' ? [...DISCRIMINATORS, 'position'] : DISCRIMINATORS;
    const codes = name === 'rules' ? SLICING_RULES : name === 'type' ? types : undefined;
    if (!codes || value?.kind !== 'code' || codes.includes(value.code.text)) return true;
    const { code } = value;
    const message = `The ${name} can be ${listed(codes.map((one) => `#${one}`))}, not #${code.text}.`;
    checker.report('invalid-slicing', site, value, message, {
      repairs: replacements(code, code.text, nearest(code.text, codes)),
    });
    return false;
  }

  private factsSetBy(element: Element, { stops, assigned }: Assignment): Partial<Element['facts']> {
    const property = stops[0].step.segment.name.text;
    // The commonest by far, and they need no JSON.
    if ((property === 'short' || property === 'definition') && stops.length === 1)
      return { [property]: assigned.value };
    if (
      !isFactProperty(property) ||
      stops.some((stop) => stop.element.isExtensionList || stop.element.name === 'id')
    )
      return {};
    const json = withValue({ [property]: propertyJson(element.facts, property) }, stops, assigned.value);
    const facts = factsOf(json as JsonObject, element.tree.owner.url ?? '');
    return facts.assigned && assigned.partial ? { assigned: { ...facts.assigned, partial: true } } : facts;
  }

  private slicingFault({ facts: { slicing = {} } }: Element): string | undefined {
    if (slicing.rules === undefined) return 'needs ^slicing.rules, such as #open';
    for (const [index, discriminator] of (slicing.discriminator ?? []).entries()) {
      const { type, path } = discriminator ?? {};
      if (!type || !path) return `needs ^slicing.discriminator[${index}].${type ? 'path' : 'type'}`;
      if (type === 'position' && !slicing.ordered)
        return 'has a position discriminator, so it needs ^slicing.ordered = true';
    }
    return undefined;
  }
}
