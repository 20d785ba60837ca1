// Compares the extensions on an element's definition, and its additional bindings.
import { lastPart, withoutVersion } from '../../fhir/canonicals';
import type { Binding } from '../../fhir/facts';
import type { BindingJson, ElementJson, Json, JsonObject } from '../../fhir/resources';
import { listed } from '../../wording/phrases';
import { breakingIf, compatible, editorial, undecided } from '../core/difference';
import type { Difference, Verdict } from '../core/difference';
import { compareLimits } from '../core/limits';
import type { Releases } from '../core/release';
import { changed, choiceIn, lacking, meaningOf, objectsIn, shown } from '../core/values';
import { compareBindings } from '../terminology/bindings';

/** The Publisher writes these, or drops them, as it makes a snapshot. */
const FROM_PUBLISHER =
  /standards-status|normative-version|-fmm|-wg$|fhir-type|explicit-type-name|display-hint|snapshot-|implied-type-slice|json-type|xml-type|rdf-type/;
const TOLD_WITH_TYPES = 'elementdefinition-type-must-support';
const WORDING = /^(translation|elementdefinition-question|designNote|rendering-\w+|.*-translatable)$/;

const nameOf = ({ url }: JsonObject): string => lastPart(String(url));

const partsOf = (extension: JsonObject, url: string): Json[] =>
  objectsIn(extension.extension).flatMap((part) =>
    part.url === url ? [choiceIn(part, 'value')[1] ?? null] : [],
  );

function judge(name: string, old: Json | undefined, now: Json | undefined): Verdict | undefined {
  if (WORDING.test(name)) return editorial(`The extension ${name} changes.`);
  if (name === 'minLength') return compareLimits('minimum length', 'lower', old, now);
  if (name === 'maxSize' || name === 'maxDecimalPlaces') return compareLimits(name, 'upper', old, now);
  const says = changed(`extension ${name}`, old, now);
  if (name === 'mimeType' && now)
    return breakingIf(!old || lacking([old].flat(), [now].flat()).length > 0, says);
  if (name !== 'regex' || now === undefined) return compatible(says);
  return old ? undecided(says, 'regular expressions are not compared') : breakingIf(true, says);
}

function extensionsOf({ extension, type = [] }: ElementJson): JsonObject[] {
  const all = [...objectsIn(extension), ...type.flatMap((one) => objectsIn(one.extension))];
  return all.filter(
    (one) => !FROM_PUBLISHER.test(withoutVersion(String(one.url))) && nameOf(one) !== TOLD_WITH_TYPES,
  );
}

/** One for each code and actor, however the extensions group them. */
function obligationsIn(extensions: readonly JsonObject[]): string[] {
  const all = extensions.flatMap((one) => {
    const actors = partsOf(one, 'actor').map((actor) => ` for ${lastPart(String(actor))}`);
    return partsOf(one, 'code').flatMap((code) =>
      (actors.length > 0 ? actors : ['']).map((of) => `${code}${of}`),
    );
  });
  return [...new Set(all)];
}

function compareObligations(old: string[], now: string[]): Difference[] {
  const [gone, added] = [lacking(old, now), lacking(now, old)];
  const sentences = [
    ...(added.length > 0 ? [`New obligations: ${listed(added, 'and')}.`] : []),
    ...(gone.length > 0 ? [`Removed obligations: ${listed(gone, 'and')}.`] : []),
  ];
  if (sentences.length === 0) return [];
  const says = sentences.join(' ');
  return [
    { ...compatible(says), property: 'obligation', old, new: now, signature: says, path: ['extension'] },
  ];
}

export function compareExtensions(old: ElementJson, now: ElementJson): Difference[] {
  const [before, after] = [extensionsOf(old), extensionsOf(now)];
  return [...new Set([...before, ...after].map(nameOf))].flatMap((name): Difference[] => {
    const named = [before, after].map((all) => all.filter((one) => nameOf(one) === name));
    if (name === 'obligation') return compareObligations(obligationsIn(named[0]), obligationsIn(named[1]));
    const [was, is] = named.map((all) => {
      const values = all.map((one) => choiceIn(one, 'value')[1] ?? one.extension ?? null);
      const distinct = [...new Map(values.map((value) => [meaningOf(value), value])).values()];
      return distinct.length > 1 ? distinct : distinct[0];
    });
    const verdict = meaningOf(was) === meaningOf(is) ? undefined : judge(name, was, is);
    return verdict ? [{ ...verdict, property: name, old: was, new: is, path: ['extension'] }] : [];
  });
}

interface Additional {
  readonly purpose: string;
  readonly valueSet: string;
}

/** R4 states them as extensions. */
export function additionalOf(binding: BindingJson | undefined): Additional[] {
  const all = objectsIn(binding?.extension).flatMap((one): { purpose?: Json; valueSet?: Json }[] => {
    const name = nameOf(one);
    const valueSet = choiceIn(one, 'value')[1];
    if (name === 'elementdefinition-maxValueSet') return [{ purpose: 'maximum', valueSet }];
    if (name === 'elementdefinition-minValueSet') return [{ purpose: 'minimum', valueSet }];
    if (!/^additional-binding$|binding\.additional$/.test(name)) return [];
    return [{ purpose: partsOf(one, 'purpose')[0], valueSet: partsOf(one, 'valueSet')[0] }];
  });
  return [...all, ...(binding?.additional ?? [])].flatMap(({ purpose, valueSet }) =>
    typeof purpose === 'string' && typeof valueSet === 'string' ? [{ purpose, valueSet }] : [],
  );
}

function asBinding({ purpose, valueSet }: Additional): Binding {
  const strength = /^(maximum|required)$/.test(purpose) ? 'required' : purpose;
  return { valueSet, strength: /^(required|extensible)$/.test(strength) ? strength : 'example' };
}

export function compareAdditional(releases: Releases, old?: BindingJson, now?: BindingJson): Difference[] {
  const before = additionalOf(old);
  const keyOf = ({ purpose, valueSet }: Additional): string => `${purpose} ${releases.renamed(valueSet)}`;
  const [gone, added] = [
    lacking(before, additionalOf(now), keyOf),
    lacking(additionalOf(now), before, keyOf),
  ];
  const told = (verdict: Verdict, was?: Additional, is?: Additional): Difference => ({
    ...verdict,
    ...{
      property: 'additionalBinding',
      old: was && { ...was },
      new: is && { ...is },
      signature: verdict.says,
    },
    path: ['binding', now?.additional ? 'additional' : 'extension'],
  });
  const found = added.map((is) => {
    const at = gone.findIndex(({ purpose }) => purpose === is.purpose);
    const [was] = at < 0 ? [] : gone.splice(at, 1);
    const { impact, doubt, says } = compareBindings(releases, was && asBinding(was), asBinding(is))!;
    const name = releases.now.nameOf(is.valueSet);
    const start = was
      ? `The additional binding for the purpose ${shown(is.purpose)} changes from ${releases.old.nameOf(was.valueSet)} to ${name}.`
      : `An additional binding to ${name} is added, for the purpose ${shown(is.purpose)}.`;
    return told({ impact, doubt, says: says.replace(/^.*?\.(?= |$)/, () => start) }, was, is);
  });
  const removed = (was: Additional): Difference =>
    told(compatible(`The additional binding to ${releases.old.nameOf(was.valueSet)} is removed.`), was);
  return [...found, ...gone.map(removed)];
}
