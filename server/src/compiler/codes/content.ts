// The codes of a code system and the rules of a value set, as the compiler needs them while it builds.
import { splitVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import type { PackageEntry } from '../../fhir/library';
import type { CodeSystemJson, ConceptJson, ValueSetJson } from '../../fhir/resources';
import { NameIndex, oncePer } from '../../wording/name-index';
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
  /** The codes that a wrong one is worth comparing with. */
  candidates(code: string): readonly string[];
}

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
  let spellings: NameIndex | undefined;
  return {
    isComplete: json?.content === 'complete',
    get: (code) => codes.get(code),
    all: () => codes.values(),
    candidates: (code) => (spellings ??= new NameIndex(codes.keys())).candidates(code),
  };
}

/** The concepts that a code system's JSON has from caret rules or from an instance. */
const assignedCodes = oncePer((json: Partial<CodeSystemJson>) => {
  const byUrl = new Map<string | undefined, CodeList>();
  return (url: string | undefined): CodeList =>
    byUrl.get(url) ?? byUrl.set(url, listOfJson(json, url)).get(url)!;
});

export function codesOf(model: Queries, system: Definition): CodeList {
  if (!isLocal(system)) {
    const list = packagedLists.get(system) ?? listOfJson(system.read(), system.url);
    packagedLists.set(system, list);
    return list;
  }
  const { declaration, url } = system;
  const json = model.buildOf(declaration)?.json?.() as Partial<CodeSystemJson> | undefined;
  const assigned = json ? assignedCodes(json)(url) : listOfJson(json, url);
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
    candidates: (code) => [...table.spellings.candidates(code), ...assigned.candidates(code)],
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

/** Some code of a value set, from an include that needs no filter. terminology/ tells which codes it has in all. */
export function sampleCode(
  model: Queries,
  valueSet: Definition | undefined,
  seen = new Set<Definition>(),
): CodeInfo | undefined {
  if (!valueSet || seen.size === seen.add(valueSet).size) return undefined;
  const { include = [], exclude = [] } = composeOf(model, valueSet) ?? {};
  const isLeft = ({ code }: CodeInfo): boolean =>
    exclude.every((part) => part?.concept?.every((concept) => concept?.code !== code));
  for (const { system, concept, filter, valueSet: imports = [] } of include.filter(Boolean)) {
    if (filter?.length || imports.length + Number(system !== undefined) !== 1) continue;
    const source = model.definitions.find(system ?? imports[0], [
      system === undefined ? 'valueSet' : 'codeSystem',
    ]);
    const codes =
      system === undefined
        ? [sampleCode(model, source, seen)]
        : (concept ?? (source && codesOf(model, source).all()));
    for (const code of codes ?? []) if (code && isLeft(code)) return { system, ...code };
  }
  return undefined;
}

/** The value set that an element is bound to. */
export function boundValueSet(model: Queries, { facts }: Element): Definition | undefined {
  const url = facts.binding?.valueSet;
  const valueSet = url === undefined ? undefined : model.definitions.find(url, ['valueSet']);
  const [, version] = splitVersion(url ?? '');
  // Another version may hold other codes.
  return version === undefined || version === valueSet?.version ? valueSet : undefined;
}
