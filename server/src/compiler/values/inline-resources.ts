// The resources that rules put inside an instance or a definition, which later paths can reach into.
import type { Element } from '../../fhir/element';
import type { Value } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { isLocal, type Definition } from '../core/definitions';
import { isIndex, type ExpandedRule, type Step } from '../../source/expansion/expanded-rule';
import { canonicalUrl, peek, type Resolved } from '../core/names';
import type { InlineRoots } from '../paths/walk';
import type { Stop } from '../core/trail';
import type { Site } from '../../source/places';
import { structureOfValue } from './inline-structure';
import type { ContainedResources } from './target';
import type { Assignment, ValueNode } from './value-node';

export function isResourceType(steps: readonly Step[]): boolean {
  return steps.length > 1 && steps[steps.length - 1].segment.name.text === 'resourceType';
}

export class InlineResources implements InlineRoots, ContainedResources {
  /** The ids, names and URLs of the contained resources. */
  readonly contained = new Set<string>();
  hasCanonicals = false;
  /** By path. Each is looked up only if a rule reaches inside, so that most inline instances are no dependency. */
  private readonly types = new Map<string, () => Definition | undefined>();
  private readonly roots = new Map<string, Element | undefined>();
  /** The id, name and URL that the rules so far have given each contained resource. */
  private readonly names = new Map<ValueNode, Partial<Record<string, string>>>();

  /** It reads all the rules first, since one may reach into a resource before another puts it there. */
  constructor(
    private readonly checker: Checker,
    rules: readonly ExpandedRule[],
  ) {
    for (const { rule, site, steps, caretSteps } of rules) {
      if (rule.kind === 'assignment' && rule.value) this.note(steps, site, rule.value);
      else if (rule.kind === 'caret' && rule.value) this.note(caretSteps, site, rule.value);
    }
  }

  rootAt(stops: readonly Stop[], { site, segment }: Step): Element | undefined {
    if (this.types.size === 0) return undefined;
    const { element } = stops[stops.length - 1];
    const code = element.onlyType?.code;
    if (code !== 'Resource' && code !== 'DomainResource') return undefined;
    const key = this.keyOf(stops.map(({ step }) => step));
    const lookUpType = this.types.get(key);
    if (!lookUpType) {
      if (element.tree === stops[0].element.tree || element.child(segment.name.text)) return undefined;
      const message =
        'SUSHI cannot follow a path into a resource that an inline instance contains. Set this value in that resource itself.';
      this.checker.report('sushi-limitation', site, segment, message);
    }
    if (!this.roots.has(key)) this.roots.set(key, this.open(lookUpType?.()));
    return this.roots.get(key);
  }

  containedId(key: string): string | undefined {
    for (const { id, name, url } of this.names.values())
      if (id === key || name === key || url === key) return id;
    return undefined;
  }

  noteContained({ node, stops, assigned, source: { site, value } }: Assignment): void {
    if (stops[0]?.element.name !== 'contained' || stops.length > 2) return;
    const { model } = this.checker;
    if (stops.length === 2 && node.parent && typeof assigned.value === 'string')
      this.names.set(node.parent, { ...this.names.get(node.parent), [node.element.name]: assigned.value });
    const held =
      stops.length === 1 && assigned.isInstance && value && 'text' in value
        ? peek(model, site, value, 'instance').definition
        : undefined;
    if (!held) return;
    const isInstance = isLocal(held) && held.instanceOf !== undefined;
    const name = isLocal(held) ? (held.exportedName ?? (isInstance ? undefined : held.name)) : held.name;
    const url = isInstance && held.usage === 'definition' ? canonicalUrl(model, held) : held.url;
    this.names.set(node, { id: held.id, name, url });
  }

  private note(steps: readonly Step[], site: Site, value: Value): void {
    const isContained = steps.length > 0 && steps.length <= 2 && steps[0].segment.name.text === 'contained';
    this.hasCanonicals ||= value.kind === 'canonical';
    if (value.kind === 'string') {
      if (isResourceType(steps)) this.noteResourceType(steps.slice(0, -1), value.value);
      else if (isContained && /^(id|name|url)$/.test(steps[1]?.segment.name.text))
        this.contained.add(value.value);
    } else if (value.kind === 'name' || (isContained && steps.length === 1 && value.kind === 'number')) {
      this.noteInstance(
        steps,
        peek(this.checker.model, site, value, 'instance'),
        isContained && steps.length === 1,
      );
    }
  }

  private noteResourceType(steps: readonly Step[], type: string): void {
    this.types.set(this.keyOf(steps), () =>
      this.checker.model.definitions.find(type, ['resource', 'profile']),
    );
  }

  private noteInstance(steps: readonly Step[], { definition, alias }: Resolved, isContained: boolean): void {
    if (!alias)
      this.types.set(this.keyOf(steps), () => definition && structureOfValue(this.checker.model, definition));
    if (isContained) for (const key of [definition?.id, definition?.url]) if (key) this.contained.add(key);
  }

  private open(definition: Definition | undefined): Element | undefined {
    const { trees } = this.checker.model;
    const known = definition && trees.open(definition);
    const root = known ?? trees.openType('Resource');
    if (root && !known) root.assume({ uncertain: true });
    return root;
  }

  private keyOf(steps: readonly Step[]): string {
    let key = '';
    for (const step of steps) {
      key += `.${step.segment.name.text}`;
      for (const { text } of step.segment.brackets)
        key += isIndex(text) ? (this.checker.indexes.get(step) ?? Number(text)) || '' : `[${text}]`;
    }
    return key;
  }
}
