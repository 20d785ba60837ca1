// Writes a resource as an Instance.
import { isConstraint, STRUCTURE_KINDS, type Definition } from '../compiler/core/definitions';
import { setsMetaProfile } from '../compiler/values/inline-structure';
import { isObject } from '../fhir/assigned-values';
import type { JsonObject } from '../fhir/resources';
import type { ItemContext } from './core/context';
import type { Proposal } from './core/entry';
import { textOf } from './core/source';
import { metadataBlock } from './values/metadata';
import { assignmentLines } from './values/nodes';
import { profilesOf } from './values/slices';
import { ValueWriter } from './values/value-writer';

/** The first profile that the resource claims and the guide can build on. */
function profileOf(
  { entry, names, scratch, shortcuts }: ItemContext,
  isClaimAdded: boolean,
): [Definition, url: string] | undefined {
  const { definitions } = scratch.model;
  const listed = isClaimAdded ? undefined : entry.listing?.profile;
  for (const url of [...profilesOf(entry.json), ...(listed ? [listed] : [])]) {
    const profile = names.definitionAt(url, STRUCTURE_KINDS);
    const isUsable =
      profile &&
      isConstraint(profile) &&
      definitions.lineage(profile).end === 'root' &&
      definitions.typeOf(profile) === entry.json.resourceType &&
      (!url.includes('|') || url === `${profile.url}|${profile.version}`);
    if (isUsable) return shortcuts.take('profile', '') ? [profile, url] : undefined;
  }
  return undefined;
}

export function proposeInstance(context: ItemContext): Proposal {
  const { entry, scratch, names, originals, shapeOf } = context;
  const { name, usage, listing } = entry;
  const { model } = scratch;
  const own = model.definitionOf(scratch.declarationsOf(entry)[0]);
  const isClaimAdded = own !== undefined && setsMetaProfile(model.settings, own);
  const type = String(entry.json.resourceType);
  const [profile, profileUrl] = profileOf(context, isClaimAdded) ?? [];
  const shape = shapeOf(profile ?? type);
  const narrative = shape?.child('text')?.facts.min ? originals.narratives.get(entry.json) : undefined;
  const { json } = entry;

  const isDefinition = usage === 'definition';
  const [title, description] = isDefinition
    ? [json.title, json.description].map(textOf)
    : [listing?.title, listing?.description];
  const getsId = usage !== 'inline' || model.settings.instanceOptions.setId === 'always';
  const present: JsonObject = {
    ...(getsId && { id: name }),
    ...(isClaimAdded && profileUrl && profilesOf(json).length === 1 && { meta: { profile: [profileUrl] } }),
    ...(isDefinition && {
      url: context.isGuideUnknown
        ? undefined
        : `${model.settings.canonical}/${type}/${String(json.id ?? name)}`,
      title,
      description,
    }),
  };
  const writer = new ValueWriter(context);
  const keys = [...new Set(Object.keys(json).map((key) => key.replace(/^_/, '')))];
  const lines = shape
    ? [
        ...keys.flatMap((key) =>
          assignmentLines(
            writer.members(shape, json, '', present, [key]),
            isDefinition ? metadataBlock(key) : undefined,
          ),
        ),
        ...(isObject(narrative) ? assignmentLines(writer.members(shape, { text: narrative }, '')) : []),
      ]
    : [];
  const keywords = {
    InstanceOf: names.structure(profileUrl ?? type),
    Usage: usage,
    Title: title,
    Description: description,
  };
  return { keywords, lines };
}
