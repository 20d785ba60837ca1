// Compares a resource's JSON by a table that says what each property means to an implementer.
import { entriesOf } from '../../fhir/assigned-values';
import { lastPart } from '../../fhir/canonicals';
import type { JsonPath } from '../../fhir/json-path';
import type { Json, JsonObject } from '../../fhir/resources';
import { listed } from '../../wording/phrases';
import { breaking, breakingIf, compatible, editorial, undecided } from '../core/difference';
import type { Difference, Verdict } from '../core/difference';
import { relationOf } from '../core/expressions';
import { compareLimits } from '../core/limits';
import type { Releases } from '../core/release';
import { changed, choiceIn, lacking, meaningOf, objectsIn, reworded, shown, wordsOf } from '../core/values';

/** One property in both releases. */
export interface Property {
  readonly releases: Releases;
  readonly name: string;
  readonly old: Json | undefined;
  readonly now: Json | undefined;
  readonly holders: readonly [old: JsonObject, now: JsonObject];
  /** The part that holds it, such as `parameter subject`. */
  readonly element?: string;
  readonly path: JsonPath;
}

/** It is asked only where the two values differ. */
export type Rule = (property: Property) => Difference[];
/** `*` is the rule of all other properties. */
export type Table = Readonly<Record<string, Rule>>;

const PROSE =
  /^(title|name|description|purpose|comment|documentation|usage|display|text|short|subtitle|label|prefix|copyrightLabel)$/;

export function judged(judge: (property: Property) => Verdict | undefined): Rule {
  return (property) => {
    const { name, old, now, element, path } = property;
    const verdict = judge(property);
    return verdict ? [{ ...verdict, element, property: name, old, new: now, path }] : [];
  };
}

const said = ({ name, old, now }: Property): string =>
  [old, now].some((value) => objectsIn(value).length > 0 && shown(value).includes('{'))
    ? `The content of ${name} is ${old === undefined ? 'added' : now === undefined ? 'removed' : 'changed'}.`
    : changed(name, old, now);

export const ignored: Rule = () => [];
export const wording = judged(({ name, old, now }) =>
  wordsOf(old) === wordsOf(now) ? undefined : editorial(reworded(name, old, now)),
);
/** No instance is held to it. */
export const harmless: Rule = (property) =>
  (PROSE.test(property.name) ? wording : judged((one) => compatible(said(one))))(property);
/** Others rely on its value. */
export const exact = judged((property) => breakingIf(property.old !== undefined, said(property)));
/** Any new value may rule something out. */
export const restricting = judged((property) => breakingIf(property.now !== undefined, said(property)));
export const opaque = (reason: string): Rule => judged((property) => undecided(said(property), reason));

export const flag = (breaksWhen: boolean, byDefault = false): Rule =>
  judged(({ name, old = byDefault, now = byDefault }) =>
    old === now ? undefined : breakingIf(now === breaksWhen, changed(name, old, now)),
  );

export const limit = (side: 'lower' | 'upper'): Rule =>
  judged(({ name, old, now }) => {
    const [from, to] = [old, now].map((value) => (value === '*' ? undefined : value));
    const verdict = compareLimits(name, side, from, to);
    return verdict && { ...verdict, says: changed(name, old, now) };
  });

export const selecting = judged((property) => {
  const relation = relationOf(property.old?.toString(), property.now?.toString());
  if (relation === 'same') return undefined;
  if (relation === 'wider' || property.old === undefined) return compatible(said(property));
  return relation === 'narrower'
    ? breaking(said(property))
    : undecided(said(property), 'the two may select other values');
});

interface SetOptions {
  /** Each entry is a demand, so that one more is what breaks. */
  readonly isDemand?: boolean;
  /** With no entry, all is allowed. */
  readonly isOpenIfEmpty?: boolean;
  /** Nothing relies on its entries. */
  readonly isHarmless?: boolean;
  readonly keyIn?: (entry: Json) => Json;
}

function nameOfEntry(entry: Json): string {
  return typeof entry !== 'string' ? shown(entry) : /^https?:\/\/\S+$/.test(entry) ? lastPart(entry) : entry;
}

export function set({
  isDemand = false,
  isOpenIfEmpty,
  isHarmless,
  keyIn = (entry) => entry,
}: SetOptions = {}): Rule {
  return ({ releases, name, old, now, element, path }) => {
    const [before, after] = [old, now].map((value) =>
      entriesOf(value).flatMap((entry) => (entry === null ? [] : [keyIn(entry)])),
    );
    const keyOf = (entry: Json): string =>
      typeof entry === 'string' ? releases.renamed(entry) : meaningOf(entry);
    const [gone, added] = [lacking(before, after, keyOf), lacking(after, before, keyOf)];
    const told = (entries: Json[], verb: string, isBreaking: boolean, at: JsonPath): Difference[] => {
      const says = `${verb} ${name}: ${listed(entries.map(nameOfEntry), 'and')}.`;
      const values = { old: old && before, new: now && after };
      return entries.length > 0
        ? [{ ...breakingIf(isBreaking && !isHarmless, says), element, property: name, ...values, path: at }]
        : [];
    };
    const at = added.length > 0 && Array.isArray(now) ? [...path, after.indexOf(added[0])] : path;
    return [
      ...told(gone, 'Removed from', !isDemand && !(isOpenIfEmpty && after.length === 0), at),
      ...told(added, 'Added to', isDemand || (!!isOpenIfEmpty && before.length === 0), at),
    ];
  };
}

export interface ListOptions {
  /** Such as `parameter subject`. Entries of one name are the same entry. */
  readonly nameOf: (entry: JsonObject) => string;
  readonly table: () => Table;
  /** Whether a new entry is something that others must now give. */
  readonly isRequired?: (entry: JsonObject) => boolean;

  /** The name of an only entry is left out of its parts' names. */
  readonly isSilent?: boolean;
}

export function list({ nameOf, table, isRequired, isSilent }: ListOptions): Rule {
  return ({ releases, name: property, old, now, element: above, path }) => {
    const [before, after] = [old, now].map((value) => {
      const named = new Map<string, JsonObject>();
      for (const entry of objectsIn(value)) if (!named.has(nameOf(entry))) named.set(nameOf(entry), entry);
      return named;
    });
    const elementOf = (name: string): string => (above ? `${above} > ${name}` : name);
    const indexes = new Map(objectsIn(now).map((entry, at) => [entry, at]));
    const gone = [...before].filter(([name]) => !after.has(name));
    return [
      ...gone.map(([name, entry]) => {
        const verdict = breaking('It is removed.');
        return { ...verdict, element: elementOf(name), property, old: entry, path: path.slice(0, -1) };
      }),
      ...[...after].flatMap(([name, entry]): Difference[] => {
        const [was, at] = [before.get(name), [...path, indexes.get(entry)!]];
        if (was)
          return compareByTable(
            releases,
            table(),
            was,
            entry,
            isSilent && after.size === 1 ? above : elementOf(name),
            at,
          );
        const verdict = isRequired?.(entry)
          ? breaking('It is added, and is required.')
          : compatible('It is added.');
        return [{ ...verdict, element: elementOf(name), property, new: entry, path: at }];
      }),
    ];
  };
}

export const nested =
  (table: Table): Rule =>
  ({ releases, old, now, element, path }) =>
    compareByTable(releases, table, objectsIn(old)[0] ?? {}, objectsIn(now)[0] ?? {}, element, path);

export const valueIn = (entry: Json): Json => choiceIn(objectsIn(entry)[0], 'value')[1] ?? entry;

export function compareByTable(
  releases: Releases,
  table: Table,
  old: JsonObject,
  now: JsonObject,
  element?: string,
  above: JsonPath = [],
): Difference[] {
  return [...new Set([...Object.keys(now), ...Object.keys(old)])].flatMap((name) => {
    const byDefault = name.startsWith('_') || name === 'id' ? ignored : (table['*'] ?? harmless);
    const rule = Object.hasOwn(table, name) ? table[name] : byDefault;
    if (rule === ignored || meaningOf(old[name]) === meaningOf(now[name])) return [];
    return rule({
      releases,
      name,
      old: old[name],
      now: now[name],
      holders: [old, now],
      element,
      path: [...above, name],
    });
  });
}
