// The codes of any code system or value set, where they can be listed offline.
import { splitVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import type { PackageEntry } from '../../fhir/library';
import type { CodeSystemJson, ComponentJson, ConceptJson, ValueSetJson } from '../../fhir/resources';
import { isLocal, type Definition } from '../core/definitions';
import type { Queries } from '../core/queries';
import { ownCode, type Concept } from '../core/concept-table';

export interface CodeInfo {
  readonly code: string;
  readonly system?: string;
  readonly display?: string;
  readonly definition?: string;
}

export interface CodeList {
  /** False where the system may have codes that are not here. */
  readonly isComplete: boolean;
  get(code: string): CodeInfo | undefined;
  all(): Iterable<CodeInfo>;
}

/** Longer value sets are of no use in a message or a completion list. */
const MOST_LISTED_CODES = 5000;
const packagedLists = new WeakMap<PackageEntry, CodeList>();
const packagedComposes = new WeakMap<PackageEntry, ValueSetJson['compose']>();

function listOfJson(json: Partial<CodeSystemJson> | undefined, system: string | undefined): CodeList {
  const codes = new Map<string, CodeInfo>();
  const pending: ConceptJson[] = [...(json?.concept ?? [])];
  for (const concept of pending) {
    if (!concept) continue;
    codes.set(concept.code, {
      code: concept.code,
      system,
      display: concept.display,
      definition: concept.definition,
    });
    for (const child of concept.concept ?? []) pending.push(child);
  }
  return {
    isComplete: json?.content === 'complete',
    get: (code) => codes.get(code),
    all: () => codes.values(),
  };
}

export function codesOf(model: Queries, system: Definition): CodeList {
  if (!isLocal(system)) {
    const list = packagedLists.get(system) ?? listOfJson(system.read(), system.url);
    packagedLists.set(system, list);
    return list;
  }
  const { declaration, url } = system;
  const json = model.buildOf(declaration)?.json?.() as Partial<CodeSystemJson> | undefined;
  const assigned = listOfJson(json, url);
  if (declaration.kind === 'Instance')
    return { ...assigned, isComplete: assigned.isComplete && system.usage === 'definition' };
  const table = model.conceptsOf(declaration);
  const info = (concept: Concept): CodeInfo => {
    const { display, definition } = concept.rule;
    return {
      code: ownCode(concept).code.code.text,
      system: url,
      display: display?.value,
      definition: definition?.value,
    };
  };
  return {
    isComplete: json !== undefined && (json.content ?? 'complete') === 'complete' && !table.incomplete,
    get: (code) => (table.has(code) ? info(table.declaring(code)[0]) : assigned.get(code)),
    *all() {
      for (const concept of table.concepts()) yield info(concept);
      yield* assigned.all();
    },
  };
}

export function composeOf(model: Queries, valueSet: Definition): ValueSetJson['compose'] {
  if (!isLocal(valueSet)) {
    if (!packagedComposes.has(valueSet))
      packagedComposes.set(valueSet, (valueSet.read() as ValueSetJson | undefined)?.compose);
    return packagedComposes.get(valueSet);
  }
  const record = model.buildOf(valueSet.declaration);
  return valueSet.declaration.kind === 'Instance'
    ? (record?.json?.() as ValueSetJson | undefined)?.compose
    : record?.compose;
}

function sameCode(a: CodeInfo, b: CodeInfo): boolean {
  return a.code === b.code && a.system === b.system;
}

function systemCodes(model: Queries, { system, concept }: ComponentJson): CodeInfo[] | undefined {
  const definition = system === undefined ? undefined : model.definitions.find(system, ['codeSystem']);
  const list = definition && codesOf(model, definition);
  if (concept)
    return concept
      .filter(Boolean)
      .map(({ code, display }) => ({ display, ...list?.get(code), code, system }));
  if (!list?.isComplete) return undefined;
  const codes: CodeInfo[] = [];
  for (const code of list.all()) if (codes.push(code) > MOST_LISTED_CODES) return undefined;
  return codes;
}

function componentCodes(
  model: Queries,
  component: ComponentJson | undefined,
  listing: Listing,
): CodeInfo[] | undefined {
  if (!component || component.filter?.length) return undefined;
  const parts = (component.valueSet ?? []).map((url) =>
    listValueSet(model, model.definitions.find(url, ['valueSet']), listing),
  );
  if (component.system !== undefined) parts.push(systemCodes(model, component));
  return parts.length === 0
    ? undefined
    : parts.reduce((a, b) => a && b && a.filter((code) => b.some((other) => sameCode(code, other))));
}

type Listing = Map<Definition, CodeInfo[] | undefined>;

/** Undefined where a filter, or a system that is not at hand, leaves the content open. */
export function listValueSet(
  model: Queries,
  valueSet: Definition | undefined,
  listing: Listing = new Map(),
): CodeInfo[] | undefined {
  if (!valueSet || listing.has(valueSet)) return valueSet && listing.get(valueSet);
  listing.set(valueSet, undefined);
  const { include = [], exclude = [] } = composeOf(model, valueSet) ?? {};
  const [included, excluded] = [include, exclude].map((components) =>
    Array.from(components, (one) => componentCodes(model, one, listing)),
  );
  if (included.length === 0 || [...included, ...excluded].includes(undefined)) return undefined;
  const dropped = new Set(
    excluded.flatMap((codes) => codes?.map(({ system, code }) => `${system}#${code}`) ?? []),
  );
  const codes = included
    .flatMap((part) => part ?? [])
    .filter(({ system, code }) => dropped.size === 0 || !dropped.has(`${system}#${code}`));
  listing.set(valueSet, codes.length > MOST_LISTED_CODES ? undefined : codes);
  return listing.get(valueSet);
}

/** Whether a plain value set has the code. It is quicker than listing, and says false for any other value set. */
export function isListedIn(
  model: Queries,
  valueSet: Definition,
  code: string,
  system: string | undefined,
): boolean {
  const compose = composeOf(model, valueSet);
  if (!compose?.include || compose.exclude?.length) return false;
  return compose.include.some((part) => {
    if (part?.system === undefined || part.valueSet?.length || part.system !== (system ?? part.system))
      return false;
    if (part.concept) return part.concept.some((concept) => concept?.code === code);
    const definition = model.definitions.find(part.system, ['codeSystem']);
    return definition !== undefined && codesOf(model, definition).get(code) !== undefined;
  });
}

/** The value set that an element is bound to. */
export function boundValueSet(model: Queries, { facts }: Element): Definition | undefined {
  const url = facts.binding?.valueSet;
  const valueSet = url === undefined ? undefined : model.definitions.find(url, ['valueSet']);
  const [, version] = splitVersion(url ?? '');
  // Another version may hold other codes.
  return version === undefined || version === valueSet?.version ? valueSet : undefined;
}
