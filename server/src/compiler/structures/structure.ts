// Checks a Profile, Extension, Logical or Resource, and builds its element tree.
import type { Element } from '../../fhir/element';
import { chainOf } from '../../fhir/relatives';
import type { AssignmentRule, Rule } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { isLocal, type Definition } from '../core/definitions';
import { isItemCaret, type ExpandedRule } from '../../source/expansion/expanded-rule';
import { resolveSoftIndexes, takesEffect } from '../paths/soft-indexes';
import type { LocalDefinition } from '../core/identity';
import { applyObeys } from './obeys';
import { applyStructureCaret } from './structure-carets';
import { headerHandedDown, structureResource, watchHeader } from './structure-resource';
import { ItemCarets } from '../values/item-carets';
import { label } from '../paths/label';
import { walk } from '../paths/walk';
import type { Site } from '../../source/places';
import type { Build } from '../core/record';
import { convertValue } from '../values/convert';
import { targetOf } from '../values/target';
import { applyBinding } from './binding';
import { applyCardinality, applyFlags, narrow } from './cardinality';
import { applyContains } from './contains';
import { resolveContexts } from './context';
import { ElementCarets } from './element-carets';
import { ExtensionShapes } from './extension-shape';
import { IdleSlices } from './idle-slices';
import { isLongProfile, LongProfile } from './long-profile';
import { addElement } from './new-element';
import { checkInheritedSlicing } from './inherited-slicing';
import { applyOnly } from './only';
import { describeRoot, resolveParent, startTree } from './parent';

function applyAssignment(
  checker: Checker,
  site: Site,
  element: Element | undefined,
  { value, exactly }: AssignmentRule,
): void {
  const target = targetOf(checker, site, element);
  const assigned = value && convertValue(target, value);
  if (!element || !value) return;
  if (!assigned) {
    // Instances count on the value that was meant.
    element.assume({
      assigned: element.facts.assigned ?? { type: '', value: {}, exactly: false, partial: true },
    });
    return;
  }
  if (element.facts.assigned?.exactly && !exactly) {
    const repairs = [
      {
        title: 'Add (exactly)',
        edits: [{ start: value.end, end: value.end, text: ' (exactly)' }],
        certain: true,
      },
    ];
    checker.report(
      'conflicting-value',
      site,
      value,
      `${label(element)} already has a fixed value, which cannot be changed to a pattern. Add (exactly).`,
      { repairs },
    );
    return;
  }
  element.constrain({ assigned: { ...assigned, exactly } }, checker.ruleOrigin(element));
  if (element.facts.min === 0 && element.facts.max > 0 && isDiscriminator(element))
    narrow(checker, element, 1, Infinity);
}

/** An element whose value tells its slice apart must be there. */
function isDiscriminator(element: Element): boolean {
  const chain = chainOf(element);
  return chain.some(({ sliced }, depth) => {
    const path = chain
      .slice(0, depth)
      .map(({ name }) => name)
      .reverse()
      .join('.');
    return sliced?.facts.slicing?.discriminator?.some(
      (one) => one?.path === path && (one.type === 'value' || one.type === 'pattern'),
    );
  });
}

/** Slices that the base lacks for a reason that is shown there. */
export function inheritLostSlices(checker: Checker, base: Definition | undefined): void {
  const lost = base && isLocal(base) ? checker.model.buildOf(base.declaration)?.lostSlices : undefined;
  for (const name of lost ?? []) checker.lostSlices.add(name);
}

function checkRootRule(checker: Checker, site: Site, rule: Rule): void {
  if (rule.kind === 'contains')
    checker.report(
      'invalid-slicing',
      site,
      rule,
      'The root element cannot be sliced. Slice one of its lists.',
    );
  if (rule.kind === 'only')
    checker.report(
      'invalid-type',
      site,
      rule,
      'The root element cannot have an "only" rule. Its type comes from the Parent.',
    );
}

function applyRules(
  checker: Checker,
  root: Element,
  rules: readonly ExpandedRule[],
  carets: ItemCarets,
): void {
  const elementCarets = new ElementCarets(checker);
  const shapes = new ExtensionShapes(checker, root);
  const idleSlices = new IdleSlices();
  checker.forEachRule(rules, (expanded) => {
    const { rule, site, steps } = expanded;
    if (rule.kind === 'addElement') return addElement(checker, root, expanded, rule);
    if (isItemCaret(expanded)) return applyStructureCaret(checker, carets, expanded);
    const { stops, element } = walk(checker, root, steps, 'constraint');
    const stop = element && (stops.at(-1) ?? undefined);
    if (steps.length === 0 && rule.path) checkRootRule(checker, site, rule);
    const isEffective = takesEffect(checker, expanded);
    if (isEffective) shapes.note(expanded, stops);
    idleSlices.note(stops, isEffective);
    const property = expanded.caretSteps.at(-1)?.segment.name.text;
    if (rule.kind === 'obeys' || property === 'path' || property === 'expression')
      checker.expressionRules.push({ expanded, element });
    switch (rule.kind) {
      case 'cardinality':
        if (element) applyCardinality(checker, site, element, rule.cardinality);
        return element && applyFlags(checker, site, element, rule.flags);
      case 'flag':
        return element && applyFlags(checker, site, element, rule.flags);
      case 'binding':
        return applyBinding(checker, site, element, rule);
      case 'assignment':
        return applyAssignment(checker, site, element, rule);
      case 'contains':
        return applyContains(checker, site, stop, rule);
      case 'only':
        return applyOnly(checker, site, stop, rule.types);
      case 'obeys':
        return applyObeys(checker, site, element, rule.invariants);
      case 'caret':
        return elementCarets.apply(element, expanded, rule);
    }
  });
  idleSlices.finish();
  shapes.finish();
  elementCarets.finish();
}

export function checkStructure(
  checker: Checker,
  own: LocalDefinition,
  rules: readonly ExpandedRule[],
): Partial<Build> {
  const { trees } = checker.model;
  const parent = resolveParent(checker, own);
  const fresh = startTree(checker, own, parent);
  const long =
    parent && isLongProfile(checker, fresh, rules) ? LongProfile.resume(checker, parent, fresh) : undefined;
  const root = long?.root ?? fresh;
  const hasBase = root.revision !== undefined && !root.facts.uncertain;
  inheritLostSlices(checker, parent);
  if (checker.incomplete) checker.lostSlices.add('*');
  // The rules that are lacking may have added elements.
  if (checker.incomplete && own.type !== undefined) root.assume({ uncertain: true });
  describeRoot(checker, own, root);
  const outer = trees.growing;
  trees.growing = root;
  try {
    // A long profile's branches each count their own.
    resolveSoftIndexes(checker, long ? rules.filter(({ steps }) => steps.length === 0) : rules);
    const carets = new ItemCarets(checker, 'StructureDefinition', rules);
    if (long) long.grow(checker, rules, (one, some) => applyRules(one, root, some, carets));
    else applyRules(checker, root, rules, carets);
    if (parent) checkInheritedSlicing(checker, parent, root);
    const { incomplete } = checker;
    const resolve: Build['resolveContexts'] = (later) =>
      resolveContexts(later, incomplete ? undefined : parent, incomplete ? undefined : carets.tree?.root);
    const structure =
      parent && hasBase ? { checker, own, parent, root, carets, kept: long?.differential } : undefined;
    if (structure && carets.needsWatching && !incomplete)
      checker.later((later) => watchHeader(structure, later));
    return {
      root,
      header: structure && (() => headerHandedDown(structure)),
      toResource: structure && (() => structureResource(structure)),
      json: carets.finish(),
      lostSlices: checker.lostSlices,
      expressionRules: checker.expressionRules,
      resolveContexts: own.kind === 'extension' ? resolve : undefined,
    };
  } finally {
    root.tree.sealed = true;
    trees.growing = outer;
  }
}
