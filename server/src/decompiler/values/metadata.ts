// The keywords and caret rules for what a definition says of itself.
import type { JsonObject } from '../../fhir/resources';
import { ID_FORMAT } from '../../fhir/primitives';
import type { KeywordParts } from '../../syntax/print';
import { printString } from '../../syntax/print-values';
import type { ItemContext } from '../core/context';
import type { Block, Entry, Line } from '../core/entry';
import { textOf } from '../core/source';
import { caretLines } from './nodes';
import { ValueWriter } from './value-writer';

/** What the items of a guide often have in common. */
const SHARED = new Set(
  'meta language text extension version status experimental date publisher contact useContext jurisdiction purpose copyright copyrightLabel abstract caseSensitive immutable author editor reviewer endorser'.split(
    ' ',
  ),
);

export function metadataBlock(property: string): Block | undefined {
  return SHARED.has(property) ? { property } : undefined;
}

export function idOf({ json }: Entry): string | undefined {
  const id = textOf(json.id);
  return id !== undefined && ID_FORMAT.accepts(id) ? id : undefined;
}

/** The rules that other items need before this one is written, to refer to it. */
export function identityLines(entry: Entry, canonical: string): Line[] {
  const { json, kind, name } = entry;
  const id = idOf(entry) ?? name;
  const url = `${canonical}/${String(json.resourceType)}/${id}`;
  const given: JsonObject = {
    id,
    url,
    name,
    type: kind === 'Logical' ? (json.url ?? url) : kind === 'Resource' ? id : json.type,
  };
  return ['id', 'url', 'name', 'type'].flatMap((key): Line[] => {
    const text = textOf(json[key]);
    if (text === undefined || text === given[key]) return [];
    return [{ rule: { kind: 'caret', caretPath: key, value: printString(text) }, at: `/${key}` }];
  });
}

/** What each item builds with its identity alone: all that the configuration and the parent give it. */
const defaults = new WeakMap<Entry, JsonObject | undefined>();

/** Undefined where the item cannot be built. The first call must come before the item has other rules. */
export function defaultsOf({ entry, scratch }: ItemContext): JsonObject | undefined {
  if (!defaults.has(entry))
    defaults.set(entry, scratch.model.resourceOf(scratch.declarationsOf(entry)[0])?.json);
  return defaults.get(entry);
}

export function describingKeywords({ entry }: ItemContext): KeywordParts {
  const { title, description } = entry.json;
  return { Id: idOf(entry), Title: textOf(title), Description: textOf(description) };
}

/** Caret rules for what `json` has beyond `present` and the keywords. */
export function metadataLines(
  context: ItemContext,
  json: JsonObject,
  present: JsonObject,
  keywords: KeywordParts,
): Line[] {
  const { entry, scratch, shapeOf } = context;
  const shape = shapeOf(String(entry.json.resourceType));
  const writer = new ValueWriter(context);
  const given = {
    ...present,
    title: keywords.Title,
    description: keywords.Description,
    ...(context.isGuideUnknown && { url: undefined, status: undefined }),
  };
  const keys = [...new Set(Object.keys(json).map((key) => key.replace(/^_/, '')))];
  const carets = keys.flatMap((key) =>
    shape ? caretLines(writer.members(shape, json, '', given, [key]), { block: metadataBlock(key) }) : [],
  );
  const identity = identityLines(entry, scratch.model.settings.canonical);
  return [...identity.filter(({ at }) => !carets.some((line) => line.at === at)), ...carets];
}
