// FHIR's XML as FHIR's JSON. XML shows neither what repeats nor what is a number, so the core definitions tell.
import type { DefinitionPackage } from '../../fhir/library';
import type { Json, JsonObject, StructureDefinitionJson } from '../../fhir/resources';

/** Attributes have an `@` before their name. Children come in lists, in which an empty element is a string. */
interface XmlElement {
  readonly [name: string]: string | readonly (XmlElement | string)[] | undefined;
}

interface Member {
  readonly repeats: boolean;
  /** A type's name, or the path of the element whose children this one has. */
  readonly shape: string;
}

const CORE_URL = 'http://hl7.org/fhir/StructureDefinition/';
const NUMBER_TYPES = new Set(['integer', 'unsignedInt', 'positiveInt', 'decimal']);
const DEFINITION_TYPES = new Set(['StructureDefinition', 'ValueSet', 'CodeSystem']);

const FIRST_TAG = /<(?:[\w.-]+:)?(\w+)/;
const PROLOG = /^(?:\s+|<\?[^]*?\?>|<!--[^]*?-->)*/;

const membersByCore = new WeakMap<DefinitionPackage, Map<string, Map<string, Member>>>();

/** Undefined where the XML is not a FHIR resource. Throws where it is not XML. */
export function resourceFromXml(text: string, core: DefinitionPackage): JsonObject | undefined {
  const resourceType = FIRST_TAG.exec(text.replace(PROLOG, ''))?.[1];
  if (!resourceType || !core.find(CORE_URL + resourceType).some(({ kind }) => kind === 'resource'))
    return undefined;
  // Only definitions are read below their top level, and parsing the rest in full would slow every start.
  const deep = DEFINITION_TYPES.has(resourceType);

  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most projects have no XML
  const { XMLParser } = require('fast-xml-parser') as typeof import('fast-xml-parser');
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    ignorePiTags: true,
    ignoreDeclaration: true,
    removeNSPrefix: true,
    parseTagValue: false,
    trimValues: false,
    htmlEntities: true,
    stopNodes: [deep ? '*.div' : `${resourceType}.*`],
    isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
  });
  const [root = ''] = (parser.parse(text, deep) as XmlElement)[resourceType] ?? [];
  return { ...convertObject(root, resourceType, core, deep), resourceType };
}

function convertObject(
  element: XmlElement | string,
  shape: string,
  core: DefinitionPackage,
  deep = true,
): JsonObject {
  const json: JsonObject = {};
  const members = membersOf(shape.split('.')[0], core);
  for (const [name, content] of typeof element === 'string' ? [] : Object.entries(element)) {
    if (typeof content === 'string') {
      if (name === '@id' || name === '@url') json[name.slice(1)] = content;
      continue;
    }
    const member = members.get(`${shape}.${name}`);
    if (!member || !content) continue;
    const isPrimitive = !/^[A-Z]/.test(member.shape);
    if (!isPrimitive && !deep) continue;
    const values = content
      .map((child) =>
        isPrimitive ? convertPrimitive(child, member.shape) : convertObject(child, member.shape, core),
      )
      .filter((value) => value !== undefined);
    if (values.length > 0) json[name] = member.repeats ? values : values[0];
  }
  return json;
}

function convertPrimitive(element: XmlElement | string, type: string): Json | undefined {
  const value = typeof element === 'string' ? undefined : element['@value'];
  if (typeof value !== 'string') return undefined;
  if (type === 'boolean') return value === 'true';
  return NUMBER_TYPES.has(type) ? Number(value) : value;
}

/** A type's members at every depth, by path. A choice has one for each of its types. */
function membersOf(type: string, core: DefinitionPackage): Map<string, Member> {
  const byType = membersByCore.get(core) ?? new Map<string, Map<string, Member>>();
  membersByCore.set(core, byType);
  let members = byType.get(type);
  if (members) return members;
  byType.set(type, (members = new Map()));

  const definition: StructureDefinitionJson | undefined = core.find(CORE_URL + type)[0]?.read();
  for (const { path, max, type: types = [], contentReference } of definition?.snapshot?.element ?? []) {
    const repeats = max !== '1';
    if (contentReference) members.set(path, { repeats, shape: contentReference.split('#')[1] });
    for (const { code = 'string' } of types) {
      const shape = code === 'BackboneElement' || code === 'Element' ? path : code;
      members.set(path.replace(/\[x\]$/, code[0].toUpperCase() + code.slice(1)), { repeats, shape });
    }
  }
  return members;
}
