// Which of the guide's resources use a definition, and which are examples of it.
import { isObject } from '../../fhir/assigned-values';
import { withoutVersion } from '../../fhir/canonicals';
import { DEFINITION_KINDS } from '../../fhir/library';
import type { Json } from '../../fhir/resources';
import type { Model } from '../../project/model';
import type { Declaration } from '../../source/declaration';
import type { Item } from '../../syntax/tree';
import { oncePer } from '../../wording/name-index';
import { catalogOf, type Listed } from './catalog';
import type { Surroundings } from './drawing';

/** No canonical is in these, and they are the bulk of a long resource. */
const SKIPPED = new Set(['concept', 'snapshot', 'text', 'div']);

function collect(value: Json | undefined, urls: Set<string>): Set<string> {
  if (typeof value === 'string') {
    if (value.startsWith('http') || value.startsWith('urn:')) urls.add(withoutVersion(value));
  } else if (Array.isArray(value)) for (const entry of value) collect(entry, urls);
  else if (isObject(value)) for (const key in value) if (!SKIPPED.has(key)) collect(value[key], urls);
  return urls;
}

const urlsInJson = oncePer((json: Json & object) => collect(json, new Set()));
const NO_URLS: ReadonlySet<string> = new Set();
const lastKnown = new WeakMap<
  Declaration,
  { parts: (readonly [Declaration, Item])[]; urls: ReadonlySet<string> }
>();

/** The item, and the instances that it holds, as a Bundle does. */
function partsOf(model: Model, declaration: Declaration): Declaration[] {
  const parts = new Set([declaration]);
  for (const part of parts)
    for (const name of part.kind === 'Instance' ? model.namesAssignedIn(part) : [])
      for (const held of model.definitions.local.get(name)) parts.add(held.declaration);
  return [...parts];
}

/**
 * An edit to a profile makes all its examples possibly stale, and building them again would hold up the page.
 * So an item whose parts' text is unchanged keeps its URLs until they have been checked again.
 */
function urlsIn(model: Model, { declaration, resource }: Listed): ReadonlySet<string> {
  const known = declaration && lastKnown.get(declaration);
  const isUnchanged = known?.parts.every(([part, item]) => model.has(part) && part.item === item);
  if (known && isUnchanged && !known.parts.every(([part]) => model.isChecked(part))) return known.urls;
  const json = resource.json();
  const urls = json ? urlsInJson(json) : NO_URLS;
  if (declaration && !(isUnchanged && urls === known?.urls))
    lastKnown.set(declaration, { parts: partsOf(model, declaration).map((part) => [part, part.item]), urls });
  return urls;
}

export interface Usage {
  readonly derived: readonly Listed[];
  readonly users: readonly Listed[];
  readonly examples: readonly Listed[];
}

/** By URL. One request, or one site, has one `Surroundings`. */
const usersByUrl = oncePer(({ model }: Surroundings) => {
  const users = new Map<string, Listed[]>();
  for (const one of catalogOf(model).all)
    for (const url of new Set([profileOf(one), ...urlsIn(model, one)]))
      if (url !== one.resource.summary.url && !users.get(url)?.push(one)) users.set(url, [one]);
  return users;
});

const profileOf = ({ resource }: Listed): string => withoutVersion(resource.profile?.() ?? '');

export function usageOf(surroundings: Surroundings, url: string): Usage {
  const usage: Record<keyof Usage, Listed[]> = { derived: [], users: [], examples: [] };
  for (const one of usersByUrl(surroundings).get(url) ?? []) {
    const { summary, origin, isExample } = one.resource;
    const parent = summary.baseDefinition && surroundings.model.withoutAlias(summary.baseDefinition);
    if (isExample || profileOf(one) === url || (origin === 'predefined' && summary.url === undefined))
      usage.examples.push(one);
    else if (parent && surroundings.model.definitions.find(parent, DEFINITION_KINDS)?.url === url)
      usage.derived.push(one);
    else usage.users.push(one);
  }
  return usage;
}
