// A JSON value while rules build it. Each part remembers where it came from.
import { isObject } from '../../fhir/assigned-values';
import type { Json, JsonObject } from '../../fhir/resources';
import type { ValueSource } from '../core/built-resource';

export type Scalar = string | number | boolean;

/** A list has holes where an index was skipped. */
export type Field = Draft | (Draft | undefined)[];

/** JSON that is costly to make, or that another item gives. It is asked for only when it is needed. */
export type Deferred = () => Json | undefined;

/** The source of a part of a whole value. Only an inline instance has a place of its own for each part. */
export function sourceWithin(
  source: ValueSource | undefined,
  path: readonly (string | number)[],
): ValueSource | undefined {
  return source?.kind === 'inline' ? { ...source, path: [...source.path, ...path] } : source;
}

export function entriesIn(field: Field | undefined): readonly (Draft | undefined)[] {
  return Array.isArray(field) ? field : field ? [field] : [];
}

/** An object, or a primitive together with the id and extensions that JSON keeps under `_name`. */
export class Draft {
  value: Scalar | undefined = undefined;
  isPrimitive = false;
  sliceName: string | undefined = undefined;
  /** Its FSH path, where that does not follow from its parent's. */
  label: string | undefined = undefined;
  /** It was there before the rules. */
  isSeeded = false;
  /** A rule for it failed, or a part of its value is not known: what it lacks proves nothing. */
  isUncertain = false;
  /** Only a failed rule reached it, so it is left out while it is empty. */
  isTentative = false;
  /** A whole value that nothing has reached into. It is shared, and never changed. */
  whole: JsonObject | Deferred | undefined = undefined;
  private members: Map<string, Field> | undefined = undefined;

  constructor(public source: ValueSource | undefined) {}

  /** What an item starts from. It costs nothing until a rule reaches into it. */
  static of(json: Json | undefined, source?: ValueSource): Draft {
    const draft = new Draft(source).fill(json);
    draft.isSeeded = true;
    return draft;
  }

  get isEmpty(): boolean {
    return this.value === undefined && this.whole === undefined && !this.members?.size;
  }

  /** The members so far, without opening a whole value. */
  get openMembers(): ReadonlyMap<string, Field> | undefined {
    return this.members;
  }

  /** Gives an empty draft its content. */
  fill(json: Json | Deferred | undefined): this {
    if (typeof json === 'function' || isObject(json)) this.whole = json;
    else if (typeof json !== 'object') this.value = json;
    this.isPrimitive ||= this.value !== undefined;
    return this;
  }

  /** The members, in the order that they are written in. */
  fields(): Map<string, Field> {
    const members = (this.members ??= new Map());
    if (this.whole === undefined) return members;
    const json = typeof this.whole === 'function' ? this.whole() : this.whole;
    this.whole = undefined;
    this.isUncertain ||= json === undefined;
    if (!isObject(json)) {
      this.fill(json);
      return members;
    }
    const keys = Object.keys(json);
    const hasExtras = keys.some((key) => key[0] === '_');
    for (const key of keys) {
      const value = json[key];
      if (hasExtras || Array.isArray(value)) this.openMember(json, key, members);
      else if (value !== undefined) members.set(key, this.partAt([key], value));
    }
    return members;
  }

  keys(): string[] {
    return [...this.fields().keys()];
  }

  field(key: string): Field | undefined {
    return this.whole === undefined ? this.members?.get(key) : this.fields().get(key);
  }

  child(key: string): Draft | undefined {
    const field = this.field(key);
    return Array.isArray(field) ? undefined : field;
  }

  entries(key: string): readonly (Draft | undefined)[] {
    return entriesIn(this.field(key));
  }

  /** The list under this key, made where there is none. */
  list(key: string): (Draft | undefined)[] {
    const field = this.field(key);
    if (Array.isArray(field)) return field;
    const list = field ? [field] : [];
    this.put(key, list);
    return list;
  }

  /** The current JSON of a member. */
  get(key: string): Json | undefined {
    const field = this.field(key);
    return Array.isArray(field)
      ? field.map((entry) => (entry && jsonOf(entry)) ?? null)
      : field && jsonOf(field);
  }

  /** A key that is there keeps its position. */
  put(key: string, field: Field): void {
    this.fields().set(key, field);
  }

  set(key: string, json: Json | undefined, source?: ValueSource): void {
    if (json === undefined) return this.remove(key);
    const draftOf = (entry: Json): Draft => new Draft(source).fill(entry);
    this.put(key, Array.isArray(json) ? json.map(draftOf) : draftOf(json));
  }

  append(key: string, entry: Json | Draft, source?: ValueSource): Draft {
    const draft = entry instanceof Draft ? entry : new Draft(source).fill(entry);
    this.list(key).push(draft);
    return draft;
  }

  remove(key: string): void {
    this.fields().delete(key);
  }

  /** Puts these keys first, in this order. */
  order(keys: Iterable<string>): void {
    const before = this.fields();
    const members = (this.members = new Map<string, Field>());
    for (const key of [...keys, ...before.keys()]) {
      const field = before.get(key);
      if (field) members.set(key, field);
    }
  }

  copy(): Draft {
    const copy = Object.assign(new Draft(undefined), this);
    if (!this.members) return copy;
    copy.members = new Map();
    for (const [key, field] of this.members)
      copy.members.set(key, Array.isArray(field) ? field.map((entry) => entry?.copy()) : field.copy());
    return copy;
  }

  private partAt(path: readonly (string | number)[], json: Json | undefined): Draft {
    const draft = new Draft(sourceWithin(this.source, path)).fill(json);
    draft.isSeeded = this.isSeeded;
    draft.isUncertain = this.isUncertain;
    return draft;
  }

  private openMember(json: JsonObject, key: string, members: Map<string, Field>): void {
    const name = key.startsWith('_') ? key.slice(1) : key;
    if (json[key] === undefined || (name !== key && json[name] !== undefined)) return;
    const [value, extras] = [json[name], json[`_${name}`]];
    const part = (own: Json | undefined, more: Json | undefined, ...index: number[]): Draft => {
      const draft = this.partAt([name, ...index], own);
      if (!isObject(more) || isObject(own)) return draft;
      const holder = new Draft(sourceWithin(this.source, [`_${name}`, ...index])).fill(more);
      holder.isSeeded = this.isSeeded;
      draft.members = holder.fields();
      draft.isPrimitive = true;
      return draft;
    };
    if (!Array.isArray(value ?? extras)) return void members.set(name, part(value, extras));
    const [values, others] = [value, extras].map((list) => (Array.isArray(list) ? list : []));
    members.set(
      name,
      Array.from({ length: Math.max(values.length, others.length) }, (_, at) =>
        (values[at] ?? others[at] ?? null) === null ? undefined : part(values[at], others[at], at),
      ),
    );
  }
}

/** A primitive's value, or an object. Null where it holds nothing, as in SUSHI. */
export function jsonOf(draft: Draft): Json {
  const { whole, value } = draft;
  if (whole !== undefined) return (typeof whole === 'function' ? whole() : whole) ?? null;
  return draft.isPrimitive ? (value ?? null) : membersOf(draft);
}

function isLeftOut(draft: Draft | undefined): boolean {
  if (!draft?.isTentative || draft.value !== undefined || draft.whole !== undefined) return false;
  return [...(draft.openMembers?.values() ?? [])].every((field) =>
    entriesIn(field).every((entry) => !entry || isLeftOut(entry)),
  );
}

/** The entries that the JSON has. */
export function keptEntries(list: readonly (Draft | undefined)[]): readonly (Draft | undefined)[] {
  return list.some(isLeftOut) ? list.filter((entry) => !isLeftOut(entry)) : list;
}

/** `_name` follows `name`, and comes last where it is alone. */
function membersOf({ openMembers }: Draft): JsonObject | null {
  if (!openMembers) return null;
  const json: JsonObject = {};
  let alone: JsonObject | undefined;
  let count = 0;
  for (const [key, field] of openMembers) {
    if (Array.isArray(field)) {
      const entries = keptEntries(field);
      const values = entries.map((entry) => (entry ? jsonOf(entry) : null));
      const hasExtras = entries.some((entry) => entry?.isPrimitive && membersOf(entry));
      if (!hasExtras && values.every((value) => value === null)) continue;
      json[key] = values;
      if (hasExtras) json[`_${key}`] = entries.map((entry) => (entry?.isPrimitive ? membersOf(entry) : null));
    } else if (isLeftOut(field)) {
      continue;
    } else if (field.isPrimitive && field.value === undefined && field.whole === undefined) {
      (alone ??= {})[`_${key}`] = membersOf(field);
    } else {
      json[key] = jsonOf(field);
      const extras = field.isPrimitive && membersOf(field);
      if (extras) json[`_${key}`] = extras;
    }
    count++;
  }
  return count === 0 ? null : alone ? Object.assign(json, alone) : json;
}
