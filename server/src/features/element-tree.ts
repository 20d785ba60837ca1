// The elements of the structure at the cursor, a level at a time: the whole tree has no end.
import type { Position } from 'vscode-languageserver-types';
import { STRUCTURE_KINDS } from '../compiler/core/definitions';
import { templatePlace } from '../source/places';
import type { Project } from '../project/project';
import { isRuleOrigin } from '../compiler/core/record';
import type { Element } from '../fhir/element';
import { formatCardinality, type Origin } from '../fhir/facts';
import { isPrimitive } from '../fhir/primitives';
import { directSlices } from '../fhir/relatives';
import { bindingText, flagsOf, partsOf, typesText, valueOf, wordsOf } from './cards/element-text';
import type { ElementNode } from './element-node';
import { cursorOf } from './navigation/cursor';

/** The latest first. */
function originsOf(element: Element): Origin[] {
  const origins: Origin[] = [];
  // A slice shares the changes that the sliced element had before it.
  const inherited = new Set<unknown>();
  for (let change = element.sliced?.change; change; change = change.previous) inherited.add(change);
  for (let change = element.change; change && !inherited.has(change); change = change.previous) {
    origins.push(change.origin);
  }
  return element.parent ? [...origins, element.declared] : origins;
}

function isChanged(element: Element): boolean {
  return originsOf(element).some((origin) => origin.owner === element.tree.owner && isRuleOrigin(origin));
}

function isChangedBelow(element: Element): boolean {
  // Children that are still shared with another tree hold no change of this one.
  const below = [...element.unfoldedChildren(({ parent }) => parent === element), ...directSlices(element)];
  return below.some((one) => isChanged(one) || isChangedBelow(one));
}

/** Slices come first, as they are what an author opens a sliced element for. */
function rowsBelow(element: Element): Element[] {
  const { types, max } = element.facts;
  const isBare =
    max === 0 ||
    types.length > 1 ||
    isPrimitive(types[0]?.code ?? '') ||
    (element.isExtensionList && !element.sliced);
  const children = isBare
    ? element
        .unfoldedChildren(() => true)
        .filter((child) => isChanged(child) || isChangedBelow(child) || child.hasSlices)
    : element.children();
  return [...directSlices(element), ...children];
}

function labelOf({ name, sliceName, tree, parent }: Element): string {
  if (!parent) return tree.owner.kind === 'logical' ? (tree.owner.name ?? name) : name;
  return sliceName === undefined ? name : `${name}:${sliceName}`;
}

function nodeOf(project: Project, element: Element): ElementNode {
  const { model } = project;
  const { id, facts, sliced } = element;
  const rule = originsOf(element).find(isRuleOrigin);
  const value = sliced && valueOf(element);
  // An inline part shows what it holds, as a published page does.
  const isInline = facts.types.every(({ profiles }) => profiles.length === 0);
  return {
    id,
    label: labelOf(element),
    flags: flagsOf(facts),
    cardinality: formatCardinality(facts),
    types:
      sliced && isInline && partsOf(element).length > 0
        ? '(complex)'
        : typesText(model, value && isInline ? value.facts : facts),
    binding: bindingText(model, (value ?? element).facts),
    short: wordsOf(model, element).short,
    isSlice: sliced !== undefined,
    changed: isChanged(element),
    changedBelow: isChangedBelow(element),
    hasChildren: rowsBelow(element).length > 0,
    location: rule && project.locate(templatePlace(rule.site, rule.span)),
  };
}

/** The root, or with a path of node ids, the nodes below the one that it leads to. */
export function elementTree(
  project: Project,
  uri: string,
  position: Position,
  path: readonly string[] = [],
): { name: string; nodes: ElementNode[] } | null {
  const declaration = cursorOf(project, uri, position)?.declaration;
  const { model } = project;
  const definition = declaration && declaration.kind !== 'Instance' && model.definitionOf(declaration);
  const root = definition && STRUCTURE_KINDS.includes(definition.kind) && model.recordOf(declaration).root;
  if (!root) return null;
  let rows = [root];
  for (const id of path) {
    const row = rows.find((element) => element.id === id);
    rows = row ? rowsBelow(row) : [];
  }
  return { name: declaration.name, nodes: rows.map((element) => nodeOf(project, element)) };
}
