// Makes untrusted JSON fit the types of fhir/resources.ts, by dropping whatever has the wrong shape.
import type { FhirResource, Json, JsonObject } from '../../fhir/resources';

/** Gives the part of a value that has the shape, or undefined. */
type Shape = (value: unknown) => Json | undefined;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const text: Shape = (value) => (typeof value === 'string' ? value : undefined);
const flag: Shape = (value) => (typeof value === 'boolean' ? value : undefined);
const count: Shape = (value) =>
  typeof value === 'number' && Number.isInteger(value) && value >= 0 ? value : undefined;
const maximum: Shape = (value) => (typeof value === 'string' && /^(\*|\d+)$/.test(value) ? value : undefined);

function oneOf(...allowed: string[]): Shape {
  return (value) => (typeof value === 'string' && allowed.includes(value) ? value : undefined);
}

function list(item: Shape): Shape {
  return (value) => {
    if (!Array.isArray(value)) return undefined;
    const kept = value.map(item).filter((each) => each !== undefined);
    return kept.length > 0 ? kept : undefined;
  };
}

/** Other members are kept as they are, and all keep their order. */
function object(fields: Record<string, Shape>, required: string[] = []): Shape {
  const shapes = new Map(Object.entries(fields));
  return (value) => {
    if (!isObject(value)) return undefined;
    const kept: JsonObject = {};
    for (const name in value) {
      const shape = shapes.get(name);
      const member = shape ? shape(value[name]) : value[name];
      if (member !== undefined && member !== null && name !== '__proto__') kept[name] = member;
    }
    return required.every((name) => name in kept) ? kept : undefined;
  };
}

function texts(...names: string[]): Record<string, Shape> {
  return Object.fromEntries(names.map((name) => [name, text]));
}

const extension: Shape = list(object({ url: text, extension: (value) => extension(value) }, ['url']));
const coding = object(texts('system', 'version', 'code', 'display'));

const element = object(
  {
    ...texts('id', 'path', 'sliceName', 'short', 'definition', 'comment', 'requirements', 'contentReference'),
    extension,
    representation: list(text),
    slicing: object({ discriminator: list(object(texts('type', 'path'))), ordered: flag, rules: text }),
    alias: list(text),
    min: count,
    max: maximum,
    base: object({ path: text, min: count, max: maximum }),
    type: list(
      object({
        ...texts('code', 'versioning'),
        profile: list(text),
        targetProfile: list(text),
        aggregation: list(text),
        extension,
      }),
    ),
    example: list(object({ label: text })),
    maxLength: count,
    condition: list(text),
    constraint: list(object({ ...texts('key', 'severity', 'human', 'expression', 'source'), extension })),
    mustHaveValue: flag,
    valueAlternatives: list(text),
    mustSupport: flag,
    isModifier: flag,
    isSummary: flag,
    binding: object({
      ...texts('strength', 'description', 'valueSet'),
      extension,
      additional: list(object({ ...texts('purpose', 'valueSet'), any: flag, usage: list(object({})) })),
    }),
    mapping: list(object(texts('identity', 'map'))),
  },
  ['path'],
);
const elements = object({ element: list(element) }, ['element']);

const CONCEPT_FIELDS = {
  ...texts('code', 'display', 'definition'),
  extension,
  designation: list(object({ ...texts('language', 'value'), use: coding, extension }, ['value'])),
  property: list(object({ code: text, valueCoding: coding }, ['code'])),
};
const concepts: Shape = list(object({ ...CONCEPT_FIELDS, concept: (value) => concepts(value) }, ['code']));
const expanded: Shape = list(
  object({
    ...CONCEPT_FIELDS,
    ...texts('system', 'version'),
    abstract: flag,
    inactive: flag,
    contains: (value) => expanded(value),
  }),
);

const components = list(
  object({
    ...texts('system', 'version'),
    extension,
    concept: concepts,
    filter: list(object(texts('property', 'op', 'value'), ['property', 'op', 'value'])),
    valueSet: list(text),
  }),
);

const COMMON_FIELDS = {
  ...texts('resourceType', 'id', 'language', 'url', 'version', 'name', 'title', 'status', 'description'),
  experimental: flag,
  extension,
};

const anyResource = object(COMMON_FIELDS, ['resourceType']);
const DEFINITIONS = new Map<unknown, Shape>([
  [
    'StructureDefinition',
    object({
      ...COMMON_FIELDS,
      ...texts('fhirVersion', 'kind', 'type', 'baseDefinition', 'derivation'),
      abstract: flag,
      context: list(
        object({ type: oneOf('element', 'extension', 'fhirpath'), expression: text }, ['type', 'expression']),
      ),
      contextInvariant: list(text),
      mapping: list(object(texts('identity', 'name', 'uri'), ['identity'])),
      snapshot: elements,
      differential: elements,
    }),
  ],
  [
    'CodeSystem',
    object({
      ...COMMON_FIELDS,
      ...texts('content', 'valueSet', 'hierarchyMeaning', 'supplements'),
      caseSensitive: flag,
      compositional: flag,
      count,
      filter: list(object({ code: text, operator: list(text) }, ['code'])),
      property: list(object(texts('code', 'uri', 'type'), ['code'])),
      concept: concepts,
    }),
  ],
  [
    'ValueSet',
    object({
      ...COMMON_FIELDS,
      contained: list((value) => shapeOf(value)(value)),
      compose: object({ extension, inactive: flag, include: components, exclude: components }),
      expansion: object({
        extension,
        total: count,
        offset: count,
        parameter: list(object({ name: text }, ['name'])),
        contains: expanded,
      }),
    }),
  ],
]);

function shapeOf(json: unknown): Shape {
  return (isObject(json) && DEFINITIONS.get(json.resourceType)) || anyResource;
}

/** Undefined where the JSON is no FHIR resource. */
export function trimResource(json: unknown): FhirResource | undefined {
  if (!isObject(json) || !json.resourceType) return undefined;
  return shapeOf(json)(json) as unknown as FhirResource | undefined;
}

export function isGuarded(resourceType: unknown): boolean {
  return DEFINITIONS.has(resourceType);
}

/** A definition with its shapes guarded, and any other resource as it is: a Patient's `name` is no text. */
export function wholeResource(json: unknown): JsonObject | undefined {
  if (!isObject(json) || !json.resourceType) return undefined;
  return isGuarded(json.resourceType) ? (shapeOf(json)(json) as JsonObject) : json;
}
