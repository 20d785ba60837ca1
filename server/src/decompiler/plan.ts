// Decides the kind and the name of each item, and which resources inside others are instances of their own.
import { entriesOf, isObject } from '../fhir/assigned-values';
import { lastPart } from '../fhir/canonicals';
import { isSameJson } from '../fhir/json-equality';
import { ID_FORMAT } from '../fhir/primitives';
import type { Json, JsonObject } from '../fhir/resources';
import type { Model } from '../project/model';
import type { Entry, EntryKind, Listing } from './core/entry';
import { isResource, objectsIn, textOf } from './core/source';
import { isPlainName, pascalCase, type FreeNames } from './core/words';
import { profilesOf } from './values/slices';

/** The elements that FHIR lets hold a resource. */
const HOLDERS = ['contained', 'resource', 'outcome', 'issues'];
const UUID = /^[\da-f]{8}-[\da-f]{4}-/i;
/** A kept comparison with this many namesakes finds a shared resource, and more would take quadratic time. */
const MOST_COMPARED = 20;

export function kindOf(json: JsonObject): EntryKind {
  const { resourceType, derivation, kind, type } = json;
  if (resourceType === 'ValueSet' || resourceType === 'CodeSystem') return resourceType;
  if (resourceType !== 'StructureDefinition' || !textOf(json.baseDefinition) || !textOf(type))
    return 'Instance';
  if (!json.differential) return 'Instance';
  if (derivation === 'constraint') return type === 'Extension' ? 'Extension' : 'Profile';
  return kind === 'logical' ? 'Logical' : kind === 'resource' ? 'Resource' : 'Instance';
}

/** What the ImplementationGuide resources say of each resource, by `Type/id`. */
export function listingsIn(guides: readonly JsonObject[]): Map<string, Listing> {
  const listed = guides.flatMap(({ definition }) =>
    objectsIn(isObject(definition) ? definition.resource : undefined),
  );
  return new Map(
    listed.map((one) => {
      const profile = textOf(one.exampleCanonical) ?? textOf(entriesOf(one.profile)[0]);
      const isExample = one.exampleBoolean === true || one.isExample === true || profile !== undefined;
      const listing = { isExample, profile, title: textOf(one.name), description: textOf(one.description) };
      return [isObject(one.reference) ? String(one.reference.reference) : '', listing];
    }),
  );
}

export function keyOf({ resourceType, id }: JsonObject): string {
  return `${String(resourceType)}/${String(id)}`;
}

export class Planner {
  /** Inner ones come before those that hold them. */
  readonly entries: Entry[] = [];
  readonly innerEntries = new Map<JsonObject, Entry>();
  readonly targets = new Map<string, JsonObject>();
  private readonly byKey = new Map<string, Entry[]>();
  /** What an entry is named after where its id does not serve. */
  private readonly hints = new Map<Entry, string | Entry>();

  constructor(
    private readonly model: Model,
    private readonly listings: ReadonlyMap<string, Listing>,
  ) {}

  /** All of these must be added before `finish`, so that a bundle can name the ones that it holds. */
  add(json: JsonObject, label: string): Entry {
    const kind = kindOf(json);
    const listing = this.listings.get(keyOf(json));
    const usage =
      kind !== 'Instance' ? undefined : this.isDefinition(json, listing) ? 'definition' : 'example';
    const entry: Entry = { kind, json, usage, listing, inner: [], name: '', file: '' };
    const [, stem = 'example'] = /(?:^|[/\\])(?:[A-Z][A-Za-z]*-)?([^/\\]+)\.(?:json|xml)$/.exec(label) ?? [];
    this.register(entry, stem);
    return entry;
  }

  finish(tops: readonly Entry[], freeNames: FreeNames): void {
    const done = new Set<Entry>();
    const visit = (entry: Entry): void => {
      if (done.has(entry)) return;
      done.add(entry);
      this.findInner(entry, entry.json);
      entry.inner.forEach(visit);
      this.entries.push(entry);
    };
    tops.forEach(visit);
    // Resources of one type and id give the same reference, so they are rivals only where one is assigned by name.
    const assigned = new Set(this.innerEntries.values());
    const owners = new Map<string, Set<string | Entry>>();
    const assignedIds = new Set(tops.filter((top) => assigned.has(top)).map(({ json }) => json.id));
    for (const entry of this.entries) {
      const { json } = entry;
      const owner = assignedIds.has(json.id) || this.isInlineOnly(entry) ? entry : keyOf(json);
      owners.set(String(json.id), (owners.get(String(json.id)) ?? new Set()).add(owner));
    }
    // Definitions have names of their own, so they choose first. A holder is named before what it holds.
    const isInline = ({ usage }: Entry): boolean => usage === 'inline';
    const inOrder = [
      ...tops.filter(({ usage }) => !usage),
      ...tops.filter(({ usage }) => usage),
      ...[...done].filter(isInline),
    ];
    for (const entry of inOrder)
      entry.name = freeNames.take(this.namesFor(entry, owners), entry.kind === 'Instance' ? '-' : '');
  }

  private isInlineOnly({ json }: Entry): boolean {
    return this.byKey.get(keyOf(json))?.[0].usage === 'inline';
  }

  private isDefinition(json: JsonObject, listing: Listing | undefined): boolean {
    const root = this.model.trees.rootOf(String(json.resourceType));
    if (listing?.isExample || !root?.child('publisher')) return false;
    return root.child('url') ? textOf(json.url) !== undefined : json.resourceType === 'NamingSystem';
  }

  private register(entry: Entry, hint: string | Entry): void {
    const key = keyOf(entry.json);
    this.byKey.set(key, [...(this.byKey.get(key) ?? []).slice(0, MOST_COMPARED), entry]);
    if (!this.targets.has(key)) this.targets.set(key, entry.json);
    this.hints.set(entry, hint);
  }

  private findInner(holder: Entry, json: Json | undefined): void {
    for (const object of objectsIn(json)) {
      const fullUrl = textOf(object.fullUrl);
      if (fullUrl && isResource(object.resource)) this.targets.set(fullUrl, object.resource);
      for (const [key, value] of Object.entries(object)) {
        if (typeof value !== 'object') continue;
        for (const part of entriesOf(value)) {
          const inner = HOLDERS.includes(key) && isResource(part) ? this.entryFor(holder, part) : undefined;
          if (!inner) this.findInner(holder, part);
          else {
            this.innerEntries.set(part as JsonObject, inner);
            holder.inner.push(inner);
          }
        }
      }
    }
  }

  private entryFor(holder: Entry, json: JsonObject): Entry | undefined {
    if (json.id === undefined && this.model.settings.instanceOptions.setId === 'always') return undefined;
    // SUSHI warns of an example inside a definition.
    const mayHold = ({ kind, usage }: Entry): boolean =>
      kind === 'Instance' &&
      // Only an inline instance can do without an id.
      (json.id !== undefined || usage === 'inline') &&
      (usage !== 'example' || (holder.kind === 'Instance' && holder.usage !== 'definition'));
    const same = this.byKey.get(keyOf(json))?.find((one) => mayHold(one) && isSameJson(one.json, json));
    if (same) return same;
    const entry: Entry = { kind: 'Instance', json, usage: 'inline', inner: [], name: '', file: '' };
    this.register(entry, holder);
    return entry;
  }

  /** SUSHI finds an item by its id too, so an id that several have names none of them. */
  private namesFor(entry: Entry, owners: ReadonlyMap<string, ReadonlySet<unknown>>): string[] {
    const { json, kind } = entry;
    const [id, name] = [json.id, json.name].map(textOf);
    const type = lastPart(String(json.resourceType));
    const hint = this.hints.get(entry) ?? '';
    const isOwnId = (text: string): boolean =>
      (owners.get(text)?.size ?? 0) <= Number(text === id) &&
      this.model.definitions.local.get(text).length === 0;
    const usable = (...texts: (string | undefined)[]): string[] =>
      texts.filter((text): text is string => text !== undefined && isPlainName(text) && isOwnId(text));
    if (kind !== 'Instance') {
      const made = pascalCase(name ?? id ?? String(hint)).replace(/^(?!\D)/, kind);
      return [...usable(name, made), `${made}${kind}`];
    }
    const typed = (text: string): string =>
      `${pascalCase(type) || 'Resource'}-${text.replace(/[^A-Za-z\d.-]+/g, '-')}`
        .slice(0, 58)
        .replace(/-$/, '');
    if (typeof hint === 'string')
      return [
        ...usable(id ?? (ID_FORMAT.accepts(hint) ? hint : undefined)).filter((one) => !UUID.test(one)),
        typed(UUID.test(id ?? '') ? String(id).slice(0, 8) : (id ?? hint)),
      ];
    const what = lastPart(profilesOf(json)[0] ?? type);
    const isTelling = id !== undefined && id.length > 3 && !UUID.test(id);
    return [...(isTelling ? usable(id) : []), `${hint.name.slice(0, 80)}-${pascalCase(what)}`];
  }
}
