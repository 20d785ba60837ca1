// Applies assignments to an instance, or caret rules to a definition.
import type { Element } from '../../fhir/element';
import type { AssignedValue } from '../../fhir/facts';
import { chainOf, counterpartsOf } from '../../fhir/relatives';
import type { Value } from '../../syntax/tree';
import type { Checker } from '../checker';
import { isLocal, type Definition } from '../definitions';
import { isIndex, type ExpandedRule, type Step } from '../expansion/expanded-rule';
import { peek } from '../names';
import { walk, type Stop } from '../paths/walk';
import { writtenAt, type Site } from '../places';
import { checkExtensionUse } from '../structures/extension-use';
import { didYouMean, listed, nearest, quote, replacement } from '../suggestions';
import { checkRequiredBinding } from './coded-values';
import { convertValue } from './convert';
import { structureOfValue } from './inline-structure';
import { ValueNode } from './value-node';
import { label } from '../paths/label';

export interface Assignment {
  readonly stops: readonly Stop[];
  readonly assigned: AssignedValue;
}

function holdsAnyResource({ onlyType }: Element): boolean {
  return onlyType?.code === 'Resource' || onlyType?.code === 'DomainResource';
}

function isResourceType(steps: readonly Step[]): boolean {
  return steps.length > 1 && steps[steps.length - 1].segment.name.text === 'resourceType';
}

export class ValueTree {
  readonly root: ValueNode;
  /** By path. Each is looked up only if a rule reaches inside, so that most inline instances are no dependency. */
  private readonly inlineTypes = new Map<string, () => Definition | undefined>();
  private readonly inlineRoots = new Map<string, Element | undefined>();
  private readonly contained = new Set<string>();
  private readonly laterChecks: (() => void)[] = [];

  constructor(
    private readonly checker: Checker,
    element: Element,
    private readonly mode: 'instance' | 'caret',
    /** SUSHI looks for no instance in an element's caret rule, and takes a bare name there as text. */
    private readonly namesAreText = false,
  ) {
    this.root = new ValueNode(element, 0);
  }

  /** A rule may reach into an inline resource before the rule that puts it there. */
  foresee(rules: readonly ExpandedRule[]): void {
    const { model } = this.checker;
    for (const { rule, site, steps: ruleSteps, caretSteps } of rules) {
      const value = rule.kind === 'assignment' || rule.kind === 'caret' ? rule.value : undefined;
      const steps = rule.kind === 'caret' ? caretSteps : ruleSteps;
      const isContained = steps[0]?.segment.name.text === 'contained';
      if (value?.kind === 'string' && isResourceType(steps)) {
        this.inlineTypes.set(this.keyOf(steps.slice(0, -1)), () =>
          model.definitions.find(value.value, ['resource', 'profile']),
        );
      } else if (
        value?.kind === 'string' &&
        isContained &&
        steps.length === 2 &&
        /^(id|name|url)$/.test(steps[1].segment.name.text)
      ) {
        this.contained.add(value.value);
      } else if (value?.kind === 'name' || (isContained && steps.length === 1 && value?.kind === 'number')) {
        const { definition, alias } = peek(model, site, value, 'instance');
        if (!alias)
          this.inlineTypes.set(this.keyOf(steps), () => definition && structureOfValue(model, definition));
        if (isContained && steps.length === 1)
          for (const key of [definition?.id, definition?.url]) if (key) this.contained.add(key);
      }
    }
  }

  /** Walks a path that only gives other rules their context. */
  visit(steps: readonly Step[]): void {
    walk(this.checker, this.root.element, steps, this.mode, this.inlineRoot);
  }

  /** Without a value, the rule only brings the element into being. */
  apply(steps: readonly Step[], site: Site, value: Value | undefined): Assignment | undefined {
    const { checker } = this;
    const setsResourceType = isResourceType(steps);
    const path = setsResourceType ? steps.slice(0, -1) : steps;
    const { stops, element } = walk(checker, this.root.element, path, this.mode, this.inlineRoot);
    let node = this.root;
    for (const stop of stops) node = node.child(stop.element, stop.index);
    const isSound = element !== undefined && this.namesItsTypes(stops);
    node.opaque ||= !isSound || checker.muted;
    if (!value) return undefined;
    if (setsResourceType) return this.setResourceType(node, element, site, value);
    const target = {
      checker,
      site,
      element: isSound ? element : undefined,
      contained: this.contained,
      namesAreText: this.namesAreText,
    };
    const assigned = convertValue(target, value, true);
    node.opaque ||= !assigned || assigned.partial === true;
    if (!assigned || !element) return undefined;
    this.warnOfOverwriting(node, assigned, site, value);
    node.assigned = assigned;
    node.assignedAt = { site, span: value };
    if (value.kind === 'name' && element.isExtensionList && !element.sliced)
      this.checkExtensionInstance(stops[stops.length - 1], site, value);
    if (value.kind === 'code' && !checker.muted) {
      // A later rule may add the coding that the binding asks for.
      const isFinal = (): boolean =>
        node.assigned === assigned && ![...node.children.keys()].some((key) => key.startsWith('cod'));
      this.laterChecks.push(
        () => isFinal() && checkRequiredBinding({ ...target, type: element.onlyType?.code }, value, assigned),
      );
    }
    return { stops, assigned };
  }

  finish(): void {
    for (const check of this.laterChecks) check();
    this.checkChoices(this.root);
  }

  private readonly inlineRoot = (stops: readonly Stop[], { site, segment }: Step): Element | undefined => {
    const { element } = stops[stops.length - 1];
    if (this.inlineTypes.size === 0 || !holdsAnyResource(element)) return undefined;
    const key = this.keyOf(stops.map(({ step }) => step));
    const lookUpType = this.inlineTypes.get(key);
    if (!lookUpType) {
      if (element.tree === this.root.element.tree || element.child(segment.name.text)) return undefined;
      const message =
        'SUSHI cannot follow a path into a resource that an inline instance holds. Set this in that resource itself.';
      this.checker.report('sushi-limitation', site, segment, message);
    }
    if (!this.inlineRoots.has(key)) this.inlineRoots.set(key, this.openResource(lookUpType?.()));
    return this.inlineRoots.get(key);
  };

  private openResource(definition: Definition | undefined): Element | undefined {
    const { trees } = this.checker.model;
    const known = definition && trees.open(definition);
    const root = known ?? trees.openType('Resource');
    if (root && !known) root.facts = { ...root.facts, uncertain: true };
    return root;
  }

  private keyOf(steps: readonly Step[]): string {
    const keyOfStep = (step: Step): string => {
      const { name, brackets } = step.segment;
      const written = brackets.map(({ text }) =>
        isIndex(text) ? (this.checker.indexes.get(step) ?? Number(text)) || '' : `[${text}]`,
      );
      return name.text + written.join('');
    };
    return steps.map(keyOfStep).join('.');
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
  private namesItsTypes(stops: readonly Stop[]): boolean {
    const stop =
      this.mode === 'instance' ? stops.find(({ step }) => step.segment.name.text.endsWith('[x]')) : undefined;
    if (!stop) return true;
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
    for (const child of node.children.values()) {
      if (child.children.size > 0) this.checkChoices(child);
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
  for (const child of node.children.values()) {
    const found = firstAssignment(child);
    if (found) return found;
  }
  return undefined;
}
