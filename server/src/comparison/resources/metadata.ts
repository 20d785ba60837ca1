// The properties that all definitions have.
import { lastPart, withoutVersion } from '../../fhir/canonicals';
import type { Json, JsonObject } from '../../fhir/resources';
import { compatible } from '../core/difference';
import { choiceIn, meaningOf, objectsIn } from '../core/values';
import { compareByTable, harmless, ignored, judged, set, wording, type Rule, type Table } from './rules';

/** Versions, dates and what the Publisher fills in. */
const NO_CHANGE =
  `resourceType meta text url version versionAlgorithmString versionAlgorithmCoding date language publisher
  contact jurisdiction useContext identifier fhirVersion approvalDate lastReviewDate effectivePeriod`.split(
    /\s+/,
  );
const FROM_PUBLISHER =
  /^(structuredefinition-(fmm|fmm-support|wg|normative-version|category|security-category)|web-source|package-source|resource-.*Date|.*-lastReviewDate)$/;
const DEPRECATED = /^(deprecated|withdrawn)$/;

/** The Publisher gives the guide's text to a definition that has none. */
const filledIn: Rule = (property) => {
  const { releases, old, now } = property;
  const isFilled = (old === undefined ? releases.now : now === undefined ? releases.old : undefined)
    ?.isPublished;
  return isFilled && releases.old.isPublished !== releases.now.isPublished ? [] : wording(property);
};

/** The values of an object's extensions, by the last part of their URLs. */
function extensionsByName(value: Json | undefined): JsonObject {
  const named = new Map<string, Json[]>();
  for (const one of objectsIn(value)) {
    const name = lastPart(withoutVersion(String(one.url)));
    named.set(name, [...(named.get(name) ?? []), choiceIn(one, 'value')[1] ?? one.extension ?? null]);
  }
  return Object.fromEntries([...named].map(([name, all]) => [name, all.length > 1 ? all : all[0]]));
}

/** Compares extensions as if they were properties. */
export function extensions(table: Table = {}): Rule {
  const other: Rule = (property) =>
    FROM_PUBLISHER.test(property.name) ? [] : harmless({ ...property, name: `extension ${property.name}` });
  return ({ releases, old, now, element, path }) =>
    compareByTable(
      releases,
      { '*': other, ...table },
      extensionsByName(old),
      extensionsByName(now),
      element,
    ).map((difference) => {
      const name = String(difference.path?.[0]);
      const named = (all: Json | undefined): JsonObject[] =>
        objectsIn(all).filter(({ url }) => lastPart(String(url)) === name);
      const known = new Set(named(old).map(meaningOf));
      const at = objectsIn(now).indexOf(named(now).find((one) => !known.has(meaningOf(one)))!);
      return { ...difference, path: at < 0 ? path.slice(0, -1) : [...path, at] };
    });
}

export const METADATA: Table = {
  ...Object.fromEntries(NO_CHANGE.map((name) => [name, ignored])),
  copyright: filledIn,
  // The guide's own status passes to each definition that states none.
  status: judged(({ releases, old, now }) =>
    !old ||
    !now ||
    (old === releases.old.store.publication.status && now === releases.now.store.publication.status)
      ? undefined
      : compatible(`The status changes from ${String(old)} to ${String(now)}.`),
  ),
  experimental: judged(({ old, now }) =>
    !old === !now ? undefined : compatible(`It is ${now ? 'now' : 'no longer'} experimental.`),
  ),
  extension: extensions({
    'structuredefinition-imposeProfile': set({ isDemand: true }),
    'structuredefinition-standards-status': judged(({ old, now }) => {
      const [was, is] = [old, now].map((status) => DEPRECATED.test(String(status)));
      return was === is
        ? undefined
        : compatible(is ? `It is now ${String(now)}.` : `It is no longer ${String(old)}.`);
    }),
  }),
};
