// What the Publisher copies from the guide to each of its resources.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import {
  guideLanguage,
  imposesLanguage,
  isApplied,
  isCopied,
  PARAMETER_BY_ELEMENT,
} from '../../fhir/guide-parameters';
import type { Publication } from '../../fhir/resource-store';
import type { Json, JsonObject } from '../../fhir/resources';

const [WORK_GROUP, MATURITY, STATUS, DERIVED_FROM] = [
  'wg',
  'fmm',
  'standards-status',
  'conformance-derivedFrom',
].map((name) => `${CORE_STRUCTURES}structuredefinition-${name}`);

export interface Filling {
  /** The ImplementationGuide resource. */
  readonly guide: JsonObject;
  readonly publication: Publication;
  /** The names of the elements of the resource's type, in their order. */
  readonly elements: readonly string[];
  readonly isExample: boolean;
}

function extensionOf({ extension }: JsonObject, url: string): JsonObject | undefined {
  return entriesOf(extension)
    .filter(isObject)
    .find((one) => one.url === url);
}

function statusExtensions(json: JsonObject, guide: JsonObject): JsonObject[] {
  const [maturity, status] = [extensionOf(guide, MATURITY), extensionOf(guide, STATUS)];
  if (!maturity && !status) return [];
  const derived = { extension: [{ url: DERIVED_FROM, valueCanonical: guide.url }] };
  const valueCode = json.experimental ? 'informative' : status?.valueCode;
  const valueInteger = json.experimental ? undefined : maturity?.valueInteger;
  return [
    ...(valueInteger === undefined ? [] : [{ url: MATURITY, valueInteger, _valueInteger: derived }]),
    ...(valueCode ? [{ url: STATUS, valueCode, _valueCode: derived }] : []),
  ].filter(({ url }) => !extensionOf(json, url));
}

function extensionsOf(json: JsonObject, { guide, publication }: Filling): Json[] {
  const workGroup = isCopied(publication, 'wg') ? extensionOf(guide, WORK_GROUP) : undefined;
  const own = extensionOf(json, WORK_GROUP);
  const replacement = workGroup && isApplied(publication, 'wg') ? workGroup : undefined;
  return [
    ...entriesOf(json.extension).map((one) => (one === own ? (replacement ?? one) : one)),
    ...(workGroup && !own ? [workGroup] : []),
    ...statusExtensions(json, guide),
  ];
}

function filledDefinition(json: JsonObject, filling: Filling): Record<string, Json | undefined> {
  const { guide, publication } = filling;
  const filled: Record<string, Json | undefined> = {};
  for (const [element, parameter] of PARAMETER_BY_ELEMENT) {
    // A definition keeps its own copyright.
    const replaces = element !== 'copyright' && isApplied(publication, parameter);
    if (replaces || (json[element] === undefined && isCopied(publication, parameter)))
      filled[element] = guide[element];
  }
  const extension = filling.isExample ? [] : extensionsOf(json, filling);
  return {
    ...filled,
    url: json.url ?? `${publication.canonical}/${String(json.resourceType)}/${String(json.id)}`,
    status: json.status ?? 'draft',
    // The Publisher takes the time of the build, which would give other bytes at each run.
    date: json.date ?? guide.date,
    fhirVersion: json.resourceType === 'StructureDefinition' ? entriesOf(guide.fhirVersion)[0] : undefined,
    extension: extension.length > 0 ? extension : undefined,
  };
}

/** Each new member goes before the first one that follows it in the type's definition. */
export function withMembers(
  json: JsonObject,
  members: Readonly<Record<string, Json | undefined>>,
  elements: readonly string[],
): JsonObject {
  const entries = Object.entries(json);
  for (const [rank, name] of elements.entries()) {
    if (!Object.hasOwn(members, name) || members[name] === undefined) continue;
    const own = entries.findIndex(([key]) => key === name);
    const next = entries.findIndex(([key]) => elements.indexOf(key) > rank);
    if (own >= 0) entries[own] = [name, members[name]];
    else entries.splice(next < 0 ? entries.length : next, 0, [name, members[name]]);
  }
  return Object.fromEntries(entries);
}

export function filledIn(json: JsonObject, filling: Filling): JsonObject {
  const { publication, elements } = filling;
  const isDefinition = ['status', 'publisher', 'contact'].every((name) => elements.includes(name));
  const language = imposesLanguage(publication) ? guideLanguage(publication) : undefined;
  return withMembers(json, { language, ...(isDefinition && filledDefinition(json, filling)) }, elements);
}
