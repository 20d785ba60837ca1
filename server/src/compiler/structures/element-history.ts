// Replays an element's history into JSON. Properties do not affect each other, so only the wanted ones are replayed.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import { codeOfType, COPIED, propertyOfKey } from '../../fhir/element-json';
import { capitalized, formatMax, type ElementType, type Facts, type Origin } from '../../fhir/facts';
import type { PackageEntry, Summary } from '../../fhir/library';
import type { Json, JsonObject, StructureDefinitionJson } from '../../fhir/resources';
import type { Edit, Revision, RevisionStep } from '../../fhir/revisions';
import type { ValueSource } from '../core/built-resource';
import { isRuleOrigin } from '../core/record';
import type { EntryWatch } from '../values/caret-entries';
import { Draft } from '../values/draft';
import { toJson } from '../values/resource';
import { exactJson } from '../values/target';

/** A rule's effect on one property of an ElementDefinition. */
export interface ElementEdit extends Edit {
  /** A choice is named with its `[x]`. */
  readonly property: string;
  applyTo(draft: Draft, watch?: EntryWatch): void;
}

const TOOLS = 'http://hl7.org/fhir/tools/StructureDefinition/';

/** These describe only the definition that they are in, so what derives from it does not get them. */
const NOT_INHERITED = new Set([
  ...['binding-definition', 'no-binding', 'obligation-profile'].map((id) => TOOLS + id),
  ...['elementdefinition-isCommonBinding', 'obligation-profile'].map((id) => CORE_STRUCTURES + id),
  ...[
    'category',
    'explicit-type-name',
    'fmm',
    'implements',
    'normative-version',
    'security-category',
    'standards-status',
    'standards-status-reason',
    'summary',
    'wg',
  ].map((id) => `${CORE_STRUCTURES}structuredefinition-${id}`),
]);

/** What `PackageEntry.read` may leave out. */
const PROSE = ['comment', 'requirements', 'alias', 'example', 'mapping'];
const EXTENSION_LISTS = ['extension', 'modifierExtension'];
const ADDED_UP = ['constraint', 'mapping'];

const wholeElements = new WeakMap<Summary, Map<string | undefined, JsonObject>>();

function withProse({ owner }: Origin, json: JsonObject): JsonObject {
  if (!('readWhole' in owner)) return json;
  let byId = wholeElements.get(owner);
  if (!byId) {
    const whole = (owner as PackageEntry).readWhole() as StructureDefinitionJson | undefined;
    const elements = (whole?.snapshot ?? whole?.differential)?.element ?? [];
    wholeElements.set(owner, (byId = new Map(elements.map((one) => [one.id, one as unknown as JsonObject]))));
  }
  return (typeof json.id === 'string' && byId.get(json.id)) || json;
}

export function sourceOfOrigin(origin: Origin): ValueSource {
  return isRuleOrigin(origin)
    ? { kind: 'written', site: origin.site, span: origin.span }
    : { kind: 'implied', origin };
}

/** The properties that a step may change. */
export function propertiesOf(step: RevisionStep): string[] {
  switch (step.kind) {
    case 'edit':
      return [(step as ElementEdit).property];
    case 'facts':
      return Object.keys(step.facts).flatMap((fact) =>
        fact === 'assigned' ? ['fixed[x]', 'pattern[x]'] : fact === 'types' ? 'type' : fact,
      );
    case 'unfolded':
      return ['type', 'contentReference'];
    case 'sliced':
      return [];
    default:
      return Object.keys(step.json).map(propertyOfKey);
  }
}

/** A profile that stays keeps the extensions that are beside it. */
function setUrls(type: JsonObject, key: string, urls: readonly string[]): void {
  const [before, extras] = [entriesOf(type[key]), entriesOf(type[`_${key}`])];
  const kept = urls.map((url) => extras[before.indexOf(url)] ?? null);
  if (urls.length > 0) type[key] = [...urls];
  if (kept.some(Boolean)) type[`_${key}`] = kept;
  else delete type[`_${key}`];
}

function typesJson(types: readonly ElementType[], before: Json | undefined): JsonObject[] | undefined {
  const known = entriesOf(before).filter(isObject);
  const list = types.map(({ code, profiles, targets, written }) => {
    const name = written?.code ?? code;
    const type: JsonObject = { code: name, ...known.find((one) => codeOfType(one) === name) };
    setUrls(type, 'profile', written?.profiles ?? profiles);
    setUrls(type, 'targetProfile', targets);
    return type;
  });
  return list.length > 0 ? list : undefined;
}

function removeProperty(draft: Draft, property: string): void {
  for (const key of draft.keys()) if (propertyOfKey(key) === property) draft.remove(key);
}

/** The extensions of a primitive outlast its value. */
function setValue(draft: Draft, key: string, json: Json | undefined, source: ValueSource): void {
  const known = draft.child(key);
  if (known?.isPrimitive && json !== undefined && typeof json !== 'object') known.fill(json).source = source;
  else draft.set(key, json, source);
}

function setFacts(
  draft: Draft,
  facts: Partial<Facts>,
  wanted: ReadonlySet<string>,
  source: ValueSource,
): void {
  const { max, types, assigned } = facts;
  for (const key of COPIED) {
    if (facts[key] !== undefined && wanted.has(key)) setValue(draft, key, facts[key] as Json, source);
  }
  if (max !== undefined && wanted.has('max')) setValue(draft, 'max', formatMax(max), source);
  if (types && wanted.has('type')) draft.set('type', typesJson(types, draft.get('type')), source);
  if (!assigned || !(wanted.has('fixed[x]') || wanted.has('pattern[x]'))) return;
  if (assigned.exactly) removeProperty(draft, 'pattern[x]');
  const key = (assigned.exactly ? 'fixed' : 'pattern') + capitalized(assigned.type);
  setValue(draft, key, exactJson(assigned), source);
}

function wantedPart(json: JsonObject, origin: Origin, wanted: ReadonlySet<string>): JsonObject {
  const whole = PROSE.some((property) => wanted.has(property)) ? withProse(origin, json) : json;
  const part: JsonObject = {};
  for (const key in whole)
    if (key !== 'id' && key !== 'path' && wanted.has(propertyOfKey(key))) part[key] = whole[key];
  return part;
}

export function dropUninherited(draft: Draft, urls: ReadonlySet<Json | undefined> = NOT_INHERITED): void {
  for (const key of EXTENSION_LISTS) {
    const kept = draft.entries(key).filter((entry) => !urls.has(entry?.child('url')?.value));
    if (kept.length > 0) draft.put(key, kept);
    else draft.remove(key);
  }
}

function applyStep(draft: Draft, { step, origin }: Revision, wanted: ReadonlySet<string>): Draft {
  const source = sourceOfOrigin(origin);
  if (step.kind === 'facts') {
    setFacts(draft, step.facts, wanted, source);
  } else if (step.kind === 'sliced') {
    for (const key of ['slicing', 'min', 'max', 'mustSupport']) draft.remove(key);
  } else if (step.kind === 'unfolded') {
    draft.remove('contentReference');
    if (wanted.has('type')) draft.set('type', replay(step.target, new Set(['type'])).get('type'), source);
  } else if (step.kind !== 'edit') {
    const json = wantedPart(step.json as unknown as JsonObject, origin, wanted);
    if (step.kind === 'snapshot') return Draft.of(json, { kind: 'implied', origin });
    for (const [key, value] of Object.entries(json))
      draft.set(
        key,
        ADDED_UP.includes(key) ? [...entriesOf(draft.get(key)), ...entriesOf(value)] : value,
        source,
      );
  }
  return draft;
}

export interface ReplayOptions {
  /** `onBaseline` gets the state after this step. */
  readonly baseline?: Revision;
  readonly onBaseline?: (draft: Draft) => void;
  /** Sees the edits that follow the baseline. */
  readonly watch?: EntryWatch;
}

export function replay(
  latest: Revision | undefined,
  wanted: ReadonlySet<string>,
  { baseline, onBaseline, watch }: ReplayOptions = {},
): Draft {
  const history: Revision[] = [];
  for (let revision = latest; revision; revision = revision.previous) history.push(revision);
  let draft = Draft.of({});
  let isOwn = baseline === undefined;
  for (const revision of history.reverse()) {
    const { step, origin, previous } = revision;
    if (previous && previous.origin.owner !== origin.owner) {
      // What derives from a definition sees only its JSON, and not the names that its rules gave to entries.
      draft = Draft.of(toJson(draft), { kind: 'implied', origin: previous.origin });
      dropUninherited(draft);
    }
    if (step.kind !== 'edit') draft = applyStep(draft, revision, wanted);
    else if (wanted.has((step as ElementEdit).property))
      (step as ElementEdit).applyTo(draft, isOwn ? watch : undefined);
    if (revision !== baseline) continue;
    isOwn = true;
    if (step.kind !== 'sliced') dropUninherited(draft);
    onBaseline?.(draft);
  }
  return draft;
}

/** False where no definition but the element's own gives it an extension with one of these URLs. */
export function mayInherit(latest: Revision | undefined, urls: ReadonlySet<Json | undefined>): boolean {
  for (let own = latest; own?.previous && own.step.kind !== 'snapshot'; own = own.previous) {
    if (own.previous.origin.owner === own.origin.owner) continue;
    const inherited = replay(own.previous, new Set(EXTENSION_LISTS));
    return EXTENSION_LISTS.some((key) =>
      inherited.entries(key).some((entry) => urls.has(entry?.child('url')?.value)),
    );
  }
  return true;
}
