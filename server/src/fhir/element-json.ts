// Between an ElementDefinition's JSON and an element's facts.
import { capitalized, type AssignedValue, type ElementType, type Facts } from './facts';
import type { ElementJson, Json, JsonObject, TypeJson } from './resources';

const FHIR_TYPE = 'http://hl7.org/fhir/StructureDefinition/structuredefinition-fhir-type';
const ASSIGNED = /^(fixed|pattern)([A-Z]\w*)$/;
const CHOICE = /^(fixed|pattern|defaultValue|minValue|maxValue)[A-Z]/;
export const COPIED = [
  'min',
  'slicing',
  'binding',
  'mustSupport',
  'isModifier',
  'isSummary',
  'short',
  'definition',
] as const;
const FACT_PROPERTIES = new Set([...COPIED, 'max', 'type', 'contentReference']);
const NONE: readonly string[] = [];

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

export function codeOfType(json: TypeJson | undefined): string {
  // Ids and extension URLs have FHIRPath's types, and name their FHIR type in an extension.
  const named = json?.extension?.find(({ url }) => url === FHIR_TYPE);
  const code = named?.valueUrl ?? named?.valueUri ?? json?.code;
  return typeof code === 'string' ? code : '';
}

/** The property of ElementDefinition that a key of its JSON belongs to: `fixed[x]` for `_fixedUri`. */
export function propertyOfKey(key: string): string {
  const name = key.startsWith('_') ? key.slice(1) : key;
  const stem = CHOICE.exec(name)?.[1];
  return stem ? `${stem}[x]` : name;
}

function typeOf(json: TypeJson | undefined): ElementType {
  return {
    code: codeOfType(json),
    profiles: json?.profile?.filter(Boolean) ?? NONE,
    targets: json?.targetProfile?.filter(Boolean) ?? NONE,
  };
}

/** `fixedUri` holds a uri, and `fixedCoding` a Coding. */
function codeOfSuffix(suffix: string, value: Json): string {
  return typeof value === 'object' ? suffix : suffix[0].toLowerCase() + suffix.slice(1);
}

function maxOf(text: string): number {
  if (text === '1') return 1;
  return /^\d+$/.test(text) ? Number(text) : Infinity;
}

function referenceOf({ contentReference }: Partial<ElementJson>, type: string): string | undefined {
  return contentReference?.startsWith('#') ? type + contentReference : contentReference || undefined;
}

function assignedIn(json: Partial<ElementJson>): AssignedValue | undefined {
  let assigned: AssignedValue | undefined;
  for (const key in json) {
    if (key[0] !== 'f' && (key[0] !== 'p' || key === 'path')) continue;
    const [, how, valueType] = ASSIGNED.exec(key) ?? [];
    const value = how ? json[key as `fixed${string}`] : undefined;
    if (value !== undefined)
      assigned = { type: codeOfSuffix(valueType, value), value, exactly: how === 'fixed' };
  }
  return assigned;
}

/** The facts that the JSON states. `type` is the type that a bare `#id` content reference points into. */
export function factsOf(json: Partial<ElementJson>, type: string): Partial<Facts> {
  const facts: Partial<Writable<Facts>> = {};
  for (const key of COPIED) if (json[key] !== undefined) (facts as Record<string, unknown>)[key] = json[key];
  if (json.max !== undefined) facts.max = maxOf(json.max);
  if (json.base?.max !== undefined) facts.isList = maxOf(json.base.max) > 1;
  if (json.type) facts.types = Array.from(json.type, typeOf);
  if (json.constraint) facts.invariants = json.constraint.flatMap(({ key }) => key ?? []);
  if (json.contentReference) facts.contentReference = referenceOf(json, type);
  const assigned = assignedIn(json);
  if (assigned) facts.assigned = assigned;
  return facts;
}

/** The same for a snapshot's element, which states all. Thousands are read at each start, so it copies nothing. */
export function wholeFactsOf(json: ElementJson, type: string): Facts {
  const {
    min = 0,
    max = '*',
    base,
    binding,
    slicing,
    mustSupport,
    isModifier,
    isSummary,
    short,
    definition,
  } = json;
  const keys: string[] = [];
  for (const { key } of json.constraint ?? []) if (key !== undefined) keys.push(key);
  // In the order of `withFacts`.
  return {
    min,
    max: maxOf(max),
    isList: maxOf(base?.max ?? json.max ?? '0') > 1,
    types: json.type?.map(typeOf) ?? [],
    contentReference: referenceOf(json, type),
    binding,
    slicing,
    assigned: assignedIn(json),
    mustSupport,
    isModifier,
    isSummary,
    short,
    definition,
    invariants: keys,
    uncertain: undefined,
  } satisfies Record<keyof Facts, unknown>;
}

/** Whether this property of ElementDefinition is one of the facts. */
export function isFactProperty(property: string): boolean {
  return FACT_PROPERTIES.has(property) || ASSIGNED.test(property);
}

/** The JSON that a structured property has now. The facts share it, so a caret rule changes a copy. */
export function propertyJson(facts: Facts, property: string): Json | undefined {
  if (property === 'type') {
    return facts.types.map(({ code, profiles, targets }) => ({
      code,
      profile: [...profiles],
      targetProfile: [...targets],
    }));
  }
  if (property === 'slicing' || property === 'binding') return facts[property] as JsonObject | undefined;
  return ASSIGNED.exec(property)?.[2] === capitalized(facts.assigned?.type ?? '')
    ? facts.assigned?.value
    : undefined;
}
