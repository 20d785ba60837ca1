// Writes out a ValueSet or a CodeSystem, once its rules are applied.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { valueAtPath, type JsonPath } from '../../fhir/json-path';
import type { Json, JsonObject } from '../../fhir/resources';
import type { BuiltResource, ValueSource, WrittenSource } from '../core/built-resource';
import type { Checker } from '../core/checker';
import { ownCode, type ConceptTable } from '../core/concept-table';
import type { LocalDefinition } from '../core/identity';
import { nameSource, setIdentity } from '../keywords/header';
import { EntryWatch } from '../values/caret-entries';
import { Draft } from '../values/draft';
import type { ItemCarets } from '../values/item-carets';
import { builtResource, fileNameOf } from '../values/resource';
import type { Compose } from './compose';
import type { ConceptCarets } from './concept-carets';

export interface Carets {
  readonly ofItem: ItemCarets;
  readonly ofConcepts: ConceptCarets;
}

/** What a path leads to among the values that rules other than carets give. */
interface Listed {
  readonly source: ValueSource;
  /** How an author names it, and how many keys of the path that takes. */
  readonly name: string;
  readonly length: number;
}

function start(checker: Checker, own: LocalDefinition): Draft {
  const draft = new Draft(undefined);
  setIdentity(draft, checker, own);
  return draft;
}

function finish(
  checker: Checker,
  draft: Draft,
  listedAt: (path: JsonPath) => Listed | undefined,
): BuiltResource {
  const built = builtResource(draft);
  const { json } = built;
  return {
    json,
    fileName: fileNameOf(String(json.resourceType), String(json.id)),
    sourceOf(path) {
      if (path.length === 0) return nameSource(checker);
      return (
        built.sourceOf(path) ?? (valueAtPath(json, path) === undefined ? undefined : listedAt(path)?.source)
      );
    },
    fshPathOf(path) {
      const whole = built.fshPathOf(path);
      const listed = listedAt(path);
      if (!listed?.name) return whole && `^${whole}`;
      const rest = whole.slice(built.fshPathOf(path.slice(0, listed.length)).length + 1);
      return rest ? `${listed.name} ^${rest}` : listed.name;
    },
  };
}

export function watchEntries(checker: Checker, carets: ItemCarets): void {
  if (!carets.needsWatching) return;
  checker.later((later) => {
    const watch = new EntryWatch(true);
    const draft = Draft.of({});
    carets.writeAll(draft, watch);
    // The concepts and components that other rules give are not in this draft.
    watch.report(later, ['concept', 'include', 'exclude']);
  });
}

function descend(draft: Draft | undefined, [key, index, ...rest]: JsonPath): Draft | undefined {
  return key === undefined ? draft : descend(draft?.entries(String(key))[Number(index)], rest);
}

export function valueSetResource(
  checker: Checker,
  own: LocalDefinition,
  compose: Compose,
  { ofItem, ofConcepts }: Carets,
): BuiltResource {
  const draft = start(checker, own);
  ofItem.writeAll(draft);
  if (!compose.isEmpty)
    draft.set('compose', compose.toJson(entriesOf(draft.get('contained')).filter(isObject)));
  ofConcepts.writeInto((concept) => {
    const path = compose.pathOf(concept);
    return path && descend(draft.child('compose'), path);
  });
  return finish(checker, draft, ([first, ...path]) => {
    const source = first === 'compose' ? compose.sourceOf(path) : undefined;
    if (!source) return undefined;
    const code =
      path[2] === 'concept' && path.length > 3 ? compose.componentAt(path)?.syntax.code : undefined;
    return code
      ? { source, name: `${code.system?.text ?? ''}#${code.code.text}`, length: 5 }
      : { source, name: '', length: 0 };
  });
}

interface Placed {
  readonly json: JsonObject & { concept?: JsonObject[] };
  readonly parent?: Placed;
  readonly index: number;
}

/** A repeated code, and a concept whose ancestors are not as its path says, are left out. */
function placeConcepts(table: ConceptTable, top: JsonObject[]): Map<string, Placed> {
  const placed = new Map<string, Placed>();
  for (const concept of table.concepts()) {
    const { codes, rule } = concept;
    const code = ownCode(concept).code.code.text;
    const parent = codes.length > 1 ? placed.get(codes[codes.length - 2].code.code.text) : undefined;
    let [link, depth] = [parent, codes.length - 1];
    while (link && depth > 0 && link.json.code === codes[depth - 1].code.code.text)
      [link, depth] = [link.parent, depth - 1];
    if (link || depth > 0 || code === '' || placed.has(code)) continue;
    const display = rule.display?.value;
    const json: JsonObject = display ? { code, display } : { code };
    if (rule.definition?.value) json.definition = rule.definition.value;
    const siblings = parent ? (parent.json.concept ??= []) : top;
    placed.set(code, { json, parent, index: siblings.push(json) - 1 });
  }
  return placed;
}

function countOf(concepts: Json | undefined): number {
  let count = 0;
  for (const concept of entriesOf(concepts))
    count += isObject(concept) && concept.concept ? 1 + countOf(concept.concept) : 1;
  return count;
}

function conceptAt(table: ConceptTable, top: JsonObject[], path: JsonPath): Listed | undefined {
  let json: Json | undefined = { concept: top };
  let length = 0;
  for (; path[length] === 'concept' && isObject(json); length += 2) {
    const child: Json | undefined = entriesOf(json.concept)[Number(path[length + 1] ?? 0)];
    if (!child) break;
    json = child;
  }
  const [concept] = length > 0 && isObject(json) ? table.declaring(String(json.code)) : [];
  if (!concept) return undefined;
  const { rule, site } = concept;
  const member = path[length];
  const value =
    member === 'display' || member === 'definition'
      ? rule[member]
      : member === 'code'
        ? rule.codes.at(-1)
        : undefined;
  const source: WrittenSource = { kind: 'written', site, span: rule, value };
  return { source, name: concept.codes.map(({ code }) => `#${code.code.text}`).join(' '), length };
}

/** A draft for each concept would take more memory than its JSON. This closure keeps nothing else alive. */
function wholeList(concepts: JsonObject[]): Draft {
  return new Draft(undefined).fill(() => concepts);
}

/** Gives the concepts of the top level. */
function writeConcepts(draft: Draft, table: ConceptTable, { ofItem, ofConcepts }: Carets): JsonObject[] {
  const top: JsonObject[] = [];
  const placed = placeConcepts(table, top);
  const areReached =
    !ofConcepts.isEmpty || ofItem.assignments.some(({ stops }) => stops[0]?.element.name === 'concept');
  if (top.length > 0 && !areReached) draft.put('concept', wholeList(top));
  else if (top.length > 0) draft.set('concept', top);
  ofItem.writeAll(draft);
  const draftOf = (concept: Placed): Draft | undefined =>
    (concept.parent ? draftOf(concept.parent) : draft)?.entries('concept')[concept.index];
  ofConcepts.writeInto((code) => {
    const concept = placed.get(code);
    return concept && draftOf(concept);
  });
  return top;
}

export function codeSystemResource(checker: Checker, own: LocalDefinition, carets: Carets): BuiltResource {
  const table = checker.model.conceptsOf(checker.declaration);
  const draft = start(checker, own);
  const top = writeConcepts(draft, table, carets);
  const isCounted = draft.get('content') === 'complete' && draft.get('count') === undefined;
  if (isCounted) draft.set('count', countOf(draft.get('concept')) || undefined);
  return finish(checker, draft, (path) => conceptAt(table, top, path));
}
