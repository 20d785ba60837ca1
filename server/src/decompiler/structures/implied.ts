// The properties of elements that SUSHI sets by itself, for the sake of other rules.
import type { Element } from '../../fhir/element';
import { directSlices } from '../../fhir/relatives';
import type { JsonObject } from '../../fhir/resources';
import type { KeywordParts } from '../../syntax/print';
import type { ItemContext } from '../core/context';
import { canOverwrite } from '../core/differences';
import type { ElementPlan, PlannedElement } from './elements';

const BY_URL = { discriminator: [{ type: 'value', path: 'url' }], ordered: false, rules: 'open' };
const BY_TYPE = { discriminator: [{ type: 'type', path: '$this' }], ordered: false, rules: 'open' };

export class Implied {
  private readonly planned: Map<Element, PlannedElement>;
  /** The elements that some rule's path goes to or through, other than a rule that only removes them. */
  private readonly constrained = new Set<Element>();

  constructor(
    private readonly context: ItemContext,
    plan: ElementPlan,
    private readonly keywords: KeywordParts,
  ) {
    this.planned = new Map(plan.elements.map((one) => [one.element, one]));
    for (const { element, json } of plan.elements) {
      if (json.max === '0' && !element.sliced) continue;
      // At the root of an extension, SUSHI looks only at rules about the two elements themselves.
      for (let link: Element | undefined = element; link; link = link.parent)
        if (link === element || link.parent?.parent) this.constrained.add(link.sliced ?? link);
    }
  }

  of(planned: PlannedElement): JsonObject {
    const { element, origin, before } = planned;
    const { entry, scratch } = this.context;
    const { parent } = element;
    if (!parent) {
      const { Title, Description } = this.keywords;
      if (entry.kind === 'Extension' && scratch.model.settings.applyExtensionMetadataToRoot)
        return { short: Title, definition: Description };
      const short = Title ?? entry.name;
      return entry.kind === 'Logical' || entry.kind === 'Resource'
        ? { short, definition: Description ?? short }
        : {};
    }
    const json: JsonObject = {};
    const newSlices = element.sliced
      ? []
      : element.slices().flatMap((slice) => this.planned.get(slice)?.origin ?? []);
    if (!before.slicing && element.isExtensionList && newSlices.includes('contains')) json.slicing = BY_URL;
    if (!before.slicing && newSlices.includes('typed')) json.slicing = BY_TYPE;
    // Caret rules that come first keep SUSHI from adding a slicing of its own.
    if (planned.json.slicing && !canOverwrite(json.slicing, planned.json.slicing)) json.slicing = undefined;
    const needed = directSlices(element).reduce((sum, { facts }) => sum + facts.min, 0);
    if (origin === 'inherited' && needed > before.min) json.min = needed;
    if (origin === 'typed')
      Object.assign(json, { min: 0, max: before.max === Infinity ? '*' : String(before.max) });
    const isInExtension = parent.parent ? parent.name === 'extension' : parent.name === 'Extension';
    if (!isInExtension || element.sliced) return json;
    if (element.name === 'url') json.fixedUri = this.urlOf(parent);
    const other =
      element.name === 'extension' ? 'value[x]' : element.name === 'value[x]' ? 'extension' : undefined;
    const rival = other && parent.child(other);
    if (rival && this.constrained.has(rival) && !this.constrained.has(element)) json.max = '0';
    return json;
  }

  private urlOf(extension: Element): string | undefined {
    const { entry } = this.context;
    if (!extension.parent)
      return entry.kind === 'Extension' && typeof entry.json.url === 'string' ? entry.json.url : undefined;
    const planned = this.planned.get(extension);
    return planned?.origin === 'contains' && !extension.onlyType?.profiles.length
      ? extension.sliceName
      : undefined;
  }
}
