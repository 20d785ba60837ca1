// Compares an element's types, with their profiles and targets.
import { entriesOf } from '../../fhir/assigned-values';
import { CORE_STRUCTURES, withoutVersion } from '../../fhir/canonicals';
import type { ElementType } from '../../fhir/facts';
import { listed } from '../../wording/phrases';
import {
  breaking,
  breakingIf,
  compatible,
  undecided,
  withoutRoot,
  type Difference,
} from '../core/difference';
import type { Release, Releases } from '../core/release';
import { changed, extensionsIn, lacking, meaningOf, objectsIn, textsIn } from '../core/values';
import type { View } from './view';

const MOST_NAMED = 4;
const TYPE_MUST_SUPPORT = `${CORE_STRUCTURES}elementdefinition-type-must-support`;
const ANY_RESOURCE = `${CORE_STRUCTURES}Resource`;

/** One thing that an element may hold: a type, a profile of one, or a reference to a target. */
interface Option {
  readonly code: string;
  readonly url: string;
  readonly isTarget: boolean;
}

const urlOfType = (code: string): string => (code.includes(':') ? code : CORE_STRUCTURES + code);
const keyOf = ({ code, url, isTarget }: Option): string => `${code} ${isTarget} ${url}`;

function optionsOf(types: readonly ElementType[], rename: (canonical: string) => string): Option[] {
  const all = types.flatMap(({ code: written, profiles, targets }) => {
    const code = rename(written);
    const isPointer = /^(Reference|canonical|CodeableReference)$/.test(code);
    const plain = isPointer ? [] : [urlOfType(code)];
    const anyTarget = isPointer ? [ANY_RESOURCE] : [];
    return [
      ...(profiles.length > 0 ? profiles : plain).map((url) => ({ code, url: rename(url), isTarget: false })),
      ...(targets.length > 0 ? targets : anyTarget).map((url) => ({
        code,
        url: rename(url),
        isTarget: true,
      })),
    ];
  });
  return [...new Map(all.map((one) => [keyOf(one), one])).values()];
}

/** Whether all that meets the option also meets one of the others. A choice names its type, so no subtype will do. */
function isCovered(option: Option, others: readonly Option[], release: Release, isChoice: boolean): boolean {
  const lineage = [
    option.url,
    ...(release.structures.find(option.url)?.lineage ?? []),
    option.isTarget ? ANY_RESOURCE : urlOfType(option.code),
  ];
  const isResource = lineage.includes(ANY_RESOURCE) && !isChoice;
  const rivals = others.filter(
    ({ code, isTarget }) =>
      isTarget === option.isTarget && (code === option.code || (isResource && !isTarget)),
  );
  // A reference that names no profile of its own takes any.
  const isFree = !option.isTarget && rivals.length === 0 && others.some(({ code }) => code === option.code);
  return isFree || rivals.some(({ url }) => lineage.includes(url));
}

function namesOf(options: readonly Option[], release: Release): string[] {
  const name = ({ code, url }: Option): string =>
    url === CORE_STRUCTURES + code ? code : url === ANY_RESOURCE ? 'Any' : release.nameOf(url);
  const pointers = [...new Set(options.filter(({ isTarget }) => isTarget).map(({ code }) => code))];
  const targetsOf = (code: string): string[] =>
    options.filter((one) => one.isTarget && one.code === code).map(name);
  return [
    ...options.filter(({ isTarget }) => !isTarget).map(name),
    ...pointers.map((code) => `${code}(${listed(targetsOf(code))})`),
  ];
}

function compareOptions(releases: Releases, old: View, now: View): Difference[] {
  const [before, after] = [optionsOf(old.types, releases.renamed), optionsOf(now.types, withoutVersion)];
  const only = (these: Option[], those: Option[]): Option[] =>
    these.filter((one) => !those.some((other) => keyOf(other) === keyOf(one)));
  const [gone, added] = [only(before, after), only(after, before)];
  if (gone.length + added.length === 0 || before.length === 0 || after.length === 0) return [];
  const { isChoice } = now.element;
  const lost = gone.filter((one) => !isCovered(one, after, releases.old, isChoice));
  const isWider = added.some((one) => !isCovered(one, before, releases.now, isChoice));
  if (lost.length === 0 && !isWider) return [];

  const [from, to] = [listed(namesOf(gone, releases.old)), listed(namesOf(added, releases.now))];
  const says =
    lost.length > MOST_NAMED && after.length < lost.length
      ? `It now takes only ${listed(namesOf(after, releases.now))}.`
      : added.length === 0
        ? `It no longer takes ${from}.`
        : gone.length === 0
          ? `It now also takes ${to}.`
          : from === to
            ? `It takes ${listed(added.map(({ url }) => url))} in place of ${listed(gone.map(({ url }) => url))}.`
            : `It takes ${to} in place of ${from}.`;
  const unloaded = lost.find(({ url }) => !releases.old.structures.find(url));
  const verdict =
    lost.length === 0
      ? compatible(says)
      : unloaded && added.length > 0
        ? undecided(says, `no loaded package has ${unloaded.url}`)
        : breaking(says);
  const values = { old: namesOf(before, releases.old), new: namesOf(after, releases.now) };
  return [
    { ...verdict, ...values, property: 'type', signature: meaningOf([gone.map(keyOf), added.map(keyOf)]) },
  ];
}

/** How a reference must be made. */
function compareManners(old: View, now: View): Difference[] {
  return (now.json.type ?? []).flatMap(({ code, aggregation, versioning = 'either' }, at) => {
    const before = old.json.type?.find((type) => type.code === code);
    if (!before) return [];
    const found: Difference[] = [];
    const [from, to] = [textsIn(before.aggregation), textsIn(aggregation)];
    if (meaningOf(from) !== meaningOf(to)) {
      const isAllowed = (mode: string): boolean =>
        to.includes(mode) || (mode === 'bundled' && to.includes('referenced'));
      const isNarrower =
        to.length > 0 && !(from.length > 0 ? from : ['contained', 'referenced']).every(isAllowed);
      const [was, is] = [from, to].map((modes) => (modes.length > 0 ? modes : undefined));
      const verdict = breakingIf(isNarrower, changed('aggregation', was, is));
      found.push({
        ...verdict,
        property: 'aggregation',
        old: was,
        new: is,
        path: ['type', at, 'aggregation'],
      });
    }
    const was = before.versioning ?? 'either';
    if (was !== versioning) {
      const verdict = breakingIf(versioning !== 'either', changed('versioning', was, versioning));
      found.push({
        ...verdict,
        property: 'versioning',
        old: was,
        new: versioning,
        path: ['type', at, 'versioning'],
      });
    }
    return found;
  });
}

/** The id of the element whose content it repeats, without the root. */
function referenceOf({ element }: View): string | undefined {
  const id = element.facts.contentReference?.split('#').at(-1);
  return id && withoutRoot(id);
}

function compareReferences(old: View, now: View): Difference[] {
  const [from, to] = [old, now].map(referenceOf);
  // A content reference that is spelt out is compared by its children.
  const isSpeltOut = [old, now].some(
    (view) => !referenceOf(view) && view.types.every(({ code }) => /^(Backbone)?Element$/.test(code)),
  );
  if (from === to || isSpeltOut) return [];
  const contentOf = (view: View): string =>
    referenceOf(view) ? `the content of ${referenceOf(view)}` : listed(view.types.map(({ code }) => code));
  const says = `It takes ${contentOf(now)} in place of ${contentOf(old)}.`;
  const verdict = from && to ? undecided(says, 'two different elements are not compared') : breaking(says);
  return [{ ...verdict, property: 'contentReference', old: from, new: to }];
}

const isSupported = (holder: unknown): boolean =>
  extensionsIn(holder, TYPE_MUST_SUPPORT).some(({ valueBoolean }) => valueBoolean === true);

/** The types, profiles and targets that are marked as must-support. */
function supportedTypes({ json }: View, rename: (canonical: string) => string): string[] {
  return objectsIn(json.type).flatMap((type) => [
    ...(isSupported(type) ? [String(type.code)] : []),
    ...['profile', 'targetProfile'].flatMap((key) =>
      textsIn(type[key])
        .filter((_, at) => isSupported(entriesOf(type[`_${key}`])[at]))
        .map(rename),
    ),
  ]);
}

function compareSupport(releases: Releases, old: View, now: View): Difference[] {
  const [from, to] = [supportedTypes(old, releases.renamed), supportedTypes(now, withoutVersion)];
  const sentence = (types: string[], release: Release, when: string): string[] => {
    const names = types.map((one) => (one.includes(':') ? release.nameOf(one) : one));
    return names.length > 0 ? [`It is ${when} must-support as ${listed(names, 'and')}.`] : [];
  };
  const says = [
    ...sentence(lacking(to, from), releases.now, 'now'),
    ...sentence(lacking(from, to), releases.old, 'no longer'),
  ].join(' ');
  const values = { property: 'typeMustSupport', old: from, new: to, signature: says, path: ['type'] };
  return says === '' ? [] : [{ ...compatible(says), ...values }];
}

export function compareTypes(releases: Releases, old: View, now: View): Difference[] {
  // R4 gives a resource's id the type string, which later Publishers correct.
  if (now.json.base?.path === 'Resource.id') return [];
  return [
    ...compareOptions(releases, old, now),
    ...compareReferences(old, now),
    ...compareManners(old, now),
    ...compareSupport(releases, old, now),
  ];
}
