// Puts values into a draft, each where its path leads at that moment.
import { isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import { isPrimitive } from '../../fhir/primitives';
import type { ValueSource } from '../core/built-resource';
import { Draft } from './draft';
import { makeWayForValue, merge, replaceMembers, type OnLoss } from './merging';
import type { Converted } from './target';
import { jsonNameOf, type Address } from './value-node';

/** An index must not cost memory, so one that lies further past the end of its list is passed over. */
export const LONGEST_GAP = 2000;

export interface WriteListener {
  /** The path led to an entry that was there already. */
  onEntry?(address: Address, entry: Draft): void;
  onLoss?(lost: Draft, by: Draft | undefined): void;
  /** The choice element has a value of another type. */
  onSecondType?(choice: Address, name: string, otherName: string, other: Draft): void;
}

function isPrimitiveElement({ onlyType }: Element): boolean {
  return onlyType !== undefined && isPrimitive(onlyType.code);
}

/** The position that an entry of a slice has in the list, or would get. */
function positionOf(list: readonly (Draft | undefined)[], { element, index, url }: Address): number {
  if (element.sliceName === undefined || element.isChoice) return index;
  let found = 0;
  for (let at = 0; at < list.length; at++) {
    const entry = list[at];
    const isOwn =
      entry?.sliceName === element.sliceName || (url !== undefined && entry?.child('url')?.value === url);
    if (isOwn && found++ === index) return at;
  }
  return list.length + index - found;
}

/** Where an address leads, if anything is there. */
export function findDraft(root: Draft, address: Address): Draft | undefined {
  if (!address.parent) return root;
  const field = findDraft(root, address.parent)?.field(jsonNameOf(address.element));
  return Array.isArray(field) ? field[positionOf(field, address)] : field;
}

function contentOf(assigned: Converted, source: ValueSource): Draft {
  const { value } = assigned;
  const draft = new Draft(source);
  if (isPrimitive(assigned.type) && isObject(value) && !assigned.exact) {
    // An instance of a primitive type holds the primitive itself as its `value`.
    const { value: own, ...extras } = value;
    draft.fill(extras).fields();
    draft.isPrimitive = true;
    draft.isUncertain = assigned.partial === true;
    return draft.fill(own);
  }
  draft.isUncertain = assigned.partial === true && !assigned.exact;
  return draft.fill(assigned.exact ?? value);
}

export class Writer {
  /** A value with parts gave way as a whole, so what was implied in it must be put back. */
  hasReplacedParts = false;
  /** The last path, by depth. Most rules share the start of theirs with the rule before. */
  private readonly addresses: Address[] = [];
  private readonly drafts: Draft[] = [];
  private readonly onLoss: OnLoss;

  constructor(
    private readonly root: Draft,
    private readonly listener: WriteListener = {},
  ) {
    this.onLoss = (lost, by) => listener.onLoss?.(lost, by);
  }

  /** Makes what is not there yet. Undefined where an index is out of all reach. */
  reach(address: Address, source: ValueSource | undefined, isTentative = false): Draft | undefined {
    const { parent, depth } = address;
    if (!parent) return this.root;
    if (this.addresses[depth] === address) return this.drafts[depth];
    const holder = this.reach(parent, source, isTentative);
    const draft = holder && this.enter(holder, address, address.reachedBy ?? source, isTentative);
    if (!draft) return undefined;
    this.addresses.length = depth;
    this.addresses[depth] = address;
    this.drafts[depth] = draft;
    return draft;
  }

  write(address: Address, assigned: Converted, source: ValueSource): Draft | undefined {
    const { parent, element, depth } = address;
    const holder = parent && this.reach(parent, source);
    const name = jsonNameOf(element);
    const known = holder?.field(name);
    if (holder && known) makeWayForValue(holder, name);
    const draft = this.reach(address, source);
    if (!draft) return undefined;
    if (this.addresses.length > depth + 1) this.addresses.length = depth + 1;
    const isFresh = draft.isEmpty && (!known || element.facts.isList);
    if (isFresh && typeof assigned.value !== 'object' && !assigned.partial) {
      draft.fill(assigned.value).source = source;
      return draft;
    }
    const content = contentOf(assigned, source);
    if (isFresh && !content.openMembers) {
      draft.fill(content.whole ?? content.value).source = source;
      draft.isUncertain ||= content.isUncertain;
      return draft;
    }
    if (element.facts.isList)
      this.hasReplacedParts = replaceMembers(draft, content, this.onLoss) || this.hasReplacedParts;
    else merge(draft, content, this.onLoss);
    if (!isFresh && assigned.isInstance) this.checkTypesIn(draft, address);
    if (source.kind !== 'implied' && !draft.isSeeded) draft.source = source;
    return draft;
  }

  private enter(
    holder: Draft,
    address: Address,
    source: ValueSource | undefined,
    isTentative: boolean,
  ): Draft | undefined {
    const { element } = address;
    const name = jsonNameOf(element);
    const create = (): Draft => {
      const draft = new Draft(source);
      draft.isPrimitive = isPrimitiveElement(element);
      draft.isTentative = isTentative;
      if (!element.isChoice) draft.sliceName = element.sliceName;
      return draft;
    };
    let draft: Draft | undefined;
    if (element.facts.isList) {
      const at = positionOf(holder.entries(name), address);
      if (at > holder.entries(name).length + LONGEST_GAP) return undefined;
      const list = holder.list(name);
      draft = list[at];
      if (draft) this.listener.onEntry?.(address, draft);
      while (list.length < at) list.push(element.sliceName === undefined ? undefined : create());
      draft = list[at] ??= create();
      if (element.sliceName !== undefined && !element.isChoice) draft.sliceName = element.sliceName;
    } else {
      draft = holder.child(name);
      if (!draft) holder.put(name, (draft = create()));
      if (element.isChoice && !isTentative) this.checkType(holder, address, name);
    }
    // Something that is missing below it is best shown at a rule of this item.
    if (
      source?.kind === 'written' &&
      draft.source?.kind === 'implied' &&
      !draft.isSeeded &&
      !draft.isPrimitive
    ) {
      // Its parts keep the source that they have.
      if (draft.whole) draft.fields();
      draft.source = source;
    }
    return draft;
  }

  /** A whole instance may bring a value of another type than the one that is there. */
  private checkTypesIn(draft: Draft, parent: Address): void {
    const view = this.listener.onSecondType && parent.element.sealedView();
    for (const name of draft.keys()) {
      const element = view?.choiceFor(name)?.choice;
      if (element) this.checkType(draft, { parent, element, index: 0, depth: parent.depth + 1 }, name);
    }
  }

  private checkType(holder: Draft, address: Address, name: string): void {
    const { element } = address;
    if (!this.listener.onSecondType) return;
    const stem = element.name.slice(0, -'[x]'.length);
    for (const [key, field] of holder.fields()) {
      if (key === name) return;
      if (!key.startsWith(stem) || Array.isArray(field) || field.isTentative) continue;
      const isOfChoice = /^[A-Z]/.test(key.slice(stem.length)) && !element.parent?.child(key);
      if (isOfChoice) return this.listener.onSecondType(address, name, key, field);
    }
  }
}
