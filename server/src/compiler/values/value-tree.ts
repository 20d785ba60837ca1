// Applies assignments to an instance, or caret rules to a definition.
import type { Element } from '../../fhir/element';
import type { AssignedValue } from '../../fhir/facts';
import { chainOf, counterpartsOf } from '../../fhir/relatives';
import type { CodeValue, Value } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { isLocal } from '../core/definitions';
import type { ExpandedRule, Step } from '../../source/expansion/expanded-rule';
import { peek } from '../core/names';
import { label } from '../paths/label';
import { walk } from '../paths/walk';
import type { Stop } from '../core/trail';
import { writtenAt, type Site } from '../../source/places';
import { checkExtensionUse } from '../paths/extension-use';
import { didYouMean, listed, nearest, quote, replacement } from '../../source/suggestions';
import { checkRequiredBinding } from './coded-values';
import { convertValue } from './convert';
import { InlineResources, isResourceType } from './inline-resources';
import { targetOf, type Target } from './target';
import { ValueNode } from './value-node';

export interface Assignment {
  readonly stops: readonly Stop[];
  readonly assigned: AssignedValue;
}

function namesChoice({ element, step }: Stop): boolean {
  return element.isChoice && step.segment.name.text === element.name;
}

export interface ValueTreeOptions {
  /** The rules that will be applied, where they may put resources inside. */
  readonly rules?: readonly ExpandedRule[];
  /** SUSHI looks for no instance in an element's caret rule, and takes a bare name there as text. */
  readonly namesAreText?: boolean;
  /** The ids of elements whose codes the caller checks, since a wrong one is an error there. */
  readonly checkedCodes?: readonly string[];
}

export class ValueTree {
  readonly root: ValueNode;
  private readonly inline: InlineResources | undefined;
  /** The codes that a required binding holds for. */
  private readonly boundCodes: { node: ValueNode; target: Target; value: CodeValue }[] = [];
  /** The nodes in which a choice could get two values. */
  private readonly withTypeSlices = new Set<ValueNode>();

  constructor(
    private readonly checker: Checker,
    element: Element,
    private readonly mode: 'instance' | 'caret',
    private readonly options: ValueTreeOptions = {},
  ) {
    this.root = new ValueNode(element, 0);
    this.inline = options.rules && new InlineResources(checker, options.rules);
  }

  /** Walks a path that only gives other rules their context. */
  visit(steps: readonly Step[]): void {
    walk(this.checker, this.root.element, steps, this.mode, this.inline);
  }

  /** Without a value, the rule only brings the element into being. */
  apply(steps: readonly Step[], site: Site, value: Value | undefined): Assignment | undefined {
    const { checker } = this;
    const setsResourceType = isResourceType(steps);
    const path = setsResourceType ? steps.slice(0, -1) : steps;
    const { stops, element } = walk(checker, this.root.element, path, this.mode, this.inline);
    let node = this.root;
    for (let at = 0; at < stops.length; at++) {
      const stop = stops[at];
      const holder = node;
      node = node.child(stop.element, stop.index);
      if (stop.element.isChoice && stop.element.sliced) this.withTypeSlices.add(holder);
    }
    const untyped = element && this.mode === 'instance' ? stops.find(namesChoice) : undefined;
    const isSound = element !== undefined && (!untyped || this.isTypeFilledIn(untyped));
    node.opaque ||= !isSound || checker.muted;
    if (!value) return undefined;
    if (setsResourceType) return this.setResourceType(node, element, site, value);
    const target = targetOf(
      checker,
      site,
      isSound ? element : undefined,
      this.inline?.contained,
      this.options.namesAreText,
    );
    const assigned = convertValue(target, value);
    node.opaque ||= !assigned || assigned.partial === true;
    if (!assigned || !element) return undefined;
    if (node.assigned) this.warnOfOverwriting(node, assigned, site, value);
    node.assigned = assigned;
    node.assignedAt = { site, span: value };
    if (value.kind === 'name' && element.isExtensionList && !element.sliced)
      this.checkExtensionInstance(stops[stops.length - 1], site, value);
    if (value.kind === 'code' && !checker.muted && element.facts.binding?.strength === 'required')
      this.boundCodes.push({ node, target, value });
    return { stops, assigned };
  }

  finish(): void {
    for (const { node, target, value } of this.boundCodes) {
      // A later rule may replace the code, or add the coding that the binding asks for.
      const isFinal =
        node.assignedAt?.span === value &&
        !node.children.some(({ element }) => element.name.startsWith('cod'));
      if (isFinal && node.assigned && !this.options.checkedCodes?.includes(node.element.id))
        checkRequiredBinding(target, value, node.assigned);
    }
    for (const node of this.withTypeSlices) this.checkChoices(node);
  }

  private setResourceType(
    node: ValueNode,
    element: Element | undefined,
    site: Site,
    value: Value,
  ): undefined {
    const { checker } = this;
    const { definitions } = checker.model;
    node.opaque = true;
    if (!element || element.isUncertain) return undefined;
    const name = value.kind === 'string' ? value.value : '';
    const resource = definitions.find(name, ['resource']);
    const ancestry = resource ? definitions.ancestryOf(resource.type ?? name) : [];
    const allowed = element.facts.types.map(({ code }) => code);
    if (allowed.some((code) => ancestry.includes(code))) return undefined;
    const near = resource
      ? []
      : nearest(
          name,
          definitions.all(['resource']).flatMap(({ type }) => type ?? []),
        );
    const message = `The resourceType of ${label(element)} must be a string that names a kind of ${listed(allowed)}${name && `, not ${quote(name)}`}.${didYouMean(near)}`;
    checker.report('invalid-value', site, value, message, {
      repairs: near.map((type) => replacement(value, `"${type}"`)),
    });
    return undefined;
  }

  /** An instance has no `value[x]`, only `valueString` and its like. */
  private isTypeFilledIn(stop: Stop): boolean {
    const { checker } = this;
    const { element, step } = stop;
    const names = element.facts.types.map((type) => element.typedName(type));
    const unsliced = chainOf(element).some(({ sliced }) => sliced) ? counterpartsOf(element).at(-1) : element;
    // SUSHI fills in the type where there is only one, but does not look into slices for it.
    const isFilledIn = element.onlyType !== undefined && unsliced?.onlyType !== undefined;
    const { name } = step.segment;
    const repairs =
      names.length > 3 ? [] : names.map((typed) => replacement(name, typed, names.length === 1));
    const message = `An instance names the type of ${name.text}: write ${listed(names)}.`;
    if (!element.isUncertain)
      checker.report(isFilledIn ? 'untyped-choice' : 'choice-needs-type', step.site, name, message, {
        repairs,
      });
    return isFilledIn;
  }

  private warnOfOverwriting(
    { assigned: before, assignedAt, element }: ValueNode,
    assigned: AssignedValue,
    site: Site,
    value: Value,
  ): void {
    // A rule set often gives a default that the item then replaces. Values with parts are merged, not lost.
    if (!before || !assignedAt || (assignedAt.site.insert && assignedAt.site !== site)) return;
    if (JSON.stringify(before.value) === JSON.stringify(assigned.value) || before.partial || assigned.partial)
      return;
    if (
      typeof before.value === 'object' &&
      before.type !== 'CodeableConcept' &&
      before.type !== 'Coding' &&
      before.type !== 'Reference'
    )
      return;
    const hint =
      element.facts.isList && element.facts.max > 1 ? ` To keep both, write ${element.name}[+].` : '';
    const related = { place: writtenAt(assignedAt.site, assignedAt.span), message: 'The value that is lost' };
    this.checker.report(
      'overwritten-value',
      site,
      value,
      `${label(element)} already has a value, which this replaces.${hint}`,
      { related },
    );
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
        checksContext: this.mode === 'instance',
      });
  }

  private checkChoices(node: ValueNode): void {
    const chosen = new Map<string, ValueNode>();
    for (const child of node.children) {
      if (!child.element.isChoice || !child.element.onlyType) continue;
      const place = firstAssignment(child);

      const first = chosen.get(child.element.name);
      if (place && !first) chosen.set(child.element.name, child);
      if (!place || !first || first.jsonName === child.jsonName) continue;
      const message = `${label(node.element)}.${child.element.name} has one value, but both ${first.jsonName} and ${child.jsonName} are set.`;
      this.checker.report('conflicting-value', place.site, place.span, message);
    }
  }
}

function firstAssignment(node: ValueNode): ValueNode['assignedAt'] {
  if (node.assignedAt) return node.assignedAt;
  for (const child of node.children) {
    const found = firstAssignment(child);
    if (found) return found;
  }
  return undefined;
}
