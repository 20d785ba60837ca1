// How SUSHI combines a value with what is already in its place.
import { Draft, entriesIn, type Field } from './draft';

/** Told of each value, or part of one, that gives way to another. */
export type OnLoss = (lost: Draft, by: Draft | undefined) => void;

/** The same scalar, from a later rule. */
export function takeValue(draft: Draft, from: Draft, onLoss: OnLoss): void {
  if (draft.value !== undefined && draft.value !== from.value) onLoss(draft, from);
  draft.value = from.value;
  draft.isPrimitive = true;
  draft.source = from.source;
  draft.isSeeded = false;
}

function isEqual(a: Field | undefined, b: Field | undefined): boolean {
  if (!a || !b) return a === b;
  if (Array.isArray(a) || Array.isArray(b)) {
    const [these, those] = [entriesIn(a), entriesIn(b)];
    return these.length === those.length && these.every((entry, at) => isEqual(entry, those[at]));
  }
  const [these, those] = [a.fields(), b.fields()];
  return (
    a.value === b.value &&
    a.sliceName === b.sliceName &&
    these.size === those.size &&
    [...these].every(([key, field]) => isEqual(field, those.get(key)))
  );
}

/** A new entry joins the first one that it does not contradict. */
function mergeEntry(list: (Draft | undefined)[], entry: Draft, onLoss: OnLoss): void {
  if (entry.isPrimitive) {
    if (!list.some((known) => known?.value === entry.value)) list.push(entry);
    return;
  }
  const fields = [...entry.fields()];
  const fits = (known: Draft, mayLack: boolean): boolean =>
    fields.every(([key, field]) => (mayLack && !known.field(key)) || isEqual(field, known.field(key)));
  const same = list.findIndex((known) => known && fits(known, false));
  const at = same >= 0 ? same : list.findIndex((known) => !known || fits(known, true));
  if (at < 0) return void list.push(entry);
  const known = (list[at] ??= new Draft(entry.source));
  if (known.source?.kind === 'implied') known.source = entry.source;
  if (same < 0) merge(known, entry, onLoss);
}

/** For an element that does not repeat: the value is added to what is there, at every depth. */
export function merge(draft: Draft, value: Draft, onLoss: OnLoss): void {
  const fields = value.fields();
  draft.isUncertain ||= value.isUncertain;
  draft.isPrimitive ||= value.isPrimitive;
  if (value.value !== undefined) takeValue(draft, value, onLoss);
  for (const [key, field] of fields) {
    if (Array.isArray(field)) {
      const list = draft.list(key);
      for (const entry of field) if (entry) mergeEntry(list, entry, onLoss);
      continue;
    }
    const known = draft.child(key) ?? new Draft(field.source);
    if (!lacksValue(field)) makeWayForValue(draft, key);
    draft.put(key, known);
    merge(known, field, onLoss);
  }
}

function noteLosses(before: Field, after: Field | undefined, onLoss: OnLoss): void {
  entriesIn(before).forEach((lost, at) => {
    const by = entriesIn(after)[at];
    if (!lost) return;
    by?.fields();
    if (lost.value !== undefined && lost.value !== by?.value) onLoss(lost, by);
    for (const [key, field] of lost.fields()) noteLosses(field, by?.field(key), onLoss);
  });
}

/** For an entry of a list: each member of the value replaces the one that is there. Whether any had parts. */
export function replaceMembers(draft: Draft, value: Draft, onLoss: OnLoss): boolean {
  let hadParts = false;
  const fields = value.fields();
  draft.isUncertain ||= value.isUncertain;
  if (value.value !== undefined) takeValue(draft, value, onLoss);
  for (const [key, field] of fields) {
    const known = draft.field(key);
    if (known && !Array.isArray(known) && known.isPrimitive && !Array.isArray(field)) {
      makeWayForValue(draft, key);
      merge(known, field, onLoss);
      continue;
    }
    if (known) noteLosses(known, field, onLoss);
    hadParts ||= known !== undefined;
    draft.put(key, field);
  }
  return hadParts;
}

/** Puts back, position by position, what was implied and has been replaced by something that says nothing of it. */
export function underlay(draft: Draft, implied: Draft): void {
  draft.sliceName ??= implied.sliceName;
  if (draft.whole !== undefined && draft.whole === implied.whole) return;
  const fields = implied.fields();
  draft.fields();
  draft.value ??= implied.value;
  if (fields.size === 0) return;
  for (const [key, below] of fields) {
    const above = draft.field(key);
    if (!above) {
      draft.put(key, below);
    } else if (Array.isArray(above)) {
      entriesIn(below).forEach((entry, at) => {
        const own = above[at];
        if (own && entry) underlay(own, entry);
        else above[at] ??= entry;
      });
    } else if (!Array.isArray(below)) {
      underlay(above, below);
    }
  }
  // A primitive that has only extensions so far takes its position when it gets its value.
  draft.order([...fields].flatMap(([key, field]) => (lacksValue(field) ? [] : key)));
}

/** A primitive's key is written when it gets its value, whatever extensions came before. */
export function makeWayForValue(holder: Draft, key: string): void {
  const known = holder.field(key);
  if (!known || !lacksValue(known)) return;
  holder.remove(key);
  holder.put(key, known);
}

function lacksValue(field: Field): boolean {
  return !Array.isArray(field) && field.isPrimitive && field.value === undefined && !field.whole;
}
