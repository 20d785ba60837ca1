// `ImplementationGuide.definition.resource` and `.grouping`: the guide's resources, with what `resources` and `groups` say.
import { isObject } from '../../fhir/assigned-values';
import type { Json, JsonObject } from '../../fhir/resources';
import type { Model } from '../../project/model';
import { codeOf, listOf, membersOf, objectOf, objectsOf } from '../config/data-types';
import { FORMAT_EXTENSION, OLD_FORMAT_EXTENSION } from '../config/guide-problems';
import { baseName, withoutEnding } from '../site/site-files';
import { r5Extension, withMore } from './header';
import { itemMembers, type Member, predefinedMember, type PredefinedFile } from './members';
import { canonicalOf, referenceTo } from './names';

export interface Contents {
  readonly model: Model;
  /** In the order of their paths. */
  readonly predefined: readonly PredefinedFile[];
  /** The names of the items that need a package which could not be loaded. */
  readonly leftOut: ReadonlySet<string>;
}

interface Listed {
  readonly reference: string;
  readonly label?: Json;
  /** As in R4. */
  readonly entry: JsonObject;
}

export interface ResourceList {
  readonly grouping?: JsonObject[];
  readonly resource: JsonObject[];
  /** Markdown's definitions of links, one for each resource. */
  readonly linkReferences: string[];
  /** What `groups` names, and the list lacks. */
  readonly strayMembers: string[];
}

/** The entries of `resources`, by reference. Of two for one resource, the first counts. */
function configuredResources({ resources }: JsonObject, model: Model): Map<string, JsonObject> {
  const all = new Map<string, JsonObject>();
  for (const [key, value] of Object.entries(objectOf(resources))) {
    const details = codeOf(value) === 'omit' ? { omit: true } : objectOf(value);
    const { reference: own, exampleCanonical } = details as JsonObject;
    const reference: JsonObject = isObject(own) ? { ...own } : { reference: key };
    reference.reference &&= referenceTo(model, reference.reference);
    const entry: JsonObject = { reference, ...details };
    entry.reference = reference;
    if (exampleCanonical) entry.exampleCanonical = canonicalOf(model, exampleCanonical);
    entry.profile = listOf(entry.profile);
    entry.fhirVersion = listOf(entry.fhirVersion)?.map((version) => codeOf(version) ?? null);
    if (!all.has(String(reference.reference))) all.set(String(reference.reference), entry);
  }
  return all;
}

const statesFormat = (configured: JsonObject | undefined): boolean =>
  objectsOf(configured?.extension).some(
    ({ url }) => url === FORMAT_EXTENSION || url === OLD_FORMAT_EXTENSION,
  );

/** An instance of a logical model, which `resources` lists as a Binary. */
function isListedAsBinary(
  { path, json }: PredefinedFile,
  configured: ReadonlyMap<string, JsonObject>,
  model: Model,
): boolean {
  const byId = configured.get(`Binary/${json.id}`);
  const types = [json.resourceType, `${model.settings.canonical}/StructureDefinition/${json.resourceType}`];
  return (
    (statesFormat(byId) && types.includes(byId!.exampleCanonical)) ||
    statesFormat(configured.get(`Binary/${withoutEnding(baseName(path))}`))
  );
}

/** `order` has the keys that SUSHI writes first, which differ by where the resource comes from. */
function listed(member: Member, configured: JsonObject = {}, order: readonly string[]): Listed {
  const { exampleCanonical, exampleBoolean, fhirVersion, groupingId, extension } = configured;
  const example = exampleCanonical || (typeof exampleBoolean === 'boolean' ? exampleBoolean : member.example);
  const format =
    member.isLogicalInstance && !statesFormat(configured)
      ? { url: FORMAT_EXTENSION, valueCode: 'application/fhir+json' }
      : undefined;
  const values: JsonObject = {
    reference: { reference: member.reference },
    name: configured.name ?? member.name,
    description: configured.description ?? member.description,
    fhirVersion: listOf(fhirVersion)?.length ? fhirVersion : undefined,
    groupingId: groupingId || undefined,
    [typeof example === 'boolean' ? 'exampleBoolean' : 'exampleCanonical']: example,
    extension: withMore(listOf(extension)?.length ? extension : undefined, [format]),
  };
  const keys = [...order, ...Object.keys(values)].filter((key) => values[key] !== undefined);
  return { ...member, entry: Object.fromEntries(keys.map((key) => [key, values[key]])) };
}

function ownResources(
  { model, predefined, leftOut }: Contents,
  configured: ReadonlyMap<string, JsonObject>,
): Listed[] {
  const members = new Map(itemMembers(model, leftOut).map((member) => [member.reference, member]));
  const orders = new Map<string, string[]>();
  for (const file of predefined) {
    const { resourceType, id } = file.json;
    if (!resourceType || id === undefined || isListedAsBinary(file, configured, model)) continue;
    const member = predefinedMember(model, file, members.get(`${resourceType}/${id}`));
    members.set(member.reference, member);
    const example = member.example ? [] : ['exampleCanonical', 'exampleBoolean'];
    orders.set(member.reference, ['reference', 'description', 'fhirVersion', 'groupingId', ...example]);
  }
  return [...members.values()]
    .filter(({ reference }) => configured.get(reference)?.omit !== true)
    .map((member) => listed(member, configured.get(member.reference), orders.get(member.reference) ?? []));
}

/** As the first of these lists that has them all, or else by name. */
function sorted(all: readonly Listed[], lists: readonly (readonly string[])[]): Listed[] {
  for (const list of lists) {
    const places = new Map(list.map((reference, at) => [reference, at] as const).reverse());
    if (all.every(({ reference }) => places.has(reference)))
      return all.toSorted((a, b) => places.get(a.reference)! - places.get(b.reference)!);
  }
  return all
    .map((one) => ({ one, key: String(one.entry.name ?? one.reference).toUpperCase() }))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
    .map(({ one }) => one);
}

function inR4(entry: JsonObject, { profile, isExample }: JsonObject = {}): JsonObject {
  const profiles = listOf(profile) ?? [];
  const result = { ...entry };
  if (profiles.length > 0 && !entry.exampleCanonical)
    Object.assign(result, { exampleBoolean: undefined, exampleCanonical: profiles[0] });
  if (profiles.some((each) => each !== result.exampleCanonical))
    result.extension = withMore(entry.extension, [
      { url: r5Extension('definition.resource.profile'), valueCanonical: profiles },
    ]);
  if (typeof isExample === 'boolean' && !result.exampleCanonical) result.exampleBoolean = isExample;
  return result;
}

function inR5(
  { exampleBoolean, exampleCanonical, ...entry }: JsonObject,
  { profile, isExample }: JsonObject = {},
): JsonObject {
  if (exampleCanonical) Object.assign(entry, { isExample: true, profile: [exampleCanonical] });
  else if (typeof exampleBoolean === 'boolean') entry.isExample = exampleBoolean;
  if (profile) entry.profile = profile;
  if (typeof isExample === 'boolean') entry.isExample = isExample;
  return entry;
}

export function resourceList(config: JsonObject, contents: Contents, isR4: boolean): ResourceList {
  const { model } = contents;
  const configured = configuredResources(config, model);
  const own = ownResources(contents, configured);
  const byReference = new Map(own.map((one) => [one.reference, one]));
  for (const [reference, entry] of configured)
    if (!entry.omit && !byReference.has(reference)) byReference.set(reference, { reference, entry });

  const groupings = new Map<Json, JsonObject>();
  for (const id of own.map(({ entry }) => entry.groupingId)) if (id) groupings.set(id, { id, name: id });
  const grouped = membersOf(config.groups).flatMap(([id, group]) => {
    const { name = id, description, resources } = objectOf(group);
    groupings.set(id, { id, name, description: description || undefined });
    const references = (listOf(resources) ?? []).map((each) => String(referenceTo(model, each)));
    for (const member of references.flatMap((each) => byReference.get(each) ?? []))
      member.entry.groupingId = id;
    return references;
  });
  const hasGrouping = groupings.size > 0 || [...configured.values()].some(({ groupingId }) => groupingId);
  const all = sorted([...byReference.values()], [[...configured.keys()], grouped]);
  return {
    grouping: hasGrouping ? [...groupings.values()] : undefined,
    resource: all.map(({ reference, entry }) => (isR4 ? inR4 : inR5)(entry, configured.get(reference))),
    strayMembers: grouped.filter((reference) => !byReference.has(reference)),
    linkReferences: all.map(
      ({ reference, label, entry }) =>
        `[${label ?? entry.name ?? reference.replace(/^[^/]*\//, '')}]: ${reference.replace('/', '-')}.html`,
    ),
  };
}
