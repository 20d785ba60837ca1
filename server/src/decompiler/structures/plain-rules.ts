// The rules other than caret rules for one element, and what the element holds once they are applied.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import { factsOf } from '../../fhir/element-json';
import { capitalized } from '../../fhir/facts';
import { isSameJson } from '../../fhir/json-equality';
import type { ElementJson, JsonObject } from '../../fhir/resources';
import type { RuleParts, SliceParts } from '../../syntax/print';
import { canPrintWord, type CardinalityParts } from '../../syntax/print-values';
import type { FlagName } from '../../syntax/tree';
import type { ItemContext } from '../core/context';
import { canOverwrite } from '../core/differences';
import { pointerTo } from '../core/shortcuts';
import { objectsIn, textOf } from '../core/source';
import { LeafValues } from '../values/leaf-values';
import { isWhole } from '../values/literals';
import type { PlannedElement } from './elements';
import { canBeInvariant, type Invariants } from './invariants';
import { newEntries } from './mappings';
import { codeOf, typeParts, typesAfterRule, urlsIn } from './types';

/** A rule with the properties that it sets. */
export interface ElementRule {
  readonly rule: RuleParts;
  readonly properties: readonly string[];
}

const FLAGS = { mustSupport: 'MS', isSummary: 'SU', isModifier: '?!' } as const;
const STATUS_FLAGS: Readonly<Record<string, FlagName>> = { 'trial-use': 'TU', normative: 'N', draft: 'D' };
const STRENGTHS = ['required', 'extensible', 'preferred', 'example'];

export class PlainRules {
  readonly rules: ElementRule[] = [];
  /** Its entry in a `contains` rule. */
  slice?: SliceParts;
  /** What the element holds after the rules. Caret rules add what differs. */
  readonly present: JsonObject;

  constructor(
    private readonly context: ItemContext,
    private readonly planned: PlannedElement,
    private readonly implied: JsonObject,
    private readonly options: { invariants: Invariants; isBlind: boolean; hasRulesBelow: boolean },
  ) {
    this.present = { ...planned.inherited };
    for (const key in implied) if (implied[key] !== undefined) this.present[key] = implied[key];
    if (planned.origin === 'added') this.addElement();
    else {
      if (planned.origin === 'contains') this.contains();
      else this.cardinality();
      this.only();
    }
    this.binding();
    this.assignment();
    this.obeys();
  }

  private take(property: string): boolean {
    return this.context.shortcuts.take('plain', pointerTo(this.planned.at, property));
  }

  /** Whether the differential has the property, and no other rule brings it about. */
  private needs(property: string, given = this.implied): boolean {
    const { json, at } = this.planned;
    if (json[property] === undefined) return false;
    return (
      !isSameJson(json[property], given[property]) ||
      !this.context.shortcuts.take('omission', pointerTo(at, property))
    );
  }

  private add(rule: RuleParts, ...properties: string[]): void {
    this.rules.push({
      rule: {
        ...rule,
        path: rule.kind === 'obeys' && this.planned.path === '.' ? undefined : this.planned.path,
      },
      properties,
    });
  }

  private flags(): [flags: FlagName[], properties: string[]] {
    const { json, inherited } = this.planned;
    const isNewType = this.context.entry.kind === 'Logical' || this.context.entry.kind === 'Resource';
    const properties = (Object.keys(FLAGS) as (keyof typeof FLAGS)[]).filter(
      (key) =>
        json[key] === true &&
        (key === 'mustSupport' ? !isNewType : inherited[key] !== true) &&
        this.take(key),
    );
    const flags: FlagName[] = properties.map((key) => FLAGS[key]);
    for (const key of properties) this.present[key] = true;
    const known = entriesOf(inherited.extension);
    const status = Object.keys(STATUS_FLAGS).find((valueCode) =>
      isSameJson(entriesOf(json.extension)[known.length], {
        url: `${CORE_STRUCTURES}structuredefinition-standards-status`,
        valueCode,
      }),
    );
    if (!status || !this.take('extension')) return [flags, properties];
    this.present.extension = [...known, entriesOf(json.extension)[known.length]];
    return [
      [...flags, STATUS_FLAGS[status]],
      [...properties, 'extension'],
    ];
  }

  /** Both bounds, as the differential or else the parent has them. */
  private bounds(): Required<Omit<CardinalityParts, 'flags'>> {
    const { json, before } = this.planned;
    const stated = factsOf(json as Partial<ElementJson>, '');
    const [hasMin, hasMax] = [
      stated.min !== undefined && this.take('min'),
      stated.max !== undefined && this.take('max'),
    ];
    if (hasMin) this.present.min = json.min;
    if (hasMax) this.present.max = json.max;
    return { min: hasMin ? (stated.min ?? 0) : before.min, max: hasMax ? (stated.max ?? 0) : before.max };
  }

  private cardinality(): void {
    const { json, origin } = this.planned;
    const [flags, flagged] = this.flags();
    // Some rule must name a slice of a choice, for it to exist.
    const isUnnamed =
      origin === 'typed' &&
      !this.options.hasRulesBelow &&
      Object.keys(json).every((key) => /^(id|path|sliceName|min|max|type)$/.test(key));
    const stated = ['min', 'max'].filter((key) => this.needs(key) && this.take(key));
    const { min, max } = stated.length > 0 || isUnnamed ? this.bounds() : { min: undefined, max: undefined };
    const known = this.options.isBlind
      ? { min: json.min === undefined ? undefined : min, max: json.max === undefined ? undefined : max }
      : { min, max };
    if (stated.length > 0 || isUnnamed || flags.length > 0)
      this.add({ kind: 'cardinality', ...known, flags }, ...stated, ...flagged);
  }

  private contains(): void {
    const { json, element, before } = this.planned;
    const [type, ...others] = objectsIn(json.type);
    const [url, ...more] = urlsIn(type?.profile);
    const list = element.sliceParent;
    const isExtension = !list?.sliced && before.types.length === 1 && before.types[0].code === 'Extension';
    const extension =
      isExtension && url && others.length + more.length === 0 ? this.context.names.extension(url) : undefined;
    if (extension)
      this.present.type = [
        { ...objectsIn(this.planned.inherited.type)[0], code: 'Extension', profile: [url] },
      ];
    const name = element.sliceName?.slice(list?.sliced ? (list.sliceName?.length ?? 0) + 1 : 0) ?? '';
    this.slice = { name, extension, ...this.bounds(), flags: this.flags()[0] };
  }

  private addElement(): void {
    const { json, at } = this.planned;
    const { names, entry } = this.context;
    const types = objectsIn(json.type);
    const codesOnly = !this.take('type');
    const [short, definition] = [textOf(json.short), textOf(json.definition)];
    const contentReference = textOf(json.contentReference);
    Object.assign(this.present, {
      short,
      definition: definition ?? short,
      contentReference,
      type: typesAfterRule(names, types, [], codesOnly),
    });
    const bounds = this.bounds();
    this.present.base = { path: at.slice(at.lastIndexOf('/') + 1), min: bounds.min, max: json.max ?? '*' };
    const parts = {
      ...bounds,
      flags: this.flags()[0],
      // The rule needs a string here, and SUSHI writes no empty one.
      short: short ?? '',
      definition: definition === short ? undefined : definition,
    };
    const isReference = contentReference !== undefined && entry.kind !== 'Profile';
    this.add(
      {
        kind: 'addElement',
        ...parts,
        ...(isReference ? { contentReference } : { types: typeParts(names, types, [], codesOnly) }),
      },
      'type',
    );
  }

  private only(): void {
    const { json, element, origin, before } = this.planned;
    const { names } = this.context;
    const types = objectsIn(json.type);
    if (types.length === 0 || this.slice?.extension || !element.parent) return;
    // A content reference gets its target's type when a rule goes into it.
    if (before.contentReference && this.options.hasRulesBelow) return void (this.present.type = json.type);
    const current = objectsIn(this.present.type);
    const hasSameCodes = current.map(codeOf).join() === types.map(codeOf).join();
    const isNarrowed = !isSameJson(typesAfterRule(names, types, current, false), current);
    const isNeeded =
      isNarrowed ||
      (origin !== 'typed' && !this.context.shortcuts.take('omission', pointerTo(this.planned.at, 'type')));
    // A repeat of the inherited type that an outer element has narrowed in between cannot be told from no change.
    if (!isNeeded && (origin === 'typed' || before.types.length === types.length)) return;
    const codesOnly = !this.take('type');
    if (codesOnly && hasSameCodes) return;
    this.add({ kind: 'only', types: typeParts(names, types, current, codesOnly) }, 'type');
    this.present.type = typesAfterRule(names, types, current, codesOnly);
  }

  private binding(): void {
    const { binding } = this.planned.json;
    const known = this.present.binding;
    if (!isObject(binding) || !this.planned.element.parent) return;
    const [strength, valueSet] = [binding.strength, binding.valueSet].map(textOf);
    if (!strength || !valueSet || !STRENGTHS.includes(strength) || !canPrintWord(valueSet)) return;
    // The rule replaces the whole binding, so one that only gains a description is left to caret rules.
    const isKept =
      isObject(known) &&
      known.strength === strength &&
      known.valueSet === valueSet &&
      canOverwrite(known, binding);
    if (isKept && this.context.shortcuts.take('omission', pointerTo(this.planned.at, 'binding'))) return;
    const contained = entriesOf(this.context.entry.json.contained)
      .filter(isObject)
      .find(({ id }) => `#${String(id)}` === valueSet);
    const name = valueSet.startsWith('#')
      ? contained && this.context.innerEntries.get(contained)?.name
      : this.context.names.valueSet(valueSet);
    if (!name || !this.take('binding')) return;
    this.add({ kind: 'binding', valueSet: name, strength }, 'binding');
    this.present.binding = { strength, valueSet };
  }

  private assignment(): void {
    const { json, element, at } = this.planned;
    const key = Object.keys(json).find((one) => /^(fixed|pattern)[A-Z]/.test(one));
    const value = key && json[key];
    if (!key || value === undefined || value === null || Array.isArray(value) || !this.needs(key)) return;
    const suffix = key.replace(/^(fixed|pattern)/, '');
    const type =
      element.onlyType?.code ??
      (this.options.isBlind ? (isObject(value) ? suffix : suffix[0].toLowerCase() + suffix.slice(1)) : '');
    if (capitalized(type) !== suffix) return;
    const leaves = new LeafValues(this.context);
    const literal = isObject(value) ? leaves.complex(type, value, pointerTo(at, key)) : undefined;
    const text = isObject(value)
      ? isWhole(literal, value)
        ? literal.text
        : undefined
      : (leaves.digits(json, key) ?? leaves.primitive(type, value, pointerTo(at, key)));
    if (text === undefined || !this.take(key)) return;
    this.add({ kind: 'assignment', value: text, exactly: key.startsWith('fixed') }, key);
    this.present[key] = value;
  }

  private obeys(): void {
    const { json, inherited } = this.planned;
    const constraints = newEntries(json, inherited, 'constraint');
    if (constraints.length === 0 || !constraints.every(canBeInvariant) || !this.take('constraint')) return;
    this.add(
      {
        kind: 'obeys',
        invariants: constraints.map((one) => this.options.invariants.nameFor(this.context, one)),
      },
      'constraint',
    );
    this.present.constraint = [...entriesOf(inherited.constraint), ...constraints];
  }
}
