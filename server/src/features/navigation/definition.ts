import type { Location, Position } from 'vscode-languageserver-types';
import type { Declaration } from '../../source/declaration';
import type { Model } from '../../project/model';
import { runOf, templatePlace, writtenAt, type Place, type Site } from '../../source/places';
import type { Project } from '../../project/project';
import { isRuleOrigin, type RuleOrigin } from '../../compiler/core/record';
import type { Element } from '../../fhir/element';
import type { Origin } from '../../fhir/facts';
import type { PackageEntry } from '../../fhir/library';
import { cursorOf } from './cursor';
import { argumentsIn, type Occurrence } from './occurrence';
import { atCursor, conceptsNamed, occurrencesBy, occurrencesNear, touches } from './occurrences';
import { ownerOf, placeKey, withoutTypeSlice, type Referent } from './referent';

export interface PackageLocation {
  readonly entry: PackageEntry;
  readonly elementId?: string;
}

type Target = Place | PackageLocation;

export function definitionOf(
  project: Project,
  uri: string,
  position: Position,
): (Location | PackageLocation)[] {
  const cursor = cursorOf(project, uri, position);
  if (!cursor) return [];
  const { model } = project;
  const near = occurrencesNear(model, cursor);
  let found = atCursor(near, cursor);
  // An argument may be only a part of a name.
  if (found.length === 0) {
    found = near.filter(({ site, word }) => argumentsIn(site, word).some((place) => touches(cursor, place)));
  }
  const targets = found.flatMap((one) => targetOf(model, one) ?? []);
  const keyOf = (target: Target): string =>
    'entry' in target ? `${target.entry.url} ${target.entry.id} ${target.elementId}` : placeKey(target);
  return [...new Map(targets.map((target) => [keyOf(target), target])).values()].flatMap(
    (target): Location | PackageLocation | [] =>
      'entry' in target ? target : (project.locate(target) ?? []),
  );
}

function targetOf(model: Model, found: Occurrence): Target | undefined {
  const { referent, mention, role, place } = found;
  if (role === 'declaration') return place;
  const isPart = referent.kind === 'element' || referent.kind === 'slice';
  if (isPart && mention?.kind === 'element' && mention.element) return elementTarget(found, mention.element);
  if (isPart && mention?.kind === 'slice' && mention.element)
    return declaredAt(withoutTypeSlice(mention.element).declared);
  return referent.entry ? { entry: referent.entry } : declarationIn(model, referent);
}

function declarationIn(model: Model, { kind, key, name, declaration }: Referent): Place | undefined {
  if (!declaration || kind === 'item') return declaration?.namePlace;
  const declaring = occurrencesBy(model, [declaration], conceptsNamed([name])).find(
    ({ role, referent }) => role === 'declaration' && referent.key === key,
  );
  // A code system that is written as an instance has no concept rules.
  return declaring?.place ?? (declaration.kind === 'Instance' ? declaration.namePlace : undefined);
}

/** The last rule before this one that constrains the element, in this item or an ancestor. */
function elementTarget({ user, site, word }: Occurrence, element: Element): Target | undefined {
  const { declared } = withoutTypeSlice(element);
  if (ownerOf(declared.owner).declaration === user) return declaredAt(declared);
  const here = offsetsOf(user, site, word.start);
  for (let change = element.change; change; change = change.previous) {
    const { origin } = change;
    if (!isRuleOrigin(origin)) return declaredAt(origin);
    const isOwn = ownerOf(origin.owner).declaration === user;
    if (!isOwn || precedes(offsetsOf(user, origin.site, origin.span.end), here))
      return rulePlace(origin, word.text);
  }
  return declaredAt(declared);
}

/** Where a rule takes effect in an item: its run, the offsets of the inserts that lead to it, then its own. */
function offsetsOf(user: Declaration, { run, insert }: Site, offset: number): number[] {
  return insert
    ? [...offsetsOf(user, insert.site, insert.rule.start), offset]
    : [user.item.runs.indexOf(run), offset];
}

function precedes(a: readonly number[], b: readonly number[]): boolean {
  const level = a.findIndex((offset, index) => offset !== b[index]);
  return level >= 0 && a[level] < b[level];
}

/** The element's name in the rule, or else the rule. */
function rulePlace({ site, span }: RuleOrigin, name: string): Place {
  const rule = runOf(site).rules.find(({ start }) => start === span.start);
  const paths = rule?.kind === 'flag' ? [rule.path, ...rule.morePaths] : [rule?.path];
  const names = paths.flatMap((path) => path?.segments.at(-1)?.name ?? []);
  return templatePlace(site, names.find(({ text }) => text === name) ?? names.at(0) ?? span);
}

function declaredAt(origin: Origin): Target | undefined {
  if (isRuleOrigin(origin)) return writtenAt(origin.site, origin.span);
  const { declaration, entry } = ownerOf(origin.owner);
  return entry ? { entry, elementId: origin.elementId } : declaration?.namePlace;
}
