// Compares two releases of a value set by their codes.
import type { JsonPath } from '../../fhir/json-path';
import { keyOf, type SystemCoding } from '../../terminology/code';
import { Membership } from '../../terminology/membership';
import type { Component, ValueSet } from '../../terminology/value-set';
import { counted } from '../../wording/counts';
import { listed } from '../../wording/phrases';
import { breaking, compatible, editorial, undecided } from '../core/difference';
import type { Difference, Site } from '../core/difference';
import { changed, wordsOf } from '../core/values';
import { certainIn, codeName, dropsInactive, ruleOf, surplusOf, type Surplus } from './code-sets';

export const NOT_EXPANDED = 'the value set cannot be expanded from the loaded packages';

type Side = 'include' | 'exclude';

const componentsOf = (valueSet: ValueSet, side: Side): readonly Component[] =>
  side === 'include' ? valueSet.includes : valueSet.excludes;

function pathOfCode(valueSet: ValueSet, side: Side, code: SystemCoding): JsonPath | undefined {
  const components = componentsOf(valueSet, side);
  const at = components.findIndex((one) => new Membership(code).inComponent(one, valueSet) !== false);
  if (at < 0) return undefined;
  const concept = components[at].json.concept?.findIndex((one) => one.code === code.code) ?? -1;
  return ['compose', side, at, ...(concept < 0 ? [] : ['concept', concept])];
}

function pathOfNewRule(old: ValueSet, now: ValueSet, side: Side): JsonPath | undefined {
  const known = new Set(componentsOf(old, side).map(ruleOf));
  const at = componentsOf(now, side).findIndex((one) => !known.has(ruleOf(one)));
  return at < 0 ? undefined : ['compose', side, at];
}

function sourcesOf({ includes, excludes }: ValueSet): Site[] {
  return [...includes, ...excludes].flatMap(({ json: { system }, imports }) => [
    ...imports.map(({ url }) => ({ resourceType: 'ValueSet', url })),
    ...(system === undefined ? [] : [{ resourceType: 'CodeSystem', url: system }]),
  ]);
}

const keysIn = ({ codes, parts, doubts }: Surplus): string[] => [...codes.map(keyOf), ...parts, ...doubts];

function countOf({ codes, parts }: Surplus): string {
  return codes.length > 3 && parts.length === 0 ? `${counted(codes.length, 'code')}: ` : '';
}

function displayDifferences(old: ValueSet, now: ValueSet): Difference[] {
  const displays = new Map(
    old.includes.flatMap(({ json: { system = '', concept = [] } }) =>
      concept.map(({ code, display }) => [keyOf({ system, code }), display]),
    ),
  );
  return now.includes.flatMap(({ json: { system = '', concept = [] } }, include) =>
    concept.flatMap(({ code, display }, at): Difference[] => {
      const was = displays.get(keyOf({ system, code }));
      if (!displays.has(keyOf({ system, code })) || wordsOf(was) === wordsOf(display)) return [];
      // With no display, the code system's own is meant.
      if ((was ?? display) === now.includes[include].system?.get(code)?.display && !(was && display))
        return [];
      const path = ['compose', 'include', include, 'concept', at];
      const verdict = editorial(changed('display', was, display));
      return [
        {
          ...verdict,
          element: codeName({ system, code }),
          property: 'display',
          old: was,
          new: display,
          path,
        },
      ];
    }),
  );
}

export function compareValueSets(old: ValueSet, now: ValueSet): Difference[] {
  const [lost, gained] = [surplusOf(old, now), surplusOf(now, old)];
  const sources = sourcesOf(now);
  const found: Difference[] = [];
  const pathOf = ({ codes: [code] }: Surplus, side: Side): JsonPath | undefined =>
    (code && pathOfCode(now, side, code)) ??
    pathOfNewRule(old, now, side) ??
    pathOfNewRule(old, now, side === 'include' ? 'exclude' : 'include') ??
    (dropsInactive(old, now) ? ['compose', 'inactive'] : undefined);

  const certain = { ...lost, doubts: [] };
  if (keysIn(certain).length > 0) {
    const codes = keysIn(certain);
    const verdict = breaking(`It no longer holds ${countOf(lost)}${certainIn(lost)}.`);
    const path = pathOf(lost, 'exclude');
    found.push({ ...verdict, property: 'codes', signature: 'lost', old: codes, codes, sources, path });
  }
  if (lost.doubts.length > 0) {
    const codes = [...lost.doubts];
    const verdict = undecided(`It may no longer hold ${listed(codes, 'and')}.`, NOT_EXPANDED);
    const path = pathOf({ ...lost, codes: [] }, 'exclude');
    found.push({ ...verdict, property: 'codes', signature: 'lost', old: codes, codes, sources, path });
  }
  if (keysIn(gained).length > 0) {
    const codes = keysIn(gained);
    const all = certainIn({ ...gained, parts: [...gained.parts, ...gained.doubts] });
    const verdict = compatible(`It now holds ${countOf(gained)}${all}.`);
    const path = pathOf(gained, 'include');
    found.push({ ...verdict, property: 'codes', signature: 'gained', new: codes, codes, sources, path });
  }
  return [...found, ...displayDifferences(old, now)];
}
