// Writes a StructureDefinition as a Profile, Extension, Logical or Resource.
import { isLocal, STRUCTURE_KINDS, type Definition } from '../../compiler/core/definitions';
import { headerOf } from '../../compiler/structures/header';
import { entriesOf } from '../../fhir/assigned-values';
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import { Element } from '../../fhir/element';
import { NO_FACTS } from '../../fhir/facts';
import { isSameJson } from '../../fhir/json-equality';
import { chainOf } from '../../fhir/relatives';
import type { JsonObject } from '../../fhir/resources';
import type { KeywordParts } from '../../syntax/print';
import type { ItemContext } from '../core/context';
import type { Line, Proposal } from '../core/entry';
import { pointerTo } from '../core/shortcuts';
import { objectsIn, textOf, without } from '../core/source';
import { defaultsOf, describingKeywords, metadataLines } from '../values/metadata';
import { characteristicsIn, contextsOf } from './contexts';
import { elementCarets, wholeList } from './element-carets';
import { differentialOf, ElementPlan } from './elements';
import { Implied } from './implied';
import type { Invariants } from './invariants';
import { mappingItems } from './mappings';
import { PlainRules } from './plain-rules';
import { inRuleOrder, type ElementLines } from './rule-order';

const DEFAULT_PARENTS: Readonly<Partial<Record<string, string>>> = {
  Extension: 'Extension',
  Logical: 'Base',
  Resource: 'DomainResource',
};
/** What an item would have from its parent, if that could be loaded. */
const FROM_PARENT = ['name', 'url', 'id', 'fhirVersion', 'kind', 'type', 'baseDefinition', 'derivation'];

/** Undefined where it, or one of its ancestors, is missing. */
export function parentOf({ entry, names, scratch }: ItemContext): Definition | undefined {
  const parent = names.definitionAt(textOf(entry.json.baseDefinition) ?? '', STRUCTURE_KINDS);
  return parent && scratch.model.definitions.lineage(parent).end === 'root' ? parent : undefined;
}

function planOf(context: ItemContext, parent: Definition | undefined): ElementPlan {
  const { entry, scratch } = context;
  const { trees } = scratch.model;
  const type = String(entry.json.type);
  const base = (parent && trees.open(parent)) ?? trees.openType(type);
  const isNewType = entry.kind === 'Logical' || entry.kind === 'Resource';
  const name = isNewType || !base ? type.slice(type.lastIndexOf('/') + 1) : base.name;
  const owner = { kind: 'profile', resourceType: 'StructureDefinition' } as const;
  const tree = { owner, types: trees, sealed: false };
  const root =
    base?.overlay(tree, name) ?? new Element(tree, undefined, name, NO_FACTS, { owner, elementId: name });
  return new ElementPlan(context, root, parent === undefined);
}

/** An extension's Title and Description also go into its root element, where the JSON may not have them. */
function describing(context: ItemContext): KeywordParts {
  const { entry, scratch } = context;
  const keywords = describingKeywords(context);
  if (entry.kind !== 'Extension' || !scratch.model.settings.applyExtensionMetadataToRoot) return keywords;
  const root = differentialOf(entry.json).find(({ path }) => path === 'Extension');
  const fits = (property: string): boolean =>
    root?.[property] !== undefined || context.shortcuts.take('plain', '/keywords');
  return {
    ...keywords,
    Title: fits('short') ? keywords.Title : undefined,
    Description: fits('definition') ? keywords.Description : undefined,
  };
}

function elementLines(
  context: ItemContext,
  plan: ElementPlan,
  keywords: KeywordParts,
  invariants: Invariants,
  skipped: readonly string[],
): Line[] {
  const implied = new Implied(context, plan, keywords);
  const ancestors = new Set(plan.elements.flatMap(({ element }) => chainOf(element).slice(1)));
  const all = plan.elements.map((planned): ElementLines => {
    const options = { invariants, isBlind: plan.isBlind, hasRulesBelow: ancestors.has(planned.element) };
    const { rules, slice, present } = new PlainRules(context, planned, implied.of(planned), options);
    const plain = rules.map(({ rule, properties }) => ({
      line: { rule, at: pointerTo(planned.at, properties[0] ?? 'min') },
      properties,
    }));
    // The slicing comes last, next to the `contains` rule.
    const carets = [...elementCarets(context, planned, present, skipped)]
      .sort(([a], [b]) => Number(a === 'slicing') - Number(b === 'slicing'))
      .flatMap(([property, lines]) => lines.map((line) => ({ line, properties: [property] })));
    return { planned, slice, lines: [...plain, ...carets] };
  });
  return inRuleOrder(plan, all);
}

export function proposeStructure(context: ItemContext, invariants: Invariants): Proposal {
  const { entry, names, shortcuts, scratch } = context;
  const { json, kind } = entry;
  const { model } = scratch;
  const parent = parentOf(context);
  const blind = {
    ...Object.fromEntries(FROM_PARENT.map((key) => [key, json[key]])),
    name: entry.name,
    abstract: false,
    status: model.settings.status,
  };
  const present: JsonObject = { ...((parent && defaultsOf(context)) ?? blind) };
  const plan = planOf(context, parent);

  const baseDefinition = textOf(json.baseDefinition) ?? '';
  const isDefaultParent = baseDefinition === `${CORE_STRUCTURES}${DEFAULT_PARENTS[kind]}`;
  const contexts = kind === 'Extension' ? contextsOf(names, json) : undefined;
  const isEverywhere = isDefaultParent && isSameJson(json.context, present.context);
  const Context = contexts && !isEverywhere && shortcuts.take('plain', '/context') ? contexts : undefined;
  if (Context || isEverywhere) present.context = json.context;
  else if (isDefaultParent) present.context = undefined;
  const known = entriesOf(present.extension);
  const codes = kind === 'Logical' ? characteristicsIn(objectsIn(json.extension).slice(known.length)) : [];
  const Characteristics = codes.length > 0 && shortcuts.take('plain', '/extension') ? codes : undefined;
  if (Characteristics) present.extension = entriesOf(json.extension).slice(0, known.length + codes.length);
  const keywords = {
    Parent: isDefaultParent ? undefined : names.structure(baseDefinition),
    ...describing(context),
    Context,
    Characteristics,
  };

  present.mapping = parent && headerOf(model, parent).mapping;
  const ofParent = parent && isLocal(parent) ? model.resourceOf(parent.declaration)?.json.mapping : undefined;
  const items = mappingItems(context, plan.elements, { mapping: present.mapping }, objectsIn(ofParent));
  const mappings = items && shortcuts.take('plain', '/mapping') ? items : undefined;
  const header = {
    ...without(json, 'differential', 'snapshot'),
    extension: wholeList(context, 'extension', json.extension, present.extension, ''),
    mapping: mappings ? undefined : wholeList(context, 'mapping', json.mapping, present.mapping, ''),
  };
  return {
    keywords,
    lines: [
      ...metadataLines(context, header, present, keywords),
      ...elementLines(context, plan, keywords, invariants, mappings ? ['mapping'] : []),
    ],
    mappings,
    elementIds: plan.ids,
  };
}
