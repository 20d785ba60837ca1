// Writes out a Profile, Extension, Logical or Resource, once its rules are applied.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { valueAtPath, type JsonPath } from '../../fhir/json-path';
import type { JsonObject } from '../../fhir/resources';
import type { StringValue } from '../../syntax/tree';
import type { BuiltResource } from '../core/built-resource';
import type { Checker } from '../core/checker';
import { isLocal, type Definition } from '../core/definitions';
import type { LocalDefinition } from '../core/identity';
import { isRuleOrigin } from '../core/record';
import { nameSource } from '../keywords/header';
import { EntryWatch } from '../values/caret-entries';
import type { Draft } from '../values/draft';
import type { ItemCarets } from '../values/item-carets';
import { builtResource, fileNameOf, toJson } from '../values/resource';
import { differentialOf, newPositions, type KeptDifferential } from './differential';
import { elementPathOf, elementSourceOf } from './element-sources';
import { headerOf, inheritablePart, mappingsHandedDown, startHeader } from './header';
import { applyMappings } from './mappings';
import { inOrder, STRUCTURE_PROPERTIES } from './property-order';

export interface Structure {
  readonly checker: Checker;
  readonly own: LocalDefinition;
  readonly parent: Definition;
  readonly root: Element;
  readonly carets: ItemCarets;
  readonly kept?: KeptDifferential;
}

/** SUSHI puts instances into definitions only after it has built them all, so no child inherits those. */
export function headerHandedDown({ checker, own, parent, carets }: Structure): JsonObject {
  const inherited = headerOf(checker.model, parent);
  const draft = startHeader(checker, own, parent, inherited);
  carets.writeEach(draft, 'values');
  const json = toJson(draft);
  return inheritablePart({ ...json, mapping: mappingsHandedDown(json.mapping, inherited.mapping) });
}

/** Checks which entries the item's caret rules land on. */
export function watchHeader({ checker, own, parent, carets }: Structure, later: Checker): void {
  const watch = new EntryWatch(true);
  const draft = startHeader(checker, own, parent, headerOf(checker.model, parent));
  carets.writeEach(draft, 'values', watch);
  carets.writeEach(draft, 'instances', watch);
  watch.report(later, ['context']);
}

function setContexts(draft: Draft, { model, declaration }: Checker): void {
  if (!declaration.metadata('Context')?.contexts) {
    if (!draft.field('context')) draft.set('context', [{ type: 'element', expression: 'Element' }]);
    return;
  }
  draft.remove('context');
  for (const { type, expression, site, span } of model.contextsOf(declaration)?.contexts ?? []) {
    const value = span && 'value' in span ? (span as StringValue) : undefined;
    draft.append('context', { expression, type }, site && span && { kind: 'written', site, span, value });
  }
}

/** A `from` rule whose value set the definition contains binds to that copy. */
function bindToContained(element: Element, contained: readonly JsonObject[]): void {
  const { valueSet, strength } = element.facts.binding ?? {};
  const origin = element.originOf('binding');
  const isByRule = origin.owner === element.tree.owner && isRuleOrigin(origin) && 'valueSet' in origin.span;
  const copy =
    isByRule && valueSet ? contained.find(({ url }) => url === withoutVersion(valueSet)) : undefined;
  if (copy) element.constrain({ binding: { strength, valueSet: `#${copy.id}` } }, origin);
  const { children, slices } = element.ownParts();
  for (const part of [...children, ...slices]) bindToContained(part, contained);
}

export function structureResource(structure: Structure): BuiltResource {
  const { checker, own, parent, carets } = structure;
  const { model } = checker;
  let inherited = headerOf(model, parent);
  // Contexts are resolved after the rules, so only the finished parent has them.
  if (own.kind === 'extension' && isLocal(parent))
    inherited = { ...inherited, context: model.resourceOf(parent.declaration)?.json.context };
  const draft = startHeader(checker, own, parent, inherited);
  carets.writeEach(draft, 'values');
  if (own.kind === 'extension') setContexts(draft, checker);
  carets.writeEach(draft, 'instances');
  const root = structure.root.fork({ ...structure.root.tree, sealed: false });
  const contained = entriesOf(draft.get('contained')).filter(isObject);
  if (contained.length > 0) bindToContained(root, contained);
  applyMappings(model, own, draft, root);
  const mappings = draft.entries('mapping');
  draft.put(
    'mapping',
    newPositions(draft.get('mapping'), inherited.mapping).map((at) => mappings[at]),
  );
  draft.label = '^';
  const header = builtResource(draft);
  const entries = differentialOf(root, own.type !== undefined, structure.kept);
  const differential = { element: entries.map((entry) => entry.json) };
  const json = inOrder({ ...header.json, differential }, STRUCTURE_PROPERTIES);
  const entryAt = ([first, , index]: JsonPath): (typeof entries)[number] | undefined =>
    first === 'differential' ? entries[Number(index)] : undefined;
  return {
    json,
    fileName: fileNameOf('StructureDefinition', String(json.id)),
    sourceOf(path) {
      if (valueAtPath(json, path) === undefined) return undefined;
      const entry = entryAt(path);
      if (entry) return elementSourceOf(model, entry, path.slice(3));
      return path.length === 0 || path[0] === 'differential' ? nameSource(checker) : header.sourceOf(path);
    },
    fshPathOf(path) {
      const entry = entryAt(path);
      if (entry) return elementPathOf(entry, path.slice(3));
      return path.length === 0 || path[0] === 'differential' ? '' : header.fshPathOf(path);
    },
  };
}
