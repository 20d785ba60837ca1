// A Mapping gives no resource of its own: it is written into its source.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import { ID_FORMAT } from '../../fhir/primitives';
import { Memo } from '../../incremental/memo';
import { inReadingOrder, type Declaration } from '../../source/declaration';
import type { Site } from '../../source/places';
import type { MappingRule } from '../../syntax/tree';
import type { WrittenSource } from '../core/built-resource';
import { Checker } from '../core/checker';
import { isLocal, type Definition } from '../core/definitions';
import { peek } from '../core/names';
import type { Queries } from '../core/queries';
import { keywordSource, nameSource, setText } from '../keywords/header';
import { walk } from '../paths/walk';
import type { Draft } from '../values/draft';
import type { ElementEdit } from './element-history';
import { headerOf } from './header';

export function mappingId(mapping: Declaration): string {
  return mapping.metadata('Id')?.name?.text ?? mapping.name;
}

type MappingsBySource = ReadonlyMap<Declaration, Declaration[]>;

/** Each structure's mappings, in reading order. */
function mappingsBySource(model: Queries): MappingsBySource {
  const bySource = new Map<Declaration, Declaration[]>();
  for (const mapping of model.declarations('Mapping')) {
    const word = mapping.metadata('Source')?.name;
    const source = word && peek(model, { run: mapping.item.runs[0] }, word, 'source').declaration;
    if (!source || model.named('Mapping', mapping.name)[0] !== mapping) continue;
    bySource.set(source, [...(bySource.get(source) ?? []), mapping]);
  }
  return bySource;
}

function areSameMappings(a: MappingsBySource, b: MappingsBySource): boolean {
  const isKept = ([source, list]: [Declaration, Declaration[]]): boolean =>
    list.length === b.get(source)?.length && list.every((mapping, at) => mapping === b.get(source)?.[at]);
  return a.size === b.size && [...a].every(isKept);
}

/** Kept, so that an edit to one mapping does not rebuild every structure. */
const indexes = new WeakMap<Queries, Memo<MappingsBySource>>();

function mappingsOf(model: Queries, structure: Declaration): readonly Declaration[] {
  let index = indexes.get(model);
  if (!index)
    indexes.set(model, (index = new Memo(() => mappingsBySource(model), { same: areSameMappings })));
  return index.get().get(structure) ?? [];
}

export interface InheritedMapping {
  readonly parent: Definition;
  readonly name?: string;
  readonly uri?: string;
  /** It is a Mapping of the parent, which SUSHI writes into the parent alone. */
  readonly item?: Declaration;
}

/** The parent's mapping with the same id, which this one continues. */
export function inheritedMapping(
  model: Queries,
  mapping: Declaration,
  source: Definition,
): InheritedMapping | undefined {
  const parent = model.definitions.parentOf(source);
  if (!parent || !['root', 'unloaded'].includes(model.definitions.lineage(source).end)) return undefined;
  const id = mappingId(mapping);
  const entry = entriesOf(headerOf(model, parent).mapping)
    .filter(isObject)
    .find(({ identity }) => identity === id);
  if (entry) return { parent, name: entry.name as string | undefined, uri: entry.uri as string | undefined };
  const item = (isLocal(parent) ? mappingsOf(model, parent.declaration) : []).find(
    (other) => mappingId(other) === id && inReadingOrder(other, mapping) < 0,
  );
  const [name, uri] = (['Title', 'Target'] as const).map((keyword) => item?.metadata(keyword)?.string?.value);
  return item && { parent, name, uri, item };
}

function mappingEdit(identity: string, site: Site, rule: MappingRule): ElementEdit {
  const source = (value?: WrittenSource['value']): WrittenSource => ({
    kind: 'written',
    site,
    span: rule,
    value,
  });
  return {
    kind: 'edit',
    property: 'mapping',
    applyTo(draft) {
      const entry = draft.append('mapping', { identity }, source());
      entry.set('map', rule.map?.value, source(rule.map));
      entry.set('comment', rule.comment?.value || undefined, source(rule.comment));
      entry.set('language', rule.language?.code.text, source(rule.language));
    },
  };
}

function declare(header: Draft, checker: Checker, source: Definition): void {
  const { model, declaration } = checker;
  const identity = mappingId(declaration);
  if (inheritedMapping(model, declaration, source)) {
    const entry = header.entries('mapping').find((one) => one?.child('identity')?.value === identity);
    if (entry) setText(entry, 'comment', checker, 'Description');
    return;
  }
  const entry = header.append('mapping', { identity }, keywordSource(checker, 'Id') ?? nameSource(checker));
  setText(entry, 'name', checker, 'Title');
  setText(entry, 'uri', checker, 'Target');
  setText(entry, 'comment', checker, 'Description');
}

/** `root` is a copy of the source's tree. A mapping's path may add to it, as `valueString` adds a slice. */
export function applyMappings(model: Queries, source: Definition, header: Draft, root: Element): void {
  for (const mapping of isLocal(source) ? mappingsOf(model, source.declaration) : []) {
    const identity = mappingId(mapping);
    if (!ID_FORMAT.accepts(identity)) continue;
    // Its faults are shown by its own check.
    const checker = new Checker(model, mapping);
    declare(header, checker, source);
    checker.forEachRule(model.buildOf(mapping)?.rules ?? [], ({ rule, site, steps }) => {
      if (rule.kind !== 'mapping' || !rule.map) return;
      const { element } = walk(checker, root, steps, 'constraint');
      element?.revise(mappingEdit(identity, site, rule), checker.ruleOrigin(element));
    });
  }
}
