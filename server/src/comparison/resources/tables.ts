// What each property of a definition means to an implementer. Elements and codes are compared elsewhere.
import { CORE_STRUCTURES, lastPart } from '../../fhir/canonicals';
import type { Binding } from '../../fhir/facts';
import type { Json, JsonObject } from '../../fhir/resources';
import { breakingIf } from '../core/difference';
import { changed, choiceIn, extensionsIn, objectsIn } from '../core/values';
import { compareBindings } from '../terminology/bindings';
import { extensions, METADATA } from './metadata';
import { QUESTIONNAIRE } from './questionnaires';
import { exact, flag, harmless, ignored, judged, limit, list, nested, opaque, restricting } from './rules';
import { selecting, set, wording, type Rule, type Table } from './rules';

const EXPECTATION = 'http://hl7.org/fhir/StructureDefinition/capabilitystatement-expectation';

const ALLOWED = set();
const ALLOWED_OR_ANY = set({ isOpenIfEmpty: true });

const byCode = (noun: string, table: Table = {}): Rule =>
  list({ nameOf: ({ code }) => `${noun} ${String(code)}`, table: () => table });

const binding: Rule = ({ releases, old, now, element, path }) => {
  const [before, after] = [old, now].map((value) => objectsIn(value)[0] as Binding | undefined);
  const found = compareBindings(releases, before, after);
  return found ? [{ ...found, element, path }] : [];
};

const PARAMETERS: Rule = list({
  nameOf: ({ name, use }) => `${use === 'out' ? 'output' : 'input'} ${String(name)}`,
  isRequired: ({ min }) => Number(min) > 0,
  table: () => ({
    min: limit('lower'),
    max: limit('upper'),
    type: judged(({ old, now }) =>
      breakingIf(!/^(Any|Resource|Element)$/.test(String(now)), changed('type', old, now)),
    ),
    searchType: exact,
    targetProfile: ALLOWED_OR_ANY,
    allowedType: ALLOWED_OR_ANY,
    scope: ALLOWED_OR_ANY,
    binding,
    part: PARAMETERS,
    extension: extensions({ 'operationdefinition-allowed-type': ALLOWED_OR_ANY }),
  }),
});

const isShall = (entry: JsonObject): boolean =>
  extensionsIn(entry, EXPECTATION).some((one) => choiceIn(one, 'value')[1] === 'SHALL');

/** A system that met the statement may not meet a new SHALL, and a client may rely on an old one. */
const EXPECTATIONS = extensions({
  'capabilitystatement-expectation': judged(({ old, now }) =>
    breakingIf(now === 'SHALL', changed('expectation', old, now)),
  ),
  'capabilitystatement-search-parameter-combination': (property) =>
    set({ keyIn: combinationIn })({
      ...property,
      name: 'combination',
      old: asList(property.old),
      now: asList(property.now),
    }),
});

/** One extension's parts would pass for a list of extensions. */
function asList(value: Json | undefined): Json | undefined {
  return objectsIn(value).length > 0 ? [value!] : value;
}

function combinationIn(parts: Json): string {
  const named = objectsIn(parts).filter(({ url }) => url === 'required' || url === 'optional');
  return named
    .map((part) => String(choiceIn(part, 'value')[1]))
    .sort()
    .join('+');
}

function capabilities(nameOf: (entry: JsonObject) => string, table: Table = {}, isSilent = false): Rule {
  return list({
    nameOf,
    isRequired: isShall,
    isSilent,
    table: () => ({ extension: EXPECTATIONS, ...table }),
  });
}

const INTERACTIONS: Table = {
  interaction: capabilities(({ code }) => `interaction ${String(code)}`),
  searchParam: capabilities(({ name }) => `search parameter ${String(name)}`, {
    definition: exact,
    type: exact,
  }),
  operation: capabilities(({ name }) => `operation $${String(name).replace(/^\$/, '')}`, {
    definition: exact,
  }),
};

/** Each level offers all that the one before it does. */
const level = (...levels: string[]): Rule =>
  judged(({ name, old, now }) =>
    breakingIf(levels.indexOf(String(now)) < levels.indexOf(String(old)), changed(name, old, now)),
  );

const RESOURCE: Table = {
  ...INTERACTIONS,
  profile: (property) =>
    (property.now === CORE_STRUCTURES + String(property.holders[1].type) ? harmless : restricting)(property),
  supportedProfile: ALLOWED,
  versioning: level('no-version', 'versioned', 'versioned-update'),
  conditionalRead: level('not-supported', 'modified-since', 'not-match', 'full-support'),
  conditionalDelete: level('not-supported', 'single', 'multiple'),
  ...Object.fromEntries(
    ['readHistory', 'updateCreate', 'conditionalCreate', 'conditionalUpdate', 'conditionalPatch'].map(
      (name) => [name, flag(false)],
    ),
  ),
  referencePolicy: ALLOWED,
  searchInclude: ALLOWED,
  searchRevInclude: ALLOWED,
};

const TABLES: Readonly<Record<string, Table | undefined>> = {
  StructureDefinition: {
    ...METADATA,
    ...Object.fromEntries(
      ['differential', 'snapshot', 'mapping', 'context', 'baseDefinition', 'contained'].map((name) => [
        name,
        ignored,
      ]),
    ),
    // A profile's type is told with its parent, and a logical model's with its URL.
    type: ignored,
    kind: ignored,
    keyword: wording,
    abstract: flag(true),
    contextInvariant: set({ isDemand: true }),
  },
  ValueSet: { ...METADATA, compose: ignored, expansion: ignored, contained: ignored },
  CodeSystem: {
    ...METADATA,
    concept: ignored,
    count: ignored,
    caseSensitive: flag(true),
    versionNeeded: flag(true),
    compositional: flag(false),
    supplements: exact,
    content: judged(({ old, now }) => breakingIf(now === 'complete', changed('content', old, now))),
    property: byCode('property', { type: exact }),
    filter: byCode('filter', { operator: ALLOWED, value: wording }),
  },
  SearchParameter: {
    ...METADATA,
    code: exact,
    type: exact,
    base: ALLOWED,
    expression: selecting,
    // These only repeat the expression.
    xpath: ignored,
    xpathUsage: ignored,
    target: ALLOWED_OR_ANY,
    comparator: ALLOWED,
    modifier: ALLOWED,
    chain: ALLOWED,
    multipleOr: flag(false, true),
    multipleAnd: flag(false, true),
    component: opaque('a search may now match other resources'),
  },
  OperationDefinition: {
    ...METADATA,
    code: exact,
    kind: exact,
    resource: ALLOWED,
    system: flag(false),
    type: flag(false),
    instance: flag(false),
    // Such an operation cannot be called by GET.
    affectsState: flag(true),
    inputProfile: restricting,
    outputProfile: restricting,
    parameter: PARAMETERS,
  },
  CapabilityStatement: {
    ...METADATA,
    format: ALLOWED,
    patchFormat: ALLOWED,
    instantiates: ALLOWED,
    imports: ALLOWED,
    implementationGuide: set({ isHarmless: true }),
    software: ignored,
    rest: capabilities(
      ({ mode }) => `${String(mode)} mode`,
      {
        ...INTERACTIONS,
        resource: capabilities(({ type }) => String(type), RESOURCE),
        compartment: ALLOWED,
        security: nested({ cors: flag(false), service: ALLOWED }),
      },
      true,
    ),
    document: capabilities(({ mode, profile }) => `document ${lastPart(String(profile))} as ${String(mode)}`),
    messaging: harmless,
  },
  Questionnaire: QUESTIONNAIRE,
  NamingSystem: { ...METADATA, uniqueId: set({ keyIn: (entry) => objectsIn(entry)[0]?.value ?? entry }) },
  // The Publisher loads a library's content from files, and works out what it needs.
  Library: {
    ...METADATA,
    content: ignored,
    relatedArtifact: ignored,
    parameter: ignored,
    dataRequirement: ignored,
    contained: ignored,
    extension: ignored,
  },
};

export function tableOf(resourceType: string): Table {
  return (Object.hasOwn(TABLES, resourceType) && TABLES[resourceType]) || METADATA;
}
