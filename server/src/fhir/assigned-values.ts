// How a value relates to the fixed and pattern values round an element.
import type { Element } from './element';
import type { AssignedValue } from './facts';
import type { Json, JsonObject } from './resources';

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A list's entries, or the one value. */
export function entriesOf(value: Json | undefined): Json[] {
  return Array.isArray(value) ? value : value === undefined ? [] : [value];
}

/** An empty object stands for a value of which nothing is known. */
function isUnknown(value: Json | undefined): boolean {
  if (!isObject(value)) return false;
  for (const key in value) if (Object.hasOwn(value, key)) return false;
  return true;
}

/** Whether the value holds all that the pattern holds. A partial value may lack what it does not contradict. */
export function matches(value: Json | undefined, pattern: Json | undefined, partial = false): boolean {
  if (pattern === undefined || (partial && value === undefined)) return true;
  if (isUnknown(value) || isUnknown(pattern)) return true;
  if (Array.isArray(pattern)) {
    return (
      Array.isArray(value) &&
      pattern.every((wanted) => value.some((entry) => matches(entry, wanted, partial)))
    );
  }
  if (!isObject(pattern)) return value === pattern;
  if (!isObject(value)) return false;
  for (const key in pattern) if (!matches(value[key], pattern[key], partial)) return false;
  return true;
}

export interface Conflict {
  /** The element that holds the fixed or pattern value. */
  readonly holder: Element;
  /** Absent where the value fits no slice of a closed slicing. */
  readonly expected?: Json;
}

function valueAt(holder: Json | undefined, name: string): Json | undefined {
  return isObject(holder) ? holder[name] : undefined;
}

function inheritedValue({ parent, name }: Element): Required<Conflict> | undefined {
  if (!parent) return undefined;
  const direct = valueAt(parent.facts.assigned?.value, name);
  if (direct !== undefined) return { holder: parent, expected: direct };
  const above = inheritedValue(parent);
  return above && sharedValue(above, name);
}

/** What all the entries of a value have for an element. */
function sharedValue(
  { holder, expected: above }: Required<Conflict>,
  name: string,
): Required<Conflict> | undefined {
  const [expected, ...others] = entriesOf(above).map((entry) => valueAt(entry, name));
  return expected !== undefined && others.every((other) => other === expected)
    ? { holder, expected }
    : undefined;
}

function conflictAt(element: Element, values: readonly Json[], partial?: boolean): Conflict | undefined {
  const expected = element.facts.assigned?.value;
  if (values.some((value) => !matches(value, expected, partial))) return { holder: element, expected };
  return conflictBelow(element, values, partial);
}

function conflictBelow(element: Element, values: readonly Json[], partial?: boolean): Conflict | undefined {
  const objects = values.filter(isObject);
  if (objects.length === 0) return undefined;
  for (const child of element.unfoldedChildren(({ name }) => objects.some((object) => name in object))) {
    const childValues = objects.flatMap((object) => entriesOf(object[child.name]));
    const conflict = conflictAt(child, childValues, partial);
    if (conflict) return conflict;
    const slices = child.facts.slicing?.rules === 'closed' ? child.slices() : [];
    if (slices.length > 0 && slices.every((slice) => conflictAt(slice, childValues, partial)))
      return { holder: child };
  }
  return undefined;
}

/** The fixed or pattern value on, above or below the element that rules this value out. */
export function findConflict(
  element: Element,
  { type, value, partial }: AssignedValue,
): Conflict | undefined {
  const { assigned } = element.facts;
  const current =
    assigned?.type === type ? { holder: element, expected: assigned.value } : inheritedValue(element);
  if (current && !Array.isArray(current.expected) && !matches(value, current.expected, partial))
    return current;
  if (!isObject(value) || !(element.isUnfolded || element.sliced?.isUnfolded)) return undefined;
  return (
    conflictBelow(element, [value], partial) ??
    (element.sliced && conflictBelow(element.sliced, [value], partial))
  );
}

/** The fixed or pattern value that holds for an element, from itself or from above. */
export function currentValue(element: Element): Json | undefined {
  return element.facts.assigned?.value ?? inheritedValue(element)?.expected;
}
