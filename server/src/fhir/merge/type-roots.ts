// What an element takes from the root of its type's profile: an extension's, a resource's or a data type's.
import { withoutVersion } from '../canonicals';
import type { Element } from '../element';
import { propertyOfKey } from '../element-json';
import type { ElementJson } from '../resources';
import type { NewSlice } from './history';
import { withEntry, type Definition } from './properties';

/** The root element of a type, by its code, or of a profile, by its URL. */
type RootOf = (codeOrUrl: string) => Definition | undefined;

const NO_PROSE: Definition = {
  comment: undefined,
  requirements: undefined,
  alias: undefined,
  mapping: undefined,
};
const PLAIN_EXTENSION: Definition = { short: 'Extension', definition: 'An Extension', ...NO_PROSE };
const FROM_DATA_TYPE = new Set(['fixed[x]', 'pattern[x]', 'minValue[x]', 'maxValue[x]', 'maxLength']);

function profileOf({ type }: Definition, takesFirst = false): { code: string; url: string } | undefined {
  const [only, second] = type ?? [];
  return !second && only?.code && only.profile?.length && (takesFirst || only.profile.length === 1)
    ? { code: only.code, url: only.profile[0] }
    : undefined;
}

function lowerMax(a: string | undefined, b: string | undefined): string | undefined {
  const count = (max: string | undefined): number =>
    max === undefined || max === '*' ? Infinity : Number(max);
  return count(b) < count(a) ? b : a;
}

function describedBy(old: Definition, root: Definition): Definition {
  const { short, definition, comment, requirements, alias, mapping, condition } = root;
  return { ...old, short, definition, comment, requirements, alias, mapping, condition };
}

/** Only what a profile adds to its data type counts. */
function addedBy(rootOf: RootOf, { code, url }: { code: string; url: string }): Definition | undefined {
  const [root, plain] = [rootOf(url), rootOf(code)];
  if (!root || !plain || code === 'Extension') return undefined;
  const constraint = root.constraint?.filter(({ key }) => !plain.constraint?.some((one) => one.key === key));
  return {
    ...Object.fromEntries(Object.entries(root).filter(([key]) => FROM_DATA_TYPE.has(propertyOfKey(key)))),
    constraint: constraint?.length ? constraint : undefined,
    binding:
      root.binding?.valueSet === plain.binding?.valueSet && root.binding?.strength === plain.binding?.strength
        ? undefined
        : root.binding,
    mustSupport: root.mustSupport || undefined,
    mustHaveValue: root.mustHaveValue || undefined,
  };
}

function isResource({ base }: Definition): boolean {
  return /^(Bundle\.entry\.(resource|response\.outcome)|Parameters\.parameter\.resource|DomainResource\.contained)$/.test(
    base?.path ?? '',
  );
}

/** For an element of a snapshot, which an older Publisher made without them. */
export function withTypeInvariants(rootOf: RootOf, whole: Definition): Definition {
  const profile = isResource(whole) ? undefined : profileOf(whole);
  const constraint = profile && addedBy(rootOf, profile)?.constraint;
  return constraint ? withEntry(whole, { constraint }) : whole;
}

function withExtension(
  old: Definition,
  root: Definition,
  entry: ElementJson,
  slice: NewSlice | undefined,
): Definition {
  const { constraint, isModifier = old.isModifier, isModifierReason = old.isModifierReason } = root;
  const described = describedBy(old, root);
  const isAddedToSlicing = slice && !slice.isFirstSlicing;
  const start = isAddedToSlicing
    ? described
    : withEntry({ ...described, constraint, isModifier, isModifierReason }, { constraint: old.constraint });
  const merged = withEntry(start, entry);
  return isAddedToSlicing || entry.max === undefined
    ? { ...merged, max: lowerMax(merged.max, root.max) }
    : merged;
}

/** `isOwn` says that the entry is of the element's own definition, and not of a base. */
export function withEntryAndType(
  rootOf: RootOf,
  element: Element,
  old: Definition,
  entry: ElementJson,
  slice: NewSlice | undefined,
  isOwn: boolean,
): Definition {
  if (old.path === undefined) {
    // A new element with children of its own also has the invariants of their container type.
    const code = entry.type?.[0]?.code;
    const hasChildren = element.isUnfolded && (isOwn || code === 'BackboneElement' || code === 'Element');
    return withEntry({ constraint: code && hasChildren ? rootOf(code)?.constraint : undefined }, entry);
  }
  const profile = profileOf(entry, isResource(old));
  const known = (old.type ?? [])
    .flatMap((type) => profileOf({ type: [type] })?.url ?? [])
    .map(withoutVersion);
  const root = profile && !known.includes(withoutVersion(profile.url)) ? rootOf(profile.url) : undefined;
  if (element.isExtensionList || (!element.parent && element.name === 'Extension')) {
    if (root) return withExtension(old, root, entry, slice);
    // The prose of the list, or of Extension itself, is about extensions in general.
    const isGeneral = /^(An Extension|May be used to represent|Optional Extension Element)/.test(
      old.definition ?? '',
    );
    return withEntry(isGeneral ? { ...old, ...PLAIN_EXTENSION } : old, entry);
  }
  if (!profile || !root) return withEntry(old, entry);
  if (!isResource(old)) return withEntry(withEntry(old, addedBy(rootOf, profile) ?? {}), entry);
  const { isSummary = old.isSummary, mustSupport = old.mustSupport } = root;
  const isOpen = old.type?.length === 1 && old.type[0].code === 'Resource';
  return withEntry({ ...describedBy(old, root), ...(isOpen && { isSummary, mustSupport }) }, entry);
}
