// The name, id and URL that an item goes by, which other items need before its rules are checked.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import type { DefinitionKind, Summary } from '../../fhir/library';
import type { Section } from '../../syntax/blocks';
import type { Item, Rule } from '../../syntax/tree';
import type { Declaration } from '../../source/declaration';
import type { Expansion } from '../../source/expansion/expand';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { MOST_INSERT_DEPTH } from '../../source/expansion/limits';
import type { Queries } from './queries';

export type Usage = 'example' | 'definition' | 'inline';

/** An item of the project that is exported as a resource. `name` is the name that it is declared with. */
export interface LocalDefinition extends Summary {
  readonly declaration: Declaration;
  readonly id: string;
  readonly name: string;
  /** The name that a rule gives it. */
  readonly exportedName?: string;
  /** The id that it is exported with, where that is not `id`. */
  readonly exportedId?: string;
  /** The type that a rule gives a logical model or a resource. */
  readonly exportedType?: string;
  /** The URL that `id` gives a value set or code system whose `url` comes from `exportedId`. */
  readonly declaredUrl?: string;
  /** As written. An instance's `resourceType` is empty, since it takes resolving this. */
  readonly instanceOf?: string;
  readonly usage?: Usage;
}

/** The top-level properties that rules set to a string or a code. */
export type Properties = Readonly<Partial<Record<(typeof PROPERTIES)[number], string>>>;

const PROPERTIES = [
  'id',
  'url',
  'name',
  'version',
  'type',
  'kind',
  'derivation',
  'baseDefinition',
  'status',
  'abstract',
] as const;
export const COMPUTABLE_NAME = /^[A-Z]\w{0,254}$/;
const NAMING_RULE =
  /\s\^type\s+=|[\s^](id|url|name|version|abstract|\S*\})\s+=|\*\s+\{[^}]*\}\s*$|insert\s+[^\s(]*\{/m;

const EXPORTED_AS: Partial<Record<Item['kind'], readonly [DefinitionKind, string, defaultParent?: string]>> =
  {
    Profile: ['profile', 'StructureDefinition'],
    Extension: ['extension', 'StructureDefinition', `${CORE_STRUCTURES}Extension`],
    Logical: ['logical', 'StructureDefinition', `${CORE_STRUCTURES}Base`],
    Resource: ['resource', 'StructureDefinition', `${CORE_STRUCTURES}DomainResource`],
    ValueSet: ['valueSet', 'ValueSet'],
    CodeSystem: ['codeSystem', 'CodeSystem'],
  };

/** Whether a rule set might rename the item that inserts it. Most cannot, and editing those then re-indexes nothing. */
export function mayRename(model: Queries, ruleSetName: string): boolean {
  const depths = new Map([[ruleSetName, 0]]);
  for (const [name, depth] of depths) {
    if (depth > MOST_INSERT_DEPTH) return false;
    for (const { item } of model.named('RuleSet', name)) {
      const [run] = item.runs;
      if (NAMING_RULE.test(run.text)) return true;
      for (const rule of run.rules) {
        const inner = rule.kind === 'insert' ? rule.ruleSet?.text : undefined;
        if (inner !== undefined && !depths.has(inner)) depths.set(inner, depth + 1);
      }
    }
  }
  return false;
}

/** The name of the item's own property that a rule sets, given that it has no context. */
export function propertySetBy(rule: Rule, kind: Item['kind']): string | undefined {
  if (kind === 'Instance' || kind === 'Invariant')
    return rule.kind === 'assignment' ? rule.path?.text : undefined;
  return rule.kind === 'caret' && !rule.path && rule.codes.length === 0 ? rule.caretPath.text : undefined;
}

export function isTopLevel({ rule, steps, codes }: ExpandedRule): boolean {
  return steps.length === (rule.path?.segments.length ?? 0) && codes.length === 0;
}

export function propertiesOf(
  model: Queries,
  { kind }: Declaration,
  section: Section,
  expansion: () => Expansion,
): Properties {
  if (kind !== 'Instance' && !EXPORTED_AS[kind]) return {};
  const needsInserts = section.some((run) =>
    run.rules.some((rule) => rule.kind === 'insert' && rule.ruleSet && model.mayRename(rule.ruleSet.text)),
  );
  const rules = needsInserts
    ? expansion()
        .rules.filter(isTopLevel)
        .map(({ rule }) => rule)
    : section[0].rules.filter(({ indent }) => indent === 0);
  const properties: Record<string, string | undefined> = {};
  for (const rule of rules) {
    const property = propertySetBy(rule, kind);
    const value =
      property && (PROPERTIES as readonly string[]).includes(property) && 'value' in rule
        ? rule.value
        : undefined;
    if (!property || !value) continue;
    if (value.kind === 'string') properties[property] = value.value;
    else if (value.kind === 'code') properties[property] = value.code.text;
    else if (value.kind === 'dateTime' || value.kind === 'boolean') properties[property] = value.text;
    else if (value.kind === 'name') properties[property] = model.alias(value.text)?.item.aliasValue?.text;
  }
  return properties;
}

function usageOf(declaration: Declaration): Usage {
  const code = declaration.metadata('Usage')?.codes?.[0]?.code.text.toLowerCase();
  return code === 'definition' || code === 'inline' ? code : 'example';
}

function instanceKind(
  instanceOf: string | undefined,
  usage: Usage,
  { derivation, type, kind }: Properties,
): DefinitionKind {
  if (usage !== 'example' && instanceOf === 'ValueSet') return 'valueSet';
  if (usage !== 'example' && instanceOf === 'CodeSystem') return 'codeSystem';
  if (usage !== 'definition' || instanceOf !== 'StructureDefinition') return 'instance';
  if (derivation === 'constraint') return type === 'Extension' ? 'extension' : 'profile';
  return kind === 'logical' || kind === 'resource' ? kind : 'instance';
}

/** SUSHI makes an id of a name that is none, for its underscores or its length. */
function mendedId(id: string): string | undefined {
  const mended = id.replaceAll('_', '-').slice(0, 64);
  return mended !== id && COMPUTABLE_NAME.test(id) ? mended : undefined;
}

export function identify(
  model: Queries,
  declaration: Declaration,
  properties: Properties,
): LocalDefinition | undefined {
  const { name } = declaration;
  const { canonical } = model.settings;
  const id = properties.id ?? declaration.metadata('Id')?.name?.text ?? name;
  const version = properties.version ?? model.settings.version;
  const common = {
    declaration,
    name,
    id,
    version,
    exportedName: properties.name,
    deprecated: properties.status === 'retired',
  };
  if (!name) return undefined;
  if (declaration.kind === 'Instance') {
    const instanceOf = declaration.metadata('InstanceOf')?.name?.text;
    const usage = usageOf(declaration);
    const kind = instanceKind(instanceOf, usage, properties);
    if (kind === 'instance')
      return { ...common, kind, resourceType: '', instanceOf, usage, url: properties.url };
    const url = properties.url ?? (usage === 'inline' ? undefined : `${canonical}/${instanceOf}/${id}`);
    return {
      ...common,
      kind,
      resourceType: '',
      instanceOf,
      usage,
      url,
      type: properties.type,
      baseDefinition: properties.baseDefinition,
    };
  }
  const exported = EXPORTED_AS[declaration.kind];
  if (!exported) return undefined;
  const [kind, resourceType, defaultParent] = exported;
  const exportedId = properties.id === undefined ? mendedId(id) : undefined;
  const declaredUrl = properties.url ?? `${canonical}/${resourceType}/${id}`;
  // SUSHI corrects a structure's id only after it has made the URL.
  const takesMendedId = exportedId && properties.url === undefined && resourceType !== 'StructureDefinition';
  const url = takesMendedId ? `${canonical}/${resourceType}/${exportedId}` : declaredUrl;
  const type = kind === 'logical' ? url : kind === 'resource' ? id : undefined;
  const parent = declaration.metadata('Parent');
  return {
    ...common,
    kind,
    resourceType,
    url,
    type,
    exportedId,
    exportedType: type && properties.type,
    declaredUrl: takesMendedId ? declaredUrl : undefined,
    abstract: properties.abstract === 'true',
    baseDefinition: parent ? parent.name?.text : defaultParent,
  };
}

/** What a definition is indexed under. */
export function keysOf({
  name,
  id,
  url,
  exportedName,
  exportedId,
  declaredUrl,
  instanceOf,
}: LocalDefinition): Set<string> {
  const keys = [name, id, url, exportedId, declaredUrl];
  if (exportedName !== undefined && url !== undefined) keys.push(exportedName);
  if (instanceOf !== undefined) keys.push(instancesKey(instanceOf));
  return new Set(keys.filter((key) => key !== undefined));
}

export function instancesKey(instanceOf: string): string {
  return `InstanceOf: ${instanceOf}`;
}
