// The elements of the structure at the cursor, a level at a time: the whole tree has no end.
import type { Position } from 'vscode-languageserver-types';
import { STRUCTURE_KINDS } from '../compiler/core/definitions';
import { label } from '../compiler/for-features';
import type { Model } from '../project/model';
import type { Cursor } from '../project/record-queries';
import type { Declaration } from '../source/declaration';
import { lineEndOf, runOf, templatePlace } from '../source/places';
import { contentEnd } from '../syntax/blocks';
import { lineEnd, lineStart } from '../syntax/characters';
import type { Rule } from '../syntax/tree';
import type { Project } from '../project/project';
import { isRuleOrigin, type RuleOrigin } from '../compiler/core/record';
import type { Element } from '../fhir/element';
import { formatCardinality, type Origin } from '../fhir/facts';
import { isPrimitive } from '../fhir/primitives';
import { directSlices } from '../fhir/relatives';
import { bindingText, flagsOf, partsOf, typesText, valueOf, wordsOf } from './cards/element-text';
import { touches } from './common/statement-at';
import type { ElementNode, ElementTree } from './element-node';
import { cursorOf } from './navigation/cursor';

const MAIN_KINDS: readonly Rule['kind'][] = [
  'cardinality',
  'flag',
  'contains',
  'only',
  'binding',
  'assignment',
  'obeys',
];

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

/** The rule that declares it, or else the first of the most telling kind. A caret rule is the last resort. */
function mainRuleOf(element: Element): RuleOrigin | undefined {
  const all = originsOf(element).filter(isRuleOrigin);
  const weightOf = ({ site, span }: RuleOrigin): number => {
    const kind = runOf(site).rules.findLast(({ start }) => start <= span.start)?.kind;
    return kind && MAIN_KINDS.includes(kind) ? MAIN_KINDS.indexOf(kind) : MAIN_KINDS.length;
  };
  const nearest = all.filter(({ owner }) => owner === all[0].owner).reverse();
  return nearest[0] === element.declared ? nearest[0] : nearest.sort((a, b) => weightOf(a) - weightOf(b))[0];
}

/** After the item's last line, where every slice is declared. */
function newRuleOf(project: Project, { item }: Declaration, element: Element): ElementNode['newRule'] {
  const run = item.runs[item.runs.length - 1];
  const end = lineEnd(run.text, contentEnd(item) - (item.length - run.text.length));
  const location =
    element.parent && element.facts.max > 0 ? project.locate({ run, start: end, end }) : undefined;
  const path = label(element).slice(label(element.root).length + '.'.length);
  return location && { location, text: `${lineEndOf(run)}* ${path} ` };
}

/** The element that the word at the cursor names, or else the one that its rule is about. */
function elementAt(model: Model, { declaration, run, offset }: Cursor): Element | undefined {
  const { rules, mentions } = model.recordOf(declaration);
  const start = lineStart(run.text, offset);
  const onLine = rules.find(
    ({ site, rule }) =>
      !site.insert && site.run === run && start <= rule.end && rule.start <= lineEnd(run.text, offset),
  );
  const named = mentions.filter((one) => one.kind === 'element' || one.kind === 'slice');
  const touched = named.find(
    ({ mode, site, word }) =>
      mode === 'constraint' && !site.insert && site.run === run && touches(word, offset),
  );
  if (touched?.element) return touched.element;
  const words = (onLine?.steps ?? []).flatMap(({ segment }) => [segment.name, ...segment.brackets]);
  const slice = onLine?.rule.kind === 'contains' && onLine.rule.items.find((item) => touches(item, offset));
  if (slice && slice.name) words.push(slice.name);
  return named.findLast(({ word, element }) => element && words.includes(word))?.element;
}

/** As far as the tree has rows for them. */
function rowsDownTo(root: Element, element: Element | undefined): Element[] {
  const ids: string[] = [];
  for (let link = element; link?.parent; link = link.sliceParent ?? link.parent) ids.unshift(link.id);
  const rows = element ? [root] : [];
  for (const id of ids) {
    const row = rowsBelow(rows[rows.length - 1]).find((one) => one.id === id);
    if (!row) break;
    rows.push(row);
  }
  return rows;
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

function nodeOf(project: Project, declaration: Declaration, element: Element): ElementNode {
  const { model } = project;
  const { id, facts, sliced } = element;
  const rule = mainRuleOf(element);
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
    newRule: newRuleOf(project, declaration, element),
  };
}

/** The root, or with a path of node ids, the nodes below the one that it leads to. */
export function elementTree(
  project: Project,
  uri: string,
  position: Position,
  path: readonly string[] = [],
): ElementTree | null {
  const cursor = cursorOf(project, uri, position);
  if (!cursor) return null;
  const { declaration } = cursor;
  const { model } = project;
  const definition = declaration.kind !== 'Instance' && model.definitionOf(declaration);
  const root = definition && STRUCTURE_KINDS.includes(definition.kind) && model.recordOf(declaration).root;
  if (!root) return null;
  let rows = [root];
  for (const id of path) {
    const row = rows.find((element) => element.id === id);
    rows = row ? rowsBelow(row) : [];
  }
  const nodesOf = (elements: Element[]): ElementNode[] =>
    elements.map((one) => nodeOf(project, declaration, one));
  const atCursor = path.length === 0 ? nodesOf(rowsDownTo(root, elementAt(model, cursor))) : undefined;
  return { name: declaration.name, nodes: nodesOf(rows), atCursor };
}
