// The elements that an item's rules have changed, each with the properties that changed.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { isSameJson } from '../../fhir/json-equality';
import type { Element } from '../../fhir/element';
import { propertyOfKey } from '../../fhir/element-json';
import type { Origin } from '../../fhir/facts';
import type { Json, JsonObject } from '../../fhir/resources';
import type { Revision } from '../../fhir/revisions';
import { Reads } from '../../incremental/reads';
import { isRuleOrigin } from '../core/record';
import type { Draft } from '../values/draft';
import { toJson } from '../values/resource';
import { propertiesOf, replay } from './element-history';
import { ELEMENT_PROPERTIES, inOrder, TYPE_PROPERTIES } from './property-order';

export interface DifferentialEntry {
  readonly element: Element;
  readonly json: JsonObject;
  /** The properties that its rules touched, as they ended up. */
  readonly draft?: Draft;
  /** For a list of which only the new entries are written: their places in the whole list. */
  readonly positions: ReadonlyMap<string, readonly number[]>;
  /** The first rule that changed it, or anything below it. */
  readonly origin: Origin;
}

/** A snapshot adds these to the inherited ones, so only the new ones are written. */
const ADDITIVE = ['constraint', 'mapping'];

export function ownRevisions({ revision: latest, baseline }: Element): Revision[] {
  const own: Revision[] = [];
  for (let revision = latest; revision && revision !== baseline; revision = revision.previous)
    own.push(revision);
  return own.reverse();
}

/** The places of the entries that the list did not have before. */
export function newPositions(after: Json | undefined, before: Json | undefined): number[] {
  const known = entriesOf(before);
  return entriesOf(after).flatMap((entry, at) => (known.some((one) => isSameJson(one, entry)) ? [] : at));
}

/** What every entry starts with. A rule that restates one of these, as GoFSH writes them, changes nothing. */
function namesOf({ id: ownId, sliceName }: Element, id = ownId): JsonObject {
  return { id, path: id.replace(/:[^.]*/g, ''), sliceName };
}

type Changes = Pick<DifferentialEntry, 'json' | 'draft' | 'positions'>;

function changesOf(element: Element, own: readonly Revision[]): Changes {
  // The Publisher needs to be told the type of each slice of a choice.
  const needsType = element.isChoice && element.sliced !== undefined;
  const wanted = new Set(own.flatMap(({ step }) => propertiesOf(step)));
  if (needsType) wanted.add('type');
  const json: JsonObject = {};
  const positions = new Map<string, number[]>();
  if (wanted.size === 0) return { json, positions };
  let before: JsonObject = {};
  const onBaseline = (start: Draft): void => void (before = toJson(start));
  const names = namesOf(element);
  const draft = replay(element.revision, wanted, { baseline: element.baseline, onBaseline });
  for (const [key, value] of Object.entries(toJson(draft))) {
    if (!ELEMENT_PROPERTIES.includes(propertyOfKey(key)) || isSameJson(value, before[key] ?? names[key]))
      continue;
    const added = ADDITIVE.includes(key) ? newPositions(value, before[key]) : undefined;
    if (added) positions.set(key, added);
    if (added?.length !== 0) json[key] = added ? added.map((at) => entriesOf(value)[at]) : value;
  }
  return { json, draft, positions };
}

function entryJson(element: Element, changes: JsonObject, draft: Draft | undefined): JsonObject {
  const id = typeof changes.id === 'string' ? changes.id : element.id;
  const json: JsonObject = { ...namesOf(element, id), ...changes };
  if (element.isChoice && element.sliced) json.type ??= draft?.get('type');
  // The types of a new element keep the order that the rules gave their properties.
  const { baseline, declared, tree } = element;
  const isNew =
    baseline?.step.kind === 'snapshot' && baseline.origin === declared && declared.owner === tree.owner;
  if (!isNew)
    json.type &&= entriesOf(json.type).map((type) =>
      isObject(type) ? inOrder(type, TYPE_PROPERTIES) : type,
    );
  return inOrder(json, ELEMENT_PROPERTIES);
}

interface Written extends Changes {
  readonly isChanged: boolean;
}

function write(element: Element, own: readonly Revision[]): Written {
  const { json, draft, positions } = changesOf(element, own);
  return { json: entryJson(element, json, draft), draft, positions, isChanged: Object.keys(json).length > 0 };
}

/** After an edit, most elements of a long profile have the very history that they had. */
export class KeptDifferential {
  private readonly byRevision = new WeakMap<
    Revision,
    Pick<Element, 'id' | 'baseline'> & { readonly reads: Reads; readonly written: Written }
  >();

  write(element: Element, own: readonly Revision[]): Written {
    const latest = own.at(-1);
    if (!latest) return write(element, own);
    const { id, baseline } = element;
    const last = this.byRevision.get(latest);
    if (last?.id === id && last.baseline === baseline && last.reads.renew()) return last.written;
    const reads = new Reads();
    const written = reads.record(() => write(element, own));
    this.byRevision.set(latest, { id, baseline, reads, written });
    return written;
  }
}

/** Each reslice follows its slice. */
function inListOrder(slices: readonly Element[], list: Element): Element[] {
  if (!slices.some(({ sliceName }) => sliceName?.includes('/'))) return [...slices];
  const all = list.slices();
  const below = (parent: Element): Element[] =>
    all.filter((slice) => slice.sliceParent === parent).flatMap((slice) => [slice, ...below(slice)]);
  return below(list);
}

function collect(
  element: Element,
  entries: DifferentialEntry[],
  isForced: boolean,
  kept?: KeptDifferential,
): void {
  const start = entries.length;
  const { children, slices } = element.ownParts();
  for (const child of children) collect(child, entries, false, kept);
  const own = ownRevisions(element);
  const firstBelow: DifferentialEntry | undefined = entries[start];
  // Tools find what has changed inside a slice, or a sliced list, only if that is named too.
  const isOnTheWay = firstBelow !== undefined && (element.sliced !== undefined || element.hasSlices);
  const isNew = element.baseline?.step.kind === 'sliced';
  if (own.length > 0 || isOnTheWay || isForced || element.isAdopted) {
    const { json, draft, positions, isChanged } = kept ? kept.write(element, own) : write(element, own);
    if (isChanged || isOnTheWay || isForced || isNew || element.isAdopted) {
      const first = own.find(({ origin }) => isRuleOrigin(origin)) ?? firstBelow;
      const origin = (!isNew && first?.origin) || element.declared;
      entries.splice(start, 0, { element, json, draft, positions, origin });
    }
  }
  for (const slice of inListOrder(slices, element)) collect(slice, entries, false, kept);
}

/** A new type always names its root, and no differential is empty. */
export function differentialOf(
  root: Element,
  isNewType: boolean,
  kept?: KeptDifferential,
): DifferentialEntry[] {
  const entries: DifferentialEntry[] = [];
  collect(root, entries, isNewType, kept);
  if (entries.length === 0) collect(root, entries, true);
  return entries;
}
