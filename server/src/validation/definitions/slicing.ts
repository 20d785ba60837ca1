// Slicings and slices that the Publisher cannot put into a snapshot.
import type { Element } from '../../fhir/element';
import type { SlicingJson } from '../../fhir/resources';
import { listed } from '../../wording/phrases';
import type { Node } from '../core/node';
import { textNode, type TextNode } from '../core/reading';
import { changeTo, type Scope } from '../core/scope';
import { discriminatorsOf, inherited, isDeclaredHere, labelOf, maxOf, type Entry } from './differential';
import { checkExpression, onElement } from './expressions';
import { checkDistinct } from './slice-values';
import { checkSliceless } from './sliceless';

function describe(slicing: SlicingJson | undefined): string {
  return listed(
    discriminatorsOf(slicing).map(({ type, path }) => `#${type} at "${path}"`),
    'and',
  );
}

function checkTypeSlicing(slicing: Node, id: string, scope: Scope): void {
  const [first, second] = slicing.all('discriminator');
  const [type, path, ordered] = [textNode(first, 'type'), textNode(first, 'path'), slicing.child('ordered')];
  const message = `${labelOf(id)} is a choice, which can only be sliced by #type at "$this", and not ordered. With any other slicing, the IG Publisher stops with an error.`;
  const fixes = [
    type && type.value !== 'type' && changeTo(type, 'type'),
    path && path.value !== '$this' && changeTo(path, '$this'),
    ordered?.value === true && changeTo(ordered, false),
  ];
  const wrong = [type, path, ordered].find((_, index) => fixes[index]) ?? second;
  const mends = fixes.flatMap((fix) => (fix ? fix.mends : []));
  if (wrong && !scope.isFaulty(wrong))
    scope.report(wrong, 'no-snapshot', message, {
      remedies: second ? [] : [{ title: 'Slice by #type at "$this"', mends }],
    });
}

function checkChange(slicing: Node, base: SlicingJson, id: string, scope: Scope): void {
  const subject = `${labelOf(id)} is already sliced in its base`;
  const [ordered, rules] = [slicing.child('ordered'), textNode(slicing, 'rules')];
  const own = slicing.all('discriminator');
  const differs = discriminatorsOf(base).findIndex(
    ({ type, path }, at) => own[at]?.text('type') !== type || own[at].text('path') !== path,
  );
  if (own.length > 0 && differs >= 0) {
    const changed = ['type', 'path']
      .map((name) => own[differs]?.child(name))
      .find((node) => node?.value !== base.discriminator?.[differs][node?.name as 'type']);
    const message = `${subject}, by ${describe(base)}. A profile can only add discriminators after those, or the IG Publisher cannot make its snapshot.`;
    if (!changed || !scope.isFaulty(changed)) scope.report(changed ?? slicing, 'no-snapshot', message);
  } else if (ordered && base.ordered !== undefined && ordered.value !== base.ordered) {
    scope.report(
      ordered,
      'no-snapshot',
      `${subject}, with ordered = ${base.ordered}. The IG Publisher does not let a profile change that.`,
      { remedies: [changeTo(ordered, base.ordered)] },
    );
  } else if (rules?.value === 'open' && base.rules !== undefined && base.rules !== 'open') {
    scope.report(
      rules,
      'no-snapshot',
      `${subject}, with the rules #${base.rules}. A profile cannot change them to #open.`,
      { remedies: [changeTo(rules, base.rules)] },
    );
  }
}

function checkSlicingOf({ node, id, element }: Entry, scope: Scope): void {
  const slicing = node.child('slicing');
  if (!slicing || !id.includes('.')) return;
  const arePathsSound = slicing
    .all('discriminator')
    .map((one) => checkExpression(one.child('path'), onElement(element), scope));
  if (!element || element.sliced || arePathsSound.includes(false)) return;
  if (element.isChoice) return checkTypeSlicing(slicing, id, scope);
  const base = inherited(element, 'slicing');
  if (base) return checkChange(slicing, base, id, scope);
  const most = inherited(element, 'max');
  const isByType =
    slicing.all('discriminator').length === 1 && describe(element.facts.slicing) === '#type at "$this"';
  if (!element.facts.isList && !isDeclaredHere(element))
    scope.report(
      slicing,
      'invalid-constraint',
      `${labelOf(id)} does not repeat and is not a choice, so it cannot be sliced.`,
    );
  else if (most !== undefined && maxOf(most) <= 1 && node.text('max') !== '1' && !isByType)
    scope.report(
      slicing,
      'no-snapshot',
      `${labelOf(id)} has a maximum of ${most} in its base. To slice it, give it a maximum of 1 in this profile too, or the IG Publisher stops with an error.`,
    );
}

function hasFaultySlicing(list: Entry | undefined, scope: Scope): boolean {
  const slicing = list?.node.child('slicing');
  const parts = slicing ? [slicing, ...slicing.all('discriminator').flatMap((one) => one.children())] : [];
  return parts.some((node) => scope.isFaulty(node));
}

function checkTypeSlice(
  name: TextNode,
  slice: Element,
  choice: Element,
  entries: ReadonlyMap<string, Entry>,
  scope: Scope,
): void {
  const type = entries.get(slice.id)?.node.all('type').length === 1 ? slice.onlyType : undefined;
  const right = type && choice.typedName(type);
  const stated = choice.slices().filter(({ id }) => entries.has(id));
  // A single slice, on a choice that nothing slices, is not read as a slicing by type.
  if (!entries.has(choice.id) && stated.length === 1 && !inherited(choice, 'slicing')) return;
  if (hasFaultySlicing(entries.get(choice.id), scope)) return;
  if (right !== undefined && name.value !== right)
    return scope.report(
      name,
      'no-snapshot',
      `The slice of ${labelOf(choice.id)} for ${type?.code} must be named ${right}. With any other name, the IG Publisher stops with an error.`,
    );
  const min = entries.get(slice.id)?.node.child('min');
  const others = stated.filter(({ id }) => id !== slice.id);
  if (min && Number(min.value) > 0 && stated.at(-1)?.id !== slice.id)
    scope.report(
      min,
      'no-snapshot',
      `A choice has one value, so if ${name.value} is required, ${listed(
        others.map(({ sliceName = '' }) => sliceName),
        'and',
      )} can never be present. The IG Publisher stops with an error. Make ${name.value} optional, or remove the other slices.`,
    );
}

export function checkSlicing(
  definition: Node,
  entry: Entry,
  entries: ReadonlyMap<string, Entry>,
  scope: Scope,
): void {
  checkSlicingOf(entry, scope);
  if (!hasFaultySlicing(entry, scope)) checkSliceless(entry, entries, scope);
  const { element } = entry;
  const [name, list] = [textNode(entry.node, 'sliceName'), element?.sliced];
  if (!name || !element || !list || element.isUncertain) return;
  if (definition.text('derivation') === 'specialization' && !isDeclaredHere(list))
    return scope.report(
      name,
      'invalid-constraint',
      `This makes ${name.value} a slice of the inherited ${labelOf(list.id)}, but only a profile can have slices (sdf-1). Write the rule for ${labelOf(list.id)} itself, or move it to a profile of this model.`,
    );
  if (list.isChoice) return checkTypeSlice(name, element, list, entries, scope);
  if (!isDeclaredHere(element)) return;
  if (!list.facts.slicing && !list.isExtensionList && !list.id.includes(':')) {
    // Older tools give a name to an element that does not repeat.
    if (list.facts.isList && list.slices()[0].id === element.id)
      scope.report(
        name,
        'no-snapshot',
        `${labelOf(list.id)} has slices but no slicing. Before them, add an element for ${labelOf(list.id)} with a slicing.`,
      );
  } else if (inherited(list, 'slicing')?.rules === 'closed' && !name.value.includes('/')) {
    // The compiler says so at the rule that adds the slice.
    if (scope.resource.origin !== 'built')
      scope.report(
        name,
        'no-snapshot',
        `The slicing of ${labelOf(list.id)} is closed in its base, so a profile cannot add a slice.`,
      );
  } else if (definition.child('abstract')?.value !== true && !hasFaultySlicing(entries.get(list.id), scope)) {
    checkDistinct(name, element, list, scope);
  }
}
