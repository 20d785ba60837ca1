// Walks the merged trees of two releases of a StructureDefinition side by side.
import { withoutVersion } from '../../fhir/canonicals';
import { formatCardinality } from '../../fhir/facts';
import type { Structure } from '../../validation/core/structures';
import { listed } from '../../wording/phrases';
import { breakingIf, compatible, withoutRoot, type Difference, type Site } from '../core/difference';
import type { Releases, Use } from '../core/release';
import { isEnforced } from '../terminology/bindings';
import { compareCardinality, compareElements } from './element';
import { invariantsOfProfile } from './invariants';
import {
  addedSlice,
  compareSlicing,
  extensionUrlOf,
  isSlicedByProfile,
  pairSlices,
  removedSlice,
  sliceNameOf,
} from './slices';
import { compareTypes } from './types';
import { View } from './view';

/** Definitions that contain each other could unfold for ever. */
const DEEPEST = 32;

const siteOf = (url: string, element: string): Site => ({
  resourceType: 'StructureDefinition',
  url: withoutVersion(url),
  element,
});

const codesOf = ({ element }: View, rename = withoutVersion): string =>
  element.facts.types
    .map(({ code }) => rename(code))
    .sort()
    .join();

/** The rules below a choice of one type are those of its slice too. */
const isUnfolded = ({ element }: View): boolean =>
  element.isUnfolded || (element.isChoice && (element.sliced?.isUnfolded ?? false));

export class Walk {
  readonly differences: Difference[] = [];
  readonly uses: Use[] = [];

  constructor(
    private readonly releases: Releases,
    private readonly structure: Structure,
  ) {}

  compare(old: View, now: View, depth = 0): void {
    const isSplit = old.element.hasSlices || now.element.hasSlices || codesOf(old) !== codesOf(now);
    if (now.element.isChoice && !now.element.sliced && isSplit) return this.compareChoices(old, now, depth);
    // Both releases take the element from the same snapshot.
    const isShared = old.element.revision === now.element.revision && !old.element.hasSlices;
    const hasProfile = now.element.facts.types.some(({ profiles }) => profiles.length > 0);
    if (!isShared || hasProfile || now.element.hasSlices)
      this.add(now, compareElements(this.releases, old, now));
    if (old.element.facts.max === 0 || now.element.facts.max === 0 || depth > DEEPEST) return;
    this.noteUses(old, now);
    if (isUnfolded(old) || isUnfolded(now)) this.compareChildren(old, now, depth + 1);
    const isSliced = [old, now].some(({ element }) => element.facts.slicing ?? element.hasSlices);
    if (isSliced && !now.element.sliced && !now.element.isChoice) this.compareSlices(old, now, depth + 1);
  }

  private add(at: View, found: readonly Difference[], element = at.element.id): void {
    const sources = found.length > 0 ? this.sourcesOf(at, element) : [];
    for (const difference of found) this.differences.push({ ...difference, element, sources });
  }

  /** The same element in the base, in each list round it, and in the profile of each type above it. */
  private sourcesOf(at: View, id: string): Site[] {
    const { url, lineage } = this.structure;
    const parts = withoutRoot(id).split('.');
    const sources = lineage.slice(1).map((base) => siteOf(base, parts.join('.')));
    parts.forEach((part, cut) => {
      if (part.includes(':'))
        sources.push(siteOf(url, parts.with(cut, part.replace(/[:/][^:/]*$/, '')).join('.')));
    });
    for (let above: View | undefined = at; above?.parent; above = above.parent) {
      const { code = '', profiles: [profile = code] = [] } = above.element.onlyType ?? {};
      const depth = above.element.id.split('.').length - 1;
      if (profile.includes(':')) sources.push(siteOf(profile, parts.slice(depth).join('.')));
    }
    return sources;
  }

  private noteUses(old: View, now: View): void {
    const { id: element, facts } = now.element;
    const note = (kind: Use['kind'], before: readonly string[], after: readonly string[]): void => {
      for (const url of after) {
        const was = before.find((one) => this.releases.renamed(one) === withoutVersion(url));
        if (was) this.uses.push({ kind, old: was, now: url, element });
      }
    };
    const { types, binding } = old.element.facts;
    note(
      'type',
      types.flatMap(({ profiles }) => profiles),
      facts.types.flatMap(({ profiles }) => profiles),
    );
    note(
      'target',
      types.flatMap(({ targets }) => targets),
      facts.types.flatMap(({ targets }) => targets),
    );
    if (binding?.valueSet && isEnforced(facts.binding))
      note('binding', [binding.valueSet], [facts.binding!.valueSet!]);
  }

  private compareChildren(old: View, now: View, depth: number): void {
    const [before, after] = [old.children(), now.children()];
    const isRepeated = [old, now].some(({ element }) => element.facts.contentReference !== undefined);
    const isSameType = codesOf(old, this.releases.renamed) === codesOf(now) || !now.parent || isRepeated;
    const isOwnList =
      isSameType && before.size > 0 && after.size > 0 && !this.structure.root.element.isUncertain;
    for (const [name, child] of after) {
      const partner = before.get(name);
      if (partner) this.compare(partner, child, depth);
      else if (isOwnList) this.add(child, [this.addedElement(child)]);
    }
    const replacement = [...after].find(([name]) => !before.has(name))?.[1].element.id;
    for (const [name, child] of before) {
      if (after.has(name) || !isOwnList) continue;
      const [cardinality, isAllowed] = [formatCardinality(child), child.max > 0];
      const verdict = breakingIf(isAllowed, `The element is removed. It was ${cardinality}.`);
      this.add(
        child,
        [{ ...verdict, property: 'element', old: cardinality, replacement }],
        `${now.element.id}.${name}`,
      );
    }
  }

  private addedElement(child: View): Difference {
    const cardinality = formatCardinality(child);
    const types = child.types.map(({ code }) => (code.includes(':') ? this.releases.now.nameOf(code) : code));
    const says = `The element is added, as ${cardinality}${types.length > 0 ? ` ${listed(types)}` : ''}.`;
    return { ...breakingIf(child.min > 0, says), property: 'element', new: cardinality, path: ['min'] };
  }

  /** A slice for a type only holds the rules for that type, so its coming or going is no change in itself. */
  private compareChoices(old: View, now: View, depth: number): void {
    const { releases } = this;
    // With one type, the same rules can be written on the choice or on its slice.
    const isSingle = Math.min(old.types.length, now.types.length) === 1;
    const isAbsent = old.max === 0 || now.max === 0;
    const own =
      isSingle && !isAbsent
        ? [...compareCardinality(old, now), ...compareTypes(releases, old, now)]
        : compareElements(releases, old, now);
    const start = this.differences.length;
    this.add(now, own);
    if (isAbsent) return;
    this.noteUses(old, now);
    if (!isSingle && (old.element.isUnfolded || now.element.isUnfolded))
      this.compareChildren(old, now, depth + 1);
    for (const type of now.types) {
      const was = old.types.find(({ code }) => code === type.code);
      if (!was || !(isSingle || old.sliceFor(was) || now.sliceFor(type))) continue;
      const [inner, slice] = [new Walk(releases, this.structure), now.forType(type)];
      inner.compare(old.forType(was), slice, depth + 1);
      this.uses.push(...inner.uses);
      for (const one of inner.differences) {
        const atChoice = now.element.id + (one.element ?? '').slice(slice.element.id.length);
        const isTold = ({ element, says }: Difference): boolean => element === atChoice && says === one.says;
        // The choice tells its own cardinality, and the types that it has lost.
        if (
          (atChoice === now.element.id && one.property === 'cardinality') ||
          this.differences.slice(start).some(isTold)
        )
          continue;
        if (
          isSingle &&
          atChoice === now.element.id &&
          one.property === 'type' &&
          !old.sliceFor(was) &&
          !now.sliceFor(type)
        )
          continue;
        this.differences.push(now.sliceFor(type) || !isSingle ? one : { ...one, element: atChoice });
      }
    }
  }

  private compareSlices(old: View, now: View, depth: number): void {
    const { releases } = this;
    const { pairs, added, gone } = pairSlices(releases, old, now);
    this.add(now, compareSlicing(old, now, pairs));
    const resliced = pairs.filter((pair) => pair.some(({ element }) => element.facts.slicing));
    // A reslice goes by the slicing of the slice that it divides, where that has one.
    const listsOf = (slice: View, side: 0 | 1): readonly [View, View] =>
      resliced.findLast((pair) => sliceNameOf(slice).startsWith(`${sliceNameOf(pair[side])}/`)) ?? [old, now];
    for (const pair of resliced) {
      const reslices = pairs.filter(([, after]) => listsOf(after, 1) === pair);
      this.add(pair[1], compareSlicing(...pair, reslices));
    }
    for (const [before, after] of pairs) {
      const [from, to] = [sliceNameOf(before), sliceNameOf(after)];
      const verdict = compatible(`The slice ${from} is now named ${to}.`);
      if (from !== to) this.add(after, [{ ...verdict, property: 'sliceName', old: from, new: to }]);
      this.compare(before, after, depth);
    }
    for (const slice of added) {
      const lists = listsOf(slice, 1);
      this.add(slice, [addedSlice(releases, lists, slice, () => this.demandsOf(slice, lists, depth))]);
    }
    for (const slice of gone) {
      const removal = removedSlice(releases, listsOf(slice, 0)[1], slice);
      const replacement = added.at(0)?.element.id;
      this.add(slice, [{ ...removal, replacement }], `${now.element.id}:${sliceNameOf(slice)}`);
    }
  }

  /** The differences between a new slice and an entry of the old list. */
  private demandsOf(slice: View, [old, now]: readonly [View, View], depth: number): Difference[] {
    const inner = new Walk(this.releases, this.structure);
    // An extension had to meet its own definition before, too.
    const isExtension = extensionUrlOf(slice) !== undefined;
    const entry = old.blankSlice(sliceNameOf(slice), isExtension ? slice.types : undefined);
    inner.compare(entry, slice, depth);
    if (isExtension || isSlicedByProfile(now) || !slice.element.onlyType?.profiles.length)
      return inner.differences;
    if (!isUnfolded(entry) && !isUnfolded(slice)) inner.compareChildren(entry, slice, depth + 1);
    inner.add(slice, invariantsOfProfile(entry, slice));
    return inner.differences;
  }
}

/** A snapshot's tree knows no types, and so could not unfold where the other release has. */
export function rootView(structure: Structure, { structures }: Releases['old']): View {
  const root = structure.root.element;
  return new View(root.tree.types ? root : root.overlay({ ...root.tree, types: structures }));
}
