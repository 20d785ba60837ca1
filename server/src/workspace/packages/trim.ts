// Cuts untrusted JSON down to the fields of fhir/resources.ts, and drops whatever has the wrong shape.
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

/** Members whose name matches `open` are kept as they are. */
function object(fields: Record<string, Shape>, required: string[] = [], open?: RegExp): Shape {
  const shapes = new Map(Object.entries(fields));
  return (value) => {
    if (!isObject(value)) return undefined;
    const kept: JsonObject = {};
    for (const name in value) {
      const shape = shapes.get(name);
      const member = shape ? shape(value[name]) : open?.test(name) ? value[name] : undefined;
      if (member !== undefined && member !== null) kept[name] = member;
    }
    return required.every((name) => name in kept) ? kept : undefined;
  };
}

const extensions = list(object({ url: text }, ['url'], /^value[A-Z]/));

const element = object(
  {
    id: text,
    path: text,
    sliceName: text,
    slicing: object({ discriminator: list(object({ type: text, path: text })), ordered: flag, rules: text }),
    short: text,
    definition: text,
    min: count,
    max: maximum,
    base: object({ path: text, max: maximum }),
    contentReference: text,
    type: list(object({ code: text, profile: list(text), targetProfile: list(text), extension: extensions })),
    constraint: list(object({ key: text })),
    mustSupport: flag,
    isModifier: flag,
    isSummary: flag,
    binding: object({ strength: text, valueSet: text }),
  },
  ['path'],
  /^(fixed|pattern)[A-Z]/,
);
const elements = object({ element: list(element) }, ['element']);

const concepts: Shape = list(
  object({ code: text, display: text, definition: text, concept: (value) => concepts(value) }, ['code']),
);

const components = list(
  object({
    system: text,
    version: text,
    concept: concepts,
    filter: list(object({ property: text, op: text, value: text }, ['property', 'op', 'value'])),
    valueSet: list(text),
  }),
);

const COMMON_FIELDS = {
  resourceType: text,
  id: text,
  url: text,
  version: text,
  name: text,
  title: text,
  status: text,
  description: text,
  extension: extensions,
};

const anyResource = object(COMMON_FIELDS, ['resourceType']);
const DEFINITIONS = new Map<unknown, Shape>([
  [
    'StructureDefinition',
    object({
      ...COMMON_FIELDS,
      kind: text,
      abstract: flag,
      type: text,
      baseDefinition: text,
      derivation: text,
      context: list(
        object({ type: oneOf('element', 'extension', 'fhirpath'), expression: text }, ['type', 'expression']),
      ),
      mapping: list(object({ identity: text, name: text, uri: text }, ['identity'])),
      snapshot: elements,
      differential: elements,
    }),
  ],
  ['CodeSystem', object({ ...COMMON_FIELDS, content: text, caseSensitive: flag, concept: concepts })],
  ['ValueSet', object({ ...COMMON_FIELDS, compose: object({ include: components, exclude: components }) })],
]);

/** Undefined where the JSON is no FHIR resource. */
export function trimResource(json: unknown): FhirResource | undefined {
  if (!isObject(json) || !json.resourceType) return undefined;
  const trimmed = (DEFINITIONS.get(json.resourceType) ?? anyResource)(json);
  if (!isObject(trimmed)) return undefined;
  if (trimmed.snapshot) delete trimmed.differential;
  return trimmed as unknown as FhirResource;
}
