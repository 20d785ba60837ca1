// A value set's compose, as SUSHI writes it: the codes of one system are gathered in one component.
import { splitVersion } from '../../fhir/canonicals';
import type { JsonPath } from '../../fhir/json-path';
import type { ComponentJson, JsonObject } from '../../fhir/resources';
import type { Site } from '../../source/places';
import type { ComponentRule, Span } from '../../syntax/tree';
import type { WrittenSource } from '../core/built-resource';

const CONTAINED_SYSTEM = 'http://hl7.org/fhir/StructureDefinition/valueset-system';

export type ComponentSyntax = Pick<
  ComponentRule,
  'exclude' | 'code' | 'system' | 'valueSets' | 'filters' | 'start' | 'end'
>;

/** A rule whose names are resolved. */
export interface Component {
  readonly site: Site;
  readonly syntax: ComponentSyntax;
  /** With its `|version`. Where only a contained system can be meant, it is the name as written. */
  readonly system?: string;
  /** The id of the code system, where that is loaded. */
  readonly systemId?: string;
  readonly valueSets: readonly string[];
  /** For a code that the item lists itself: its side, system and value sets, as they are written. */
  readonly spelling?: string;
  readonly filters: NonNullable<ComponentJson['filter']>;
}

type Side = 'include' | 'exclude';

function containedSystem(
  { system, systemId }: Component,
  contained: readonly JsonObject[],
): JsonObject | undefined {
  return contained.find(
    ({ resourceType, id, name, url }) =>
      resourceType === 'CodeSystem' &&
      (systemId === undefined ? [id, name, url].includes(system) : id === systemId),
  );
}

function componentJson(group: readonly Component[], contained: readonly JsonObject[]): JsonObject {
  const [first] = group;
  const json: JsonObject = {};
  if (first.system !== undefined) {
    const [url, version] = splitVersion(first.system);
    const inside = containedSystem(first, contained);
    json.system = first.systemId === undefined && inside ? inside.url : url;
    if (inside) json._system = { extension: [{ url: CONTAINED_SYSTEM, valueCanonical: `#${inside.id}` }] };
    if (version) json.version = version;
  }
  if (first.valueSets.length > 0) json.valueSet = [...first.valueSets];
  if (first.filters.length > 0) json.filter = first.filters.map((filter) => ({ ...filter }));
  if (!first.syntax.code) return json;
  json.concept = group.map(({ syntax: { code } }) =>
    code?.display?.value ? { code: code.code.text, display: code.display.value } : { code: code?.code.text },
  );
  return json;
}

function written({ site }: Component, span: Span, value?: WrittenSource['value']): WrittenSource {
  return { kind: 'written', site, span, value };
}

function filterSource(component: Component, [index, member]: JsonPath): WrittenSource {
  const filter = component.syntax.filters[Number(index ?? 0)] ?? component.syntax;
  if (!('property' in filter)) return written(component, filter);
  const { property, operator, value } = filter;
  if (member === 'value' && value)
    return written(component, value, value.kind === 'regex' ? undefined : value);
  return written(component, (member === 'property' && property) || (member === 'op' && operator) || filter);
}

/** Before it inserts rule sets, SUSHI moves each of the item's own codes up to the first one that is written alike. */
function gathered(components: readonly Component[]): Component[] {
  const groups = new Map<string | Component, Component[]>();
  for (const component of components) {
    const key = component.spelling ?? component;
    if (!groups.get(key)?.push(component)) groups.set(key, [component]);
  }
  return [...groups.values()].flat();
}

export class Compose {
  /** Each entry of the JSON, as the rules that went into it. */
  private readonly groups: Record<Side, Component[][]> = { include: [], exclude: [] };
  /** The path of each listed concept, by `system|version#code`. An included one wins. */
  private readonly paths = new Map<string, JsonPath>();

  constructor(components: readonly Component[]) {
    const gathering = new Map<string, number>();
    for (const component of gathered(components)) {
      const { exclude, code } = component.syntax;
      const side = exclude ? 'exclude' : 'include';
      const groups = this.groups[side];
      if (!code) {
        groups.push([component]);
        continue;
      }
      const concept = `${component.system}#${code.code.text}`;
      const listed = this.paths.get(concept);
      if (!exclude && listed?.[0] === 'include') continue;
      const key = [side, component.system, ...[...component.valueSets].sort()].join(' ');
      const index = gathering.get(key) ?? groups.push([]) - 1;
      gathering.set(key, index);
      if (!listed || !exclude) this.paths.set(concept, [side, index, 'concept', groups[index].length]);
      groups[index].push(component);
    }
  }

  get isEmpty(): boolean {
    return this.groups.include.length + this.groups.exclude.length === 0;
  }

  pathOf(concept: string): JsonPath | undefined {
    return this.paths.get(concept);
  }

  toJson(contained: readonly JsonObject[]): JsonObject {
    const [include, exclude] = [this.groups.include, this.groups.exclude].map((groups) =>
      groups.map((group) => componentJson(group, contained)),
    );
    return exclude.length > 0 ? { include, exclude } : { include };
  }

  /** The rule behind a path that starts at the compose. */
  componentAt([side = 'include', index = 0, member, position]: JsonPath): Component | undefined {
    const group = side === 'include' || side === 'exclude' ? this.groups[side][Number(index)] : undefined;
    return group?.[member === 'concept' ? Number(position ?? 0) : 0];
  }

  sourceOf(path: JsonPath): WrittenSource | undefined {
    const component = this.componentAt(path);
    if (!component) return undefined;
    const [, , member, ...rest] = path;
    const { syntax } = component;
    const { code } = syntax;
    if (member === 'filter') return filterSource(component, rest);
    if (member === 'valueSet') return written(component, syntax.valueSets[Number(rest[0] ?? 0)] ?? syntax);
    if (member === 'concept' && code) return written(component, syntax, code);
    if (member === undefined) return written(component, syntax);
    return written(component, code?.system ?? syntax.system ?? syntax);
  }
}
