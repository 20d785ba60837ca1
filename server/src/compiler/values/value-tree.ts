// Checks an instance's assignments, or a definition's caret rules, and hands on those that can be written.
import { isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import type { AssignedValue } from '../../fhir/facts';
import type { ExpandedRule, Step } from '../../source/expansion/expanded-rule';
import { templatePlace, writtenAt, type Site } from '../../source/places';
import type { Problem } from '../../source/problem';
import { listed } from '../../source/suggestions';
import type { Value } from '../../syntax/tree';
import type { WrittenSource } from '../core/built-resource';
import type { Checker } from '../core/checker';
import { isLocal } from '../core/definitions';
import { peek } from '../core/names';
import type { Stop } from '../core/trail';
import { checkExtensionUse } from '../paths/extension-use';
import { label } from '../paths/label';
import { walk, type Walk } from '../paths/walk';
import { checkChoices, isTypeFilledIn, namesChoice } from './choices';
import { convertValue } from './convert';
import { InlineResources, isResourceType } from './inline-resources';
import type { InstanceWrites } from './instance-writes';
import { convertResourceType } from './resource-type';
import { targetOf, type Converted } from './target';
import { ValueNode, type Assignment } from './value-node';

export type { Assignment };

export interface ValueTreeOptions {
  /** The rules that will be applied, where they may put resources inside. */
  readonly rules?: readonly ExpandedRule[];
  /** SUSHI looks for no instance in an element's caret rule, and takes a bare name there as text. */
  readonly namesAreText?: boolean;
  /** Where an instance's rules are gathered. */
  readonly writes?: InstanceWrites;
}

export class ValueTree {
  readonly root: ValueNode;
  /** Where the last rule's path led, as far as there are nodes for it. */
  lastNode: ValueNode;
  /** The entries with an index above 0. */
  readonly laterEntries: ValueNode[] = [];
  /** No more rules will come. */
  isFinished = false;
  private readonly inline: InlineResources | undefined;
  /** The nodes in which a choice could get two values. */
  private readonly withTypeSlices = new Set<ValueNode>();
  private readonly repeatedInserts = new Set<Site>();

  constructor(
    private readonly checker: Checker,
    element: Element,
    private readonly mode: 'instance' | 'caret',
    private readonly options: ValueTreeOptions = {},
  ) {
    this.root = this.lastNode = new ValueNode(element, 0, undefined);
    this.inline = options.rules && new InlineResources(checker, options.rules);
  }

  /** Walks a path that only gives other rules their context. */
  visit(steps: readonly Step[]): void {
    const { stops } = walk(this.checker, this.root.element, steps, this.mode, this.inline);
    this.lastNode = this.root;
    for (const { element, index } of stops) {
      const next = this.lastNode.find(element, index);
      if (!next) return;
      this.lastNode = next;
    }
  }

  get hasContained(): boolean {
    return (this.inline?.contained.size ?? 0) > 0;
  }

  get hasCanonicals(): boolean {
    return this.inline?.hasCanonicals ?? false;
  }

  /** Takes an entry as complete, without the rules that fill it. */
  trust(node: ValueNode): void {
    node.isTrusted = true;
    this.options.writes?.add({ node, hasFailed: true });
  }

  /** Without a value, the rule only brings the element into being. */
  apply(steps: readonly Step[], site: Site, value: Value | undefined): Assignment | undefined {
    const { checker, options } = this;
    const follow = (path: readonly Step[]): Walk =>
      walk(checker, this.root.element, path, this.mode, this.inline);
    const holder = isResourceType(steps) ? follow(steps.slice(0, -1)) : undefined;
    // A few resources have an element of that name, such as Subscription.filterBy.resourceType.
    const setsResourceType = holder !== undefined && !holder.element?.sealedView().child('resourceType');
    const { stops, element } = setsResourceType ? holder : follow(steps);
    const span = checker.rule?.rule ?? value ?? checker.nameSpan;
    const node = (this.lastNode = this.nodeAt(stops, site, span));
    const untyped = element && this.mode === 'instance' ? stops.find(namesChoice) : undefined;
    const sound = element && (!untyped || isTypeFilledIn(checker, untyped)) ? element : undefined;
    const assigned = !value
      ? undefined
      : setsResourceType
        ? convertResourceType(checker, element, site, value)
        : this.convert(node, sound, stops, site, value);
    const hasFailed = !sound || checker.muted || (value !== undefined && !assigned);
    node.opaque ||= hasFailed || assigned?.partial === true;
    const source: WrittenSource = { kind: 'written', site, span, value };
    if (!assigned || !sound) {
      // For a path alone, SUSHI writes what the profile has there.
      const own = hasFailed ? undefined : sound.facts.assigned;
      options.writes?.add(own ? { node, stops: [...stops], assigned: own, source } : { node, hasFailed });
      return undefined;
    }
    const assignment = { node, stops: [...stops], assigned, source };
    options.writes?.add(hasFailed ? { node, hasFailed } : assignment);
    if (this.mode === 'instance') this.inline?.noteContained(assignment);
    return assignment;
  }

  finish(): void {
    this.isFinished = true;
    if (!this.options.writes) for (const node of this.withTypeSlices) checkChoices(this.checker, node);
  }

  private nodeAt(stops: readonly Stop[], site: Site, span: WrittenSource['span']): ValueNode {
    let node = this.root;
    let source: WrittenSource | undefined;
    for (let at = 0; at < stops.length; at++) {
      const { element, index, step } = stops[at];
      const holder = node;
      node = holder.child(element, index);
      if (node.reachedBy) continue;
      source ??= { kind: 'written', site, span };
      const isNamedHere = element.isExtensionList && step.site === site;
      node.reachedBy = isNamedHere ? { kind: 'written', site, span, name: step.segment } : source;
      if (index > 0) this.laterEntries.push(node);
      if (element.sliceName === undefined) continue;
      if (element.isChoice) this.withTypeSlices.add(holder);
      // SUSHI finds a slice's entries by URL too, where the slice's name is an extension's.
      else if (element.isExtensionList)
        node.url = this.checker.model.definitions.find(element.sliceName, ['extension'])?.url;
    }
    return node;
  }

  private convert(
    node: ValueNode,
    element: Element | undefined,
    stops: readonly Stop[],
    site: Site,
    value: Value,
  ): Converted | undefined {
    const { checker } = this;
    const target = targetOf(checker, site, element, this.inline, this.options.namesAreText);
    const assigned = convertValue(target, value);
    if (!assigned || !element) return undefined;
    if (node.assigned) this.warnOfOverwriting(node, assigned, site, value);
    node.assigned = assigned;
    node.assignedAt = { site, span: value };
    if (value.kind === 'name' && element.isExtensionList && !element.sliced)
      this.checkExtensionInstance(stops[stops.length - 1], site, value);
    return assigned;
  }

  private warnOfOverwriting(node: ValueNode, assigned: AssignedValue, site: Site, value: Value): void {
    const { assigned: before, assignedAt, element } = node;
    if (!before || !assignedAt || before.partial || assigned.partial) return;
    if (JSON.stringify(before.value) === JSON.stringify(assigned.value)) return;
    const related = { place: writtenAt(assignedAt.site, assignedAt.span), message: 'The value that is lost' };
    // A rule set often gives a default that the item then replaces.
    if (assignedAt.site.insert && assignedAt.site !== site) {
      const [first, second] = [templatePlace(assignedAt.site, assignedAt.span), templatePlace(site, value)];
      if (site.insert && first.run === second.run && first.start === second.start)
        this.warnOfRepeatedInsert(node, site, related);
      return;
    }
    const [old, now] = [before.value, assigned.value];
    if (isObject(old) && isObject(now) && !/^(CodeableConcept|Coding|Reference)$/.test(before.type)) {
      // Caret rules merge values with parts, but of an instance's rules for one path only the last counts.
      const isReplaced = this.mode === 'instance' && before.type !== 'CodeableReference';
      const lost = isReplaced ? Object.keys(old).filter((key) => now[key] === undefined) : [];
      const message = `${label(element)} already has a value, which this replaces as a whole, so its ${listed(lost, 'and')} ${lost.length > 1 ? 'are' : 'is'} lost.`;
      if (lost.length > 0) this.checker.report('overwritten-value', site, value, message, { related });
      return;
    }
    const hint =
      element.facts.isList && element.facts.max > 1 ? ` To keep both, write ${element.name}[+].` : '';
    const message = `${label(element)} already has a value, which this replaces.${hint}`;
    this.checker.report('overwritten-value', site, value, message, { related });
  }

  /** The same rule of a rule set has written the same entry of a list twice. */
  private warnOfRepeatedInsert(node: ValueNode, site: Site, related: Problem['related']): void {
    let entry: ValueNode | undefined = node;
    while (entry && !(entry.element.facts.isList && entry.element.facts.max > 1)) entry = entry.parent;
    if (!entry?.parent || !site.insert || this.repeatedInserts.has(site)) return;
    this.repeatedInserts.add(site);
    const { rule, site: outer } = site.insert;
    const message = `An earlier insert of ${rule.ruleSet?.text} wrote the same entry of ${label(entry.element)}, and this one replaces its values. To add an entry each time, write ${entry.element.name}[+] in the rule set, and [=] in its later rules.`;
    this.checker.report('overwritten-value', outer, rule, message, { related });
  }

  private checkExtensionInstance(
    { element: list, step }: Stop,
    site: Site,
    word: Value & { text: string },
  ): void {
    const { model } = this.checker;
    const instance = peek(model, site, word, 'instance').definition;
    const definition =
      instance && isLocal(instance) ? model.definitions.structureOfInstance(instance) : undefined;
    if (definition?.kind === 'extension')
      checkExtensionUse(this.checker, {
        list,
        step,
        site,
        word,
        definition,
      });
  }
}
