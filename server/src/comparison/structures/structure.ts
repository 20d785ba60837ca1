// Compares two releases of a profile, an extension or a logical model.
import { withoutVersion } from '../../fhir/canonicals';
import { valueAtPath, type JsonPath } from '../../fhir/json-path';
import type { ExtensionContext } from '../../fhir/library';
import type { ElementJson, StructureDefinitionJson } from '../../fhir/resources';
import type { Structure } from '../../validation/core/structures';
import { listed } from '../../wording/phrases';
import { breaking, compatible, undecided, type Difference } from '../core/difference';
import type { Releases, Use } from '../core/release';
import { lacking } from '../core/values';
import { authored } from './authored';
import { rootView, Walk } from './walk';

function allows({ now }: Releases, wide: ExtensionContext, narrow: ExtensionContext): boolean {
  if (wide.type !== 'element') return false;
  if (wide.expression === 'Element') return true;
  if (narrow.type !== 'element') return narrow.type === 'extension' && wide.expression === 'Extension';
  const [profile, id = profile] = narrow.expression.split('#');
  if (id !== profile && id.replace(/:[^.]*/g, '') === wide.expression) return true;
  const [type] = id.split('.');
  const types = id.includes('.')
    ? now.structures
        .rootOf(type)
        ?.find(id)
        ?.facts.types.map(({ code }) => code)
    : [type];
  return !!types?.length && types.every((code) => now.structures.ancestryOf(code).includes(wide.expression));
}

function compareContexts(
  releases: Releases,
  old: StructureDefinitionJson,
  now: StructureDefinitionJson,
): Difference[] {
  const [before, after] = [old.context ?? [], now.context ?? []];
  const keyOf = ({ type, expression }: ExtensionContext): string =>
    `${type} ${type === 'fhirpath' ? expression : expression.split('#').map(releases.renamed).join('#')}`;
  const only = (these: readonly ExtensionContext[], those: readonly ExtensionContext[]): ExtensionContext[] =>
    lacking(these, those, keyOf).filter((one) => !those.some((other) => allows(releases, other, one)));
  const [lost, gained] = [only(before, after), only(after, before)];
  const namesOf = (all: readonly ExtensionContext[]): string[] => all.map(({ expression }) => expression);
  const values = { property: 'context', old: namesOf(before), new: namesOf(after) };
  const added = after.indexOf(lacking(after, before, keyOf)[0]);
  const path = added < 0 ? ['context'] : ['context', added];
  const found: Difference[] = [];
  if (lost.length > 0) {
    const says = `It can no longer be used on ${listed(namesOf(lost))}. Its context is now ${listed(values.new)}.`;
    const isOpaque = [...lost, ...gained].some(({ type }) => type === 'fhirpath') && gained.length > 0;
    const verdict = isOpaque ? undecided(says, 'a context is given in FHIRPath') : breaking(says);
    found.push({ ...verdict, ...values, path });
  }
  if (gained.length > 0)
    found.push({
      ...compatible(`It can now be used on ${listed(namesOf(gained), 'and')}.`),
      ...values,
      path,
    });
  return found;
}

/** Takes a difference from its element to the differential, or to the nearest thing that is there. */
function pathIn(
  json: StructureDefinitionJson,
  difference: Difference,
): { path: JsonPath; isStated: boolean } {
  const { replacement, element = '', property, invariant, path = [property] } = difference;
  const entries = json.differential?.element ?? [];
  const longForm = (id: string): string => id.replace(/\.\w+\[x\]:/g, '.');
  const indexOf = (test: (id: string) => boolean): number =>
    entries.findIndex(({ id, path: dotted }: ElementJson) => test(longForm(id ?? dotted)));
  const id = longForm(replacement ?? element);
  const states = ({ constraint, ...entry }: ElementJson): boolean =>
    invariant === undefined ? String(path[0]) in entry : !!constraint?.some(({ key }) => key === invariant);
  // A rule for a type may be written on its choice.
  const candidates = [id, longForm(element.replace(/\[x\]:\w+/g, '[x]'))].map((wanted) =>
    indexOf((one) => one === wanted),
  );
  const at = candidates.find((index) => index >= 0 && states(entries[index])) ?? candidates[0];
  const start = ['differential', 'element', at];
  if (invariant !== undefined) {
    const own = entries[at]?.constraint?.findIndex(({ key }) => key === invariant) ?? -1;
    if (own >= 0) return { path: [...start, 'constraint', own, ...path], isStated: true };
  } else if (at >= 0 && valueAtPath(entries[at] as never, path.slice(0, 1)) !== undefined) {
    return { path: [...start, ...path], isStated: true };
  }
  if (at >= 0) return { path: start, isStated: /^(slice|sliceName|element)$/.test(property) };
  const stem = id.replace(/\[x\]$/, '');
  const below = indexOf((one) => one.startsWith(stem) && /^[.:A-Z]/.test(one.slice(stem.length)));
  if (below >= 0) return { path: ['differential', 'element', below], isStated: false };
  const above = entries.findLastIndex(
    (one) => one.path.includes('.') && id.startsWith(`${longForm(one.id ?? one.path)}.`),
  );
  return { path: above < 0 ? [] : ['differential', 'element', above], isStated: false };
}

export function compareStructures(
  releases: Releases,
  old: Structure,
  now: Structure,
): { differences: Difference[]; uses: Use[] } {
  const [before, after] = [old, now].map(
    ({ resource }) => (resource.json() ?? {}) as unknown as StructureDefinitionJson,
  );
  const [from = '', to = ''] = [before.baseDefinition, after.baseDefinition];
  const values = { property: 'baseDefinition', old: from, new: to, path: ['baseDefinition'] };
  if (after.derivation === 'constraint' && releases.renamed(old.type) !== now.type)
    return {
      differences: [
        { ...breaking(`It is now a profile of ${now.type}, and was one of ${old.type}.`), ...values },
      ],
      uses: [],
    };

  const hasNewParent = releases.renamed(from) !== withoutVersion(to);
  const parent = compatible(
    `The parent changes from ${releases.old.nameOf(from)} to ${releases.now.nameOf(to)}.`,
  );
  const walk = new Walk(releases, now);
  // A tree whose base is missing holds only the differential, and cannot be set beside a whole one.
  if (old.root.element.isUncertain === now.root.element.isUncertain)
    walk.compare(rootView(old, releases.old), rootView(now, releases.now));
  const placed = (one: Difference): Difference => {
    const { path, isStated } = pathIn(after, one);
    const isOfParent =
      hasNewParent && !isStated && !pathIn(before, { ...one, replacement: undefined }).isStated;
    return isOfParent ? { ...one, path: ['baseDefinition'], newParent: to } : { ...one, path };
  };
  return {
    differences: [
      ...(hasNewParent ? [{ ...parent, ...values }] : []),
      ...compareContexts(releases, before, after),
      ...authored(releases, [old, now], walk.differences).map(placed),
    ],
    uses: walk.uses,
  };
}
