// FHIR's XML as FHIR's JSON. XML shows neither what repeats nor what is a number, so the core definitions tell.
import { didYouMean, nearest, quote } from '../../wording/phrases';
import { CORE_STRUCTURES } from '../canonicals';
import type { JsonPath } from '../json-path';
import type { DefinitionPackage } from '../library';
import type { Json, JsonObject, StructureDefinitionJson } from '../resources';
import { unparsable, type FormatFault, type Reading, type ReadOptions } from './reading';
import { attributeSpan, nameSpan, parseXml, XHTML, type XmlElement } from './xml-tree';

interface Member {
  readonly repeats: boolean;
  /** A type's name, or the path of the element whose children this one has. */
  readonly shape: string;
  readonly isAttribute: boolean;
}

const FHIR = 'http://hl7.org/fhir';
const NUMBER_TYPES = new Set(['integer', 'unsignedInt', 'positiveInt', 'decimal']);
const DEFINITION_TYPES = new Set(['StructureDefinition', 'ValueSet', 'CodeSystem']);
const NAMING_MEMBERS = ['id', 'url', 'name', 'title', 'version', 'status', 'extension'];
const COMMENT_OR_TAG = /<!--[^]*?(?:-->|$)|<(?:[\w.-]+:)?([a-z][\w.-]*)([^<>]*)/gi;

const membersByCore = new WeakMap<DefinitionPackage, Map<string, Map<string, Member>>>();

/** A type's members at every depth, by path and in their order. A choice has one for each of its types. */
function membersOf(type: string, core: DefinitionPackage): ReadonlyMap<string, Member> {
  const byType = membersByCore.get(core) ?? new Map<string, Map<string, Member>>();
  membersByCore.set(core, byType);
  let members = byType.get(type);
  if (members) return members;
  byType.set(type, (members = new Map()));

  const definition: StructureDefinitionJson | undefined = core.find(CORE_STRUCTURES + type)[0]?.read();
  for (const { path, max, type: types = [], contentReference } of definition?.snapshot?.element ?? []) {
    const repeats = max !== '1';
    const isAttribute =
      path === 'Extension.url' ||
      (path.endsWith('.id') && !(definition?.kind === 'resource' && path === `${type}.id`));
    if (contentReference) members.set(path, { repeats, shape: contentReference.split('#')[1], isAttribute });
    for (const { code = 'string' } of types) {
      const shape = code === 'BackboneElement' || code === 'Element' ? path : code;
      members.set(path.replace(/\[x\]$/, code[0].toUpperCase() + code.slice(1)), {
        repeats,
        shape,
        isAttribute,
      });
    }
  }
  return members;
}

const isPrimitive = (shape: string): boolean => !/^[A-Z]/.test(shape);

class Converter {
  readonly faults: FormatFault[] = [];

  constructor(
    private readonly text: string,
    private readonly namespace: string,
    private readonly core: DefinitionPackage,
    private readonly options: ReadOptions,
  ) {}

  resource(element: XmlElement, path: JsonPath): JsonObject {
    const resourceType = element.name;
    if (membersOf(resourceType, this.core).size > 0)
      return { resourceType, ...this.object(element, resourceType, path) };
    // It may be a resource of another FHIR version, or an instance of a logical model.
    const id = element.children.get('id')?.[0].attributes.get('value');
    this.report(element, `This FHIR version has no resource type ${quote(resourceType)}.`, true);
    return id === undefined ? { resourceType } : { resourceType, id };
  }

  report(element: XmlElement, message: string, isInJson?: boolean): void {
    this.faults.push({ ...nameSpan(this.text, element), message, isInJson });
  }

  private object(element: XmlElement, shape: string, path: JsonPath, isOfPrimitive = false): JsonObject {
    const json: JsonObject = {};
    const members = membersOf(shape.split('.')[0], this.core);
    if (element.text !== undefined && !isOfPrimitive)
      this.report(
        element,
        `<${element.name}> cannot hold text. Put each value in the value attribute of a child element.`,
      );
    for (const [name, value] of element.attributes) {
      if (members.get(`${shape}.${name}`)?.isAttribute) json[name] = value;
      else if (!isOfPrimitive || name !== 'value')
        this.reportAttribute(element, name, members.has(`${shape}.${name}`), isOfPrimitive);
    }
    for (const [name, elements] of element.children) {
      const member = members.get(`${shape}.${name}`);
      if (member?.isAttribute)
        this.report(
          elements[0],
          `In XML, ${name} is an attribute here. Write <${element.name} ${name}="…">.`,
        );
      if (member) this.putMember(json, name, member, elements, path);
      else {
        this.report(elements[0], `<${element.name}> has no element ${quote(name)}.`, true);
        Object.defineProperty(json, name, {
          value: elements[0].attributes.get('value') ?? '',
          enumerable: true,
          writable: true,
          configurable: true,
        });
      }
    }
    return json;
  }

  private reportAttribute(
    element: XmlElement,
    name: string,
    isElement: boolean,
    isOfPrimitive: boolean,
  ): void {
    const advice = isElement
      ? ` Write it as a child element, <${name} value="…"/>.`
      : name === 'value'
        ? ' It is not a primitive, so its values go in child elements.'
        : didYouMean(nearest(name, isOfPrimitive ? ['value'] : []));
    const span = attributeSpan(this.text, element, name) ?? element;
    this.faults.push({
      start: span.start,
      end: span.end,
      message: `<${element.name}> has no attribute ${quote(name)}.${advice}`,
    });
  }

  private putMember(
    json: JsonObject,
    name: string,
    member: Member,
    elements: readonly XmlElement[],
    path: JsonPath,
  ): void {
    const isList = member.repeats || elements.length > 1;
    const put = (key: string, convert: (element: XmlElement, path: JsonPath) => Json | undefined): void => {
      const values = elements.map((element, index) =>
        convert(element, isList ? [...path, key, index] : [...path, key]),
      );
      if (values.some((value) => value !== undefined))
        json[key] = isList ? values.map((value) => value ?? null) : values[0];
    };
    put(name, (element, at) => this.value(element, member.shape, at));
    if (!isPrimitive(member.shape) || member.shape === 'xhtml') return;
    // JSON keeps a primitive's id and extensions under its name with an underscore.
    put(`_${name}`, (element, at) => {
      const extra = this.object(element, 'Element', at, true);
      return Object.keys(extra).length > 0 ? extra : undefined;
    });
  }

  private value(element: XmlElement, shape: string, path: JsonPath): Json | undefined {
    if (shape === 'xhtml') return this.narrative(element);
    if (element.namespace !== this.namespace)
      this.report(
        element,
        `<${element.name}> must be in the namespace ${FHIR}. Remove its own xmlns or prefix.`,
      );
    if (isPrimitive(shape)) return this.primitive(element, shape, path);
    if (shape !== 'Resource') return this.object(element, shape, path);
    // A resource inside another is wrapped in an element that names its type.
    const inner = [...element.children.values()].flat();
    if (inner.length !== 1 || isPrimitive(inner[0].name))
      this.report(
        element,
        `<${element.name}> must hold exactly one element, which names a resource type, such as <Patient>.`,
      );
    const first = inner.find(({ name }) => !isPrimitive(name));
    return first && this.resource(first, path);
  }

  private narrative({ start, end, close, namespace }: XmlElement): string {
    const whole = this.text.slice(start, close).replaceAll('\r\n', '\n');
    // In JSON the div must declare the namespace that XML lets it inherit.
    if (namespace !== XHTML || /\sxmlns\s*=/.test(this.text.slice(start, end))) return whole;
    const prefix = /^<([\w.-]+:)/.exec(whole)?.[1];
    const plain = prefix ? whole.replaceAll(`<${prefix}`, '<').replaceAll(`</${prefix}`, '</') : whole;
    return plain.replace('<div', `<div xmlns="${XHTML}"`);
  }

  private primitive(element: XmlElement, type: string, path: JsonPath): Json | undefined {
    const { name, text, attributes, children } = element;
    const value = attributes.get('value') ?? text?.trim();
    if (text !== undefined) {
      const example = value && value.length <= 40 ? value : '…';
      this.report(
        element,
        `In FHIR's XML a value goes in an attribute. Write <${name} value="${example}"/>.`,
      );
    } else if (attributes.size + children.size === 0)
      this.report(element, `<${name}> is empty. Give it a value attribute, or remove it.`);
    if (type === 'boolean' && (value === 'true' || value === 'false')) return value === 'true';
    if (!value || !NUMBER_TYPES.has(type) || !/^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(value)) return value;
    this.options.onNumber?.(path, value);
    return Number(value);
  }
}

/** The name of the root, if the text is meant as FHIR. The text need not parse. */
function fhirRootOf(text: string, core: DefinitionPackage): string | undefined {
  for (const [, name, attributes] of text.matchAll(COMMENT_OR_TAG)) {
    if (name === undefined) continue;
    const namespace = /\sxmlns\s*=\s*["']([^"']*)/.exec(attributes)?.[1];
    const isResource = core.find(CORE_STRUCTURES + name).some(({ kind }) => kind === 'resource');
    const isFhir = isResource ? !namespace || /fhir/i.test(namespace) : namespace === FHIR;
    return isFhir ? name : undefined;
  }
  return undefined;
}

/** Tells the children of the root that come after all that names it. A definition's summary needs them too. */
function isAfterNames(type: string, core: DefinitionPackage): ((name: string) => boolean) | undefined {
  if (DEFINITION_TYPES.has(type)) return undefined;
  const paths = [...membersOf(type, core).keys()];
  const last = Math.max(...NAMING_MEMBERS.map((name) => paths.indexOf(`${type}.${name}`)));
  let hasId = false;
  // An id that is out of order must still be found.
  return (name) => (hasId ||= name === 'id') && paths.indexOf(`${type}.${name}`) > last;
}

export function readXml(text: string, core: DefinitionPackage, options: ReadOptions): Reading {
  const type = fhirRootOf(text, core);
  if (type === undefined) return { faults: [] };
  const entity = /<!ENTITY\s/.exec(text)?.index;
  if (entity !== undefined)
    return {
      faults: [
        {
          start: entity,
          end: entity + '<!ENTITY'.length,
          message: "FHIR's XML allows no entity declarations. Write the text itself.",
        },
      ],
    };
  const { root, fatal, faults } = parseXml(text, options.isSummary ? isAfterNames(type, core) : undefined);
  if (fatal || !root)
    return unparsable(
      text,
      fatal ?? { start: 0, end: 0, message: 'This is not valid XML: it has no root element.' },
    );
  const converter = new Converter(text, root.namespace, core, options);
  if (root.namespace !== FHIR)
    converter.report(
      root,
      `<${root.name}> is not in FHIR's namespace. Write <${root.name} xmlns="${FHIR}">.`,
    );
  const json = converter.resource(root, []);
  return { json, faults: [...faults, ...converter.faults] };
}
