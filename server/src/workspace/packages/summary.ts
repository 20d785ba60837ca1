import type { DefinitionKind, Summary } from '../../fhir/library';
import type {
  CodeSystemJson,
  ElementJson,
  FhirResource,
  StructureDefinitionJson,
} from '../../fhir/resources';
import { oidsOf } from '../../fhir/oids';
import { isObject, trimResource } from './trim';

const BASE_EXTENSION = 'http://hl7.org/fhir/StructureDefinition/Extension';
const STANDARDS_STATUS = 'http://hl7.org/fhir/StructureDefinition/structuredefinition-standards-status';

/** Undefined where the JSON is no FHIR resource. */
export function summarize(json: unknown): Summary | undefined {
  if (!isObject(json)) return undefined;
  // Trimming every element and concept would double the time that indexing takes.
  const resource: StructureDefinitionJson | undefined = trimResource({
    ...json,
    snapshot: rootOnly(json.snapshot),
    differential: rootOnly(json.differential),
    concept: undefined,
    compose: undefined,
    expansion: undefined,
    contained: undefined,
  });
  if (!resource) return undefined;
  const { resourceType, id, name, url, version, title, type, baseDefinition } = resource;
  const kind = kindOf(resource);
  const root = (resource.snapshot ?? resource.differential)?.element[0];
  return {
    kind,
    resourceType,
    id,
    name,
    url,
    version,
    title,
    type,
    baseDefinition,
    abstract: resource.abstract || undefined,
    deprecated: isDeprecated(resource) || undefined,
    supplements: kind === 'codeSystem' ? (resource as CodeSystemJson).supplements : undefined,
    oids: kind === 'codeSystem' ? oidsOf(json) : undefined,
    contexts: kind === 'extension' ? resource.context : undefined,
    isModifier: (kind === 'extension' && root?.path === 'Extension' && root.isModifier) || undefined,
    cardinality: kind === 'extension' ? cardinalityOf(root) : undefined,
  };
}

/** A differential may leave the root out, or a part of its cardinality. */
function cardinalityOf(first: ElementJson | undefined): string {
  const { min = 0, max = '*' } = first?.path === 'Extension' ? first : {};
  return `${min}..${max}`;
}

function rootOnly(elements: unknown): unknown {
  return isObject(elements) && Array.isArray(elements.element)
    ? { element: elements.element.slice(0, 1) }
    : undefined;
}

function kindOf(resource: StructureDefinitionJson): DefinitionKind {
  if (resource.resourceType === 'ValueSet') return 'valueSet';
  if (resource.resourceType === 'CodeSystem') return 'codeSystem';
  if (resource.resourceType !== 'StructureDefinition') return 'instance';
  if (resource.type === 'Extension' && resource.url !== BASE_EXTENSION) return 'extension';
  if (resource.derivation === 'constraint') return 'profile';
  if (resource.kind === 'resource' || resource.kind === 'logical') return resource.kind;
  return resource.kind?.endsWith('-type') ? 'type' : 'instance';
}

function isDeprecated({ status, extension = [] }: FhirResource): boolean {
  return (
    status === 'retired' ||
    extension.some(
      ({ url, valueCode }) =>
        url === STANDARDS_STATUS && (valueCode === 'deprecated' || valueCode === 'withdrawn'),
    )
  );
}
