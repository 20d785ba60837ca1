// How each property of a differential's entry combines with what the element has.
import { CORE_STRUCTURES } from '../canonicals';
import { codeOfType, propertyOfKey } from '../element-json';
import { isSameJson } from '../json-equality';
import type { BindingJson, ElementJson, ExtensionJson, Json } from '../resources';

export type Definition = Partial<ElementJson>;

const TOOLS = 'http://hl7.org/fhir/tools/StructureDefinition/';
const SUPPRESS = `${CORE_STRUCTURES}elementdefinition-suppress`;

/** These describe the definition that states them, and say nothing of its profiles. */
const NOT_INHERITED = new Set([
  ...['binding-definition', 'no-binding', 'obligation-profile'].map((name) => TOOLS + name),
  ...['elementdefinition-isCommonBinding', 'obligation-profile'].map((name) => CORE_STRUCTURES + name),
  ...[
    ...['standards-status', 'standards-status-reason', 'category', 'fmm', 'implements', 'summary'],
    ...['explicit-type-name', 'security-category', 'wg', 'normative-version'],
  ].map((name) => `${CORE_STRUCTURES}structuredefinition-${name}`),
]);

const BINDABLE = new Set([
  'code',
  'Coding',
  'CodeableConcept',
  'CodeableReference',
  'Quantity',
  'Range',
  'string',
  'uri',
]);
const KINDS_OF_QUANTITY = new Set(['Age', 'Count', 'Distance', 'Duration']);

/** An element can have several of these. Any other extension replaces the inherited one. */
const REPEATING = /\/(obligation|additional-binding)$/;

function listOf<Entry>(list: readonly Entry[] | undefined): readonly Entry[] {
  return Array.isArray(list) ? (list as Entry[]).filter((entry) => entry !== null) : [];
}

function union<Entry>(
  old: readonly Entry[] | undefined,
  added: readonly Entry[] | undefined,
  isSame: (a: Entry, b: Entry) => boolean = (a, b) => isSameJson(a as Json, b as Json),
): Entry[] {
  const known = listOf(old);
  return [...known, ...listOf(added).filter((entry) => !known.some((one) => isSame(one, entry)))];
}

function unlessEmpty<Entry>(list: readonly Entry[]): readonly Entry[] | undefined {
  return list.length > 0 ? list : undefined;
}

export function inheritedExtensions(
  list: readonly ExtensionJson[] | undefined,
): readonly ExtensionJson[] | undefined {
  return unlessEmpty(listOf(list).filter(({ url }) => !NOT_INHERITED.has(url)));
}

function mergedExtensions(
  old: Definition['extension'],
  added: Definition['extension'],
): Definition['extension'] {
  const replaced = new Set(listOf(added).flatMap(({ url }) => (REPEATING.test(url) ? [] : url)));
  const kept = inheritedExtensions(old)?.filter(({ url }) => !replaced.has(url));
  return unlessEmpty(union(kept, added));
}

/** The inherited description and extensions were about the inherited value set, so they go. */
function mergedBinding(old: BindingJson | undefined, added: BindingJson): BindingJson {
  if (!old || typeof added !== 'object') return added;
  const { strength = old.strength, valueSet = old.valueSet, extension, description, ...rest } = added;
  const additional = unlessEmpty(
    union(added.additional, old.additional, (a, b) => a.purpose === b.purpose && a.valueSet === b.valueSet),
  );
  return { extension, strength, description, valueSet, ...rest, additional };
}

function isSuppressed(entry: object): boolean {
  return listOf((entry as Definition).extension).some(({ url }) => url === SUPPRESS);
}

function mergedExamples(old: Definition['example'], added: Definition['example']): Definition['example'] {
  const removed = new Set(listOf(added).flatMap((one) => (isSuppressed(one) ? [one.label] : [])));
  const kept = listOf(old).filter(({ label }) => !removed.has('$all') && !removed.has(label));
  return unlessEmpty(
    union(
      kept,
      listOf(added).filter((one) => !isSuppressed(one)),
    ),
  );
}

/** Text that starts with `...` continues the inherited text. */
function mergedText(old: string | undefined, added: string | undefined): string | undefined {
  return old && typeof added === 'string' && added.startsWith('...') ? `${old}\r\n${added.slice(3)}` : added;
}

type Combine<Key extends keyof Definition> = (
  old: Definition[Key],
  added: NonNullable<Definition[Key]>,
) => Definition[Key];

/** Any other property replaces the inherited one. */
const COMBINED: { readonly [Key in keyof Definition]?: Combine<Key> } = {
  definition: mergedText,
  comment: mergedText,
  requirements: mergedText,
  alias: union,
  condition: union,
  valueAlternatives: union,
  mapping: union,
  example: mergedExamples,
  constraint: (old, added) => union(old, added, (a, b) => a.key === b.key),
  slicing: (old, added) => ({ ...old, ...added }),
  binding: mergedBinding,
};

function canHaveBinding({ type }: Definition): boolean {
  const codes = listOf(type).map(codeOfType);
  // A logical model's type may allow one by its characteristics.
  const isBindable = (code: string): boolean =>
    BINDABLE.has(code) || KINDS_OF_QUANTITY.has(code) || code.includes(':');
  return codes.length === 0 || codes.some(isBindable);
}

/** Neither argument is changed. A property that the result lacks may be there as `undefined`. */
export function withEntry(old: Definition, entry: Definition): Definition {
  const merged: Record<string, unknown> = {
    ...old,
    extension: mergedExtensions(old.extension, entry.extension),
  };
  for (const [key, value] of Object.entries(entry)) {
    if (key === 'extension' || key === '__proto__' || value === undefined || value === null) continue;
    const property = propertyOfKey(key);
    // `patternCoding` replaces `patternCode`, and a new text has none of the old one's translations.
    for (const other in old)
      if (!(other in entry) && other !== property && propertyOfKey(other) === property) delete merged[other];
    const combine = (Object.hasOwn(COMBINED, key) ? COMBINED[key as keyof Definition] : undefined) as
      ((old: unknown, added: unknown) => unknown) | undefined;
    merged[key] = combine ? combine(merged[key], value) : value;
  }
  if (!entry.binding && merged.binding && !canHaveBinding(merged as Definition)) delete merged.binding;
  return merged as Definition;
}
