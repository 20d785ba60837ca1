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
/** What the specification does not know is kept as a string, for validation to find. */
const UNKNOWN_MEMBER: Member = { repeats: false, shape: 'string' };

const membersByCore = new WeakMap<DefinitionPackage, Map<string, Map<string, Member>>>();

/** Undefined where the XML is not a FHIR resource. Throws where it is not XML. */
export function resourceFromXml(
  text: string,
  core: DefinitionPackage,
  need: 'summary' | 'whole' = 'whole',
): JsonObject | undefined {
  const resourceType = FIRST_TAG.exec(text.replace(PROLOG, ''))?.[1];
  if (!resourceType || !core.find(CORE_URL + resourceType).some(({ kind }) => kind === 'resource'))
    return undefined;
  if (/<!ENTITY\s/.test(text)) throw new Error('it declares entities, which FHIR does not allow.');
  // Only a definition's summary needs more than the top level, and parsing the rest in full would slow every start.
  const deep = need === 'whole' || DEFINITION_TYPES.has(resourceType);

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
  return { resourceType, ...convertObject(root, resourceType, core, deep) };
}

function convertObject(
  element: XmlElement | string,
  shape: string,
  core: DefinitionPackage,
  deep = true,
): JsonObject {
  const json: JsonObject = {};
  const members = membersOf(shape.split('.')[0], core);
  if (typeof element === 'string') return json;
  for (const name of ['id', 'url']) {
    const attribute = element[`@${name}`];
    if (typeof attribute === 'string') json[name] = attribute;
  }
  for (const [name, content] of Object.entries(element)) {
    if (typeof content === 'string') continue;
    if (!content || (!deep && !members.has(`${shape}.${name}`))) continue;
    const member = members.get(`${shape}.${name}`) ?? UNKNOWN_MEMBER;
    if (member === UNKNOWN_MEMBER) json[name] = '';
    const isPrimitive = !/^[A-Z]/.test(member.shape);
    if (!isPrimitive && !deep) continue;
    const put = (key: string, values: (Json | undefined)[]): void => {
      if (values.every((value) => value === undefined)) return;
      json[key] = member.repeats || values.length > 1 ? values.map((value) => value ?? null) : values[0];
    };
    put(
      name,
      content.map((child) => convertValue(child, member.shape, core)),
    );
    if (isPrimitive && deep && member.shape !== 'xhtml')
      put(
        `_${name}`,
        content.map((child) => primitiveSibling(child, core)),
      );
  }
  return json;
}

function convertValue(
  element: XmlElement | string,
  shape: string,
  core: DefinitionPackage,
): Json | undefined {
  if (shape === 'xhtml') {
    const inner = typeof element === 'string' ? element : element['#text'];
    return `<div xmlns="http://www.w3.org/1999/xhtml">${typeof inner === 'string' ? inner : ''}</div>`;
  }
  if (shape !== 'Resource')
    return /^[A-Z]/.test(shape) ? convertObject(element, shape, core) : convertPrimitive(element, shape);
  // A resource inside another is wrapped in an element that names its type.
  const [resourceType, content] = Object.entries(element).find(([name]) => /^[A-Z]/.test(name)) ?? [];
  if (!resourceType || typeof content !== 'object') return undefined;
  return { resourceType, ...convertObject(content[0], resourceType, core) };
}

/** A primitive's id and extensions, which JSON keeps under the name with an underscore. */
function primitiveSibling(element: XmlElement | string, core: DefinitionPackage): JsonObject | undefined {
  if (typeof element === 'string' || !(element.extension ?? element['@id'])) return undefined;
  return convertObject(element, 'Element', core);
}

function convertPrimitive(element: XmlElement | string, type: string): Json | undefined {
  const value = typeof element === 'string' ? undefined : element['@value'];
  if (typeof value !== 'string') return undefined;
  if (type === 'boolean' && /^(true|false)$/.test(value)) return value === 'true';
  return NUMBER_TYPES.has(type) && /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(value) ? Number(value) : value;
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
