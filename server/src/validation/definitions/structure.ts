// Profiles, extensions and logical models.
import { CORE_STRUCTURES, withoutVersion } from '../../fhir/canonicals';
import { rulesOf } from '../../fhir/without-prose';
import type { Node } from '../core/node';
import { reportUnknown, textNode, type TextNode } from '../core/reading';
import { changeTo, type Scope } from '../core/scope';
import type { Structure } from '../core/structures';
import { checkCompliance } from './compliance';
import { checkContexts } from './contexts';
import { entriesOf, labelOf, type Entry } from './differential';
import { checkElementTypes } from './element-types';
import { checkInvariants } from './invariants';
import { checkNarrowing } from './narrowing';
import { checkObligations } from './obligations';
import { checkSliceMinimums } from './slice-minimums';
import { checkSlicing } from './slicing';

const NO_SNAPSHOT = 'The IG Publisher cannot make a snapshot of this.';

function isCircular(definition: Node, scope: Scope): boolean {
  const own = definition.text('url');
  const seen = new Set<string>();
  for (let url = definition.text('baseDefinition'); url !== undefined && !seen.has(url);) {
    const [base] = scope.store.withUrl(url, 'StructureDefinition');
    // A definition may build on an earlier version of itself.
    if (withoutVersion(url) === own) return base === scope.resource;
    seen.add(url);
    const next = base?.origin === 'package' ? undefined : rulesOf(base)?.baseDefinition;
    url = typeof next === 'string' ? next : undefined;
  }
  return false;
}

/** Whether it fits on its base. */
function checkBase(definition: Node, base: Structure, scope: Scope): boolean {
  const [type, kind] = [textNode(definition, 'type'), textNode(definition, 'kind')];
  const derivation = definition.text('derivation');
  const { kind: baseKind, abstract } = rulesOf(base.resource) ?? {};
  const name = base.resource.summary.name ?? base.url;
  if (!type) return false;
  if (derivation === undefined) {
    scope.report(
      definition,
      'no-snapshot',
      'A definition with a base needs a derivation: constraint or specialization.',
    );
  } else if (derivation === 'constraint' && type.value !== base.type) {
    scope.report(
      type,
      'no-snapshot',
      `A profile of ${name} must have the same type, ${base.type}. ${NO_SNAPSHOT}`,
      {
        remedies: [changeTo(type, base.type)],
      },
    );
  } else if (derivation === 'specialization' && type.value === base.type) {
    scope.report(
      type,
      'no-snapshot',
      `A specialization is a new type, so it cannot be ${base.type} too. To profile ${name}, set derivation to constraint.`,
    );
  } else if (
    kind &&
    typeof baseKind === 'string' &&
    kind.value !== baseKind &&
    (derivation === 'constraint' || abstract === false)
  ) {
    const message = `Its base, ${name}, is of the kind ${baseKind}, and this one is of the kind ${kind.value}. Only an abstract base may differ.`;
    scope.report(kind, 'invalid-constraint', message);
  } else return true;
  return false;
}

/** The entries that have a place in the tree. Each of the others is reported, or lies below one that is. */
function placedEntries(definition: Node, entries: readonly Entry[], hasTree: boolean, scope: Scope): Entry[] {
  const typeName = definition.text('type')?.replace(/.*\//, '');
  const isConstraint = definition.text('derivation') === 'constraint';
  const byId = new Map<string, Entry>();
  const lost = new Set<string>();
  for (const entry of entries) {
    const { node, id, element } = entry;
    const path = textNode(node, 'path');
    const parentId = id.slice(0, Math.max(0, id.lastIndexOf('.')));
    const start = path?.value.split('.')[0];
    if (!path || scope.isFaulty(path)) continue;
    if (start !== typeName && typeName !== undefined && definition.text('kind') !== 'logical') {
      const remedies = [changeTo(path, typeName + path.value.slice(start?.length))];
      scope.report(
        path,
        'no-snapshot',
        `Every path in this definition must start with ${typeName}, not with ${start}. ${NO_SNAPSHOT}`,
        { remedies, replaces: ['sdf-8a'] },
      );
    } else if (byId.has(id)) {
      scope.report(
        node,
        'no-snapshot',
        `${labelOf(id)} is in the differential twice. Merge the two entries.`,
        { replaces: ['sdf-17'] },
      );
    } else if (element || !hasTree || !isConstraint) byId.set(id, entry);
    else {
      if (![...lost].some((other) => id.startsWith(`${other}.`))) reportUnknownChild(path, parentId, scope);
      lost.add(id);
    }
  }
  return [...byId.values()];
}

function reportUnknownChild(path: TextNode, parentId: string, scope: Scope): void {
  const parent = scope.types.structures.of(scope.resource)?.root.element.find(parentId);
  const isOpen = ({ code, profiles }: { code: string; profiles: readonly string[] }): boolean =>
    [code, ...profiles].some((url) => scope.types.find(url)?.isSound !== true) ||
    scope.types.find(code)?.resource.summary.kind === 'logical';
  // Below a choice or a resource, the Publisher finds elements by ways that the tree does not follow.
  if (!parent || parent.isUncertain || parent.facts.types.length > 1 || parent.facts.types.some(isOpen))
    return;
  const cut = path.value.lastIndexOf('.') + 1;
  const name = path.value.slice(cut);
  if (parent.child(`${name}[x]`) || parent.children().length === 0) return;
  const paths = parent.children().map((child) => path.value.slice(0, cut) + child.name);
  reportUnknown(scope, path, 'no-snapshot', `${parentId} has no element "${name}". ${NO_SNAPSHOT}`, paths);
}

/** Only an element of an abstract type can have new elements. It is reported once, however many it has. */
function checkNewChildren(entries: readonly Entry[], byId: ReadonlyMap<string, Entry>, scope: Scope): void {
  const reported = new Set<Node>();
  for (const { id } of entries) {
    const cut = id.lastIndexOf('.');
    const types = byId.get(id.slice(0, Math.max(0, cut)))?.node.all('type') ?? [];
    const code = types.length === 1 ? textNode(types[0], 'code') : undefined;
    const type = code && !reported.has(code) ? scope.types.find(code.value) : undefined;
    if (!code || !type?.isSound || rulesOf(type.resource)?.abstract !== false) continue;
    const name = id.slice(cut + 1).split(':')[0];
    if (type.root.element.child(name)) continue;
    reported.add(code);
    const message = `${labelOf(id.slice(0, cut))} has the type ${type.resource.summary.name ?? code.value}, which has no element "${name}". To have elements of its own, it needs the type BackboneElement.`;
    scope.report(code, 'invalid-constraint', message, { remedies: [changeTo(code, 'BackboneElement')] });
  }
}

function checkExtensionUrl(definition: Node, entries: readonly Entry[], scope: Scope): void {
  const url = definition.text('url');
  if (
    definition.text('type') !== 'Extension' ||
    definition.text('baseDefinition') !== `${CORE_STRUCTURES}Extension`
  )
    return;
  const entry = entries.find(({ id }) => id === 'Extension.url');
  const fixed = textNode(entry?.node, 'fixed');
  if (url === undefined || fixed?.value === url || !definition.child('differential')) return;
  scope.report(
    fixed ?? entry?.node ?? definition,
    'invalid-constraint',
    `An extension's url element must be fixed to the extension's own URL, ${url}.`,
    {
      remedies: fixed ? [changeTo(fixed, url)] : [],
    },
  );
}

export function* checkStructure(definition: Node, scope: Scope): Iterable<void> {
  const baseUrl = textNode(definition, 'baseDefinition');
  if (baseUrl && isCircular(definition, scope))
    return scope.report(
      baseUrl,
      'no-snapshot',
      `This definition is its own base, directly or through others. ${NO_SNAPSHOT}`,
    );
  const base = baseUrl && scope.types.find(baseUrl.value);
  if (base && !checkBase(definition, base, scope)) return;
  // One inside another resource has no tree, so only what needs none is checked.
  const own = definition === definition.root && base ? scope.types.structures.of(scope.resource) : undefined;
  const structure = own?.isSound ? own : undefined;
  const entries = placedEntries(definition, entriesOf(definition, structure), structure !== undefined, scope);
  checkExtensionUrl(definition, entries, scope);
  checkContexts(definition, scope);
  if (structure) checkCompliance(definition, structure, scope);
  if (structure && base) checkSliceMinimums(definition, structure, base, entries, scope);
  checkObligations(definition, entries, scope);
  checkInvariants(definition, entries, base, scope);
  const byId = new Map(entries.map((entry) => [entry.id, entry]));
  if (definition.text('derivation') === 'specialization') checkNewChildren(entries, byId, scope);
  for (const entry of entries) {
    const { element } = entry;
    checkElementTypes(definition, entry, scope);
    if (element && definition.text('derivation') === 'constraint') checkNarrowing(entry, element, scope);
    checkSlicing(definition, entry, byId, scope);
    yield;
  }
}
