// Which elements of another FHIR release have a cross-version extension. HL7's package says so exactly. Without a
// copy of it, this compares the two releases, and leaves out what was probably only renamed or moved.
import {
  CORE_STRUCTURES,
  CROSS_VERSION_SOURCES,
  crossVersionPackage,
  crossVersionUrl,
  hasCrossVersionPackage,
  RELEASES,
} from './canonicals';
import type { Element } from './element';
import type { DefinitionPackage, Library, PackageEntry, Release } from './library';
import { snapshotOf } from './snapshots';

export interface ForeignElement {
  readonly release: Release;
  readonly element: Element;
  readonly url: string;
  /** The id of the element that takes the extension in the guide's release. */
  readonly context: string;
  /** An extension in HL7's extensions pack for the same element. */
  readonly substitute?: PackageEntry;
  /** False where HL7 probably defines only the substitute, as it does for the metadata of canonical resources. */
  readonly isLikely: boolean;
}

/** Resources that only one of two releases has, but whose content the other keeps in a resource other than Basic. */
const RENAMED_RESOURCES: ReadonlySet<string> = new Set([
  ...[
    'DeviceAssociation',
    'DeviceUsage',
    'DeviceUseStatement',
    'DocumentManifest',
    'EncounterHistory',
    'Media',
  ],
  ...['MedicinalProduct', 'MedicinalProductDefinition', 'RequestGroup', 'RequestOrchestration'],
  ...['SubstanceDefinition', 'SubstanceSpecification'],
]);
/** How the ids in the extensions pack begin, besides with a resource's name. */
const PACK_PREFIXES = ['artifact', 'request', 'event', 'workflow'];

/** A copy of the package that the guide does not declare, from the package cache or through a dependency. */
export function undeclaredCopy(library: Library, source: string): DefinitionPackage | undefined {
  const id = crossVersionPackage(source, library.release);
  const copies = [...(library.indirect ?? []).map(({ content }) => content), ...(library.undeclared ?? [])];
  return copies.find((copy) => copy?.id === id);
}

export function undeclaredCopies(library: Library): DefinitionPackage[] {
  return CROSS_VERSION_SOURCES.flatMap((source) =>
    hasCrossVersionPackage(library, source) ? [] : (undeclaredCopy(library, source) ?? []),
  );
}

/** The other releases whose cross-version package is neither declared nor cached, the newest first. */
export function guessedReleases(library: Library): Release[] {
  return RELEASES.toReversed().filter(
    (other) =>
      other !== library.release && !hasCrossVersionPackage(library, other) && !undeclaredCopy(library, other),
  );
}

function rootIn(library: Library, release: Release, type: string): Element | undefined {
  const [entry] = library.core(release).find(CORE_STRUCTURES + type);
  return entry && snapshotOf(entry);
}

const stemOf = ({ name }: Element): string => name.replace('[x]', '');
const codesOf = ({ facts }: Element): string[] => facts.types.map(({ code }) => code);

function counterpartIn(parent: Element, element: Element): Element | undefined {
  return parent.child(stemOf(element)) ?? parent.child(`${stemOf(element)}[x]`);
}

function substituteFor({ packages }: Library, element: Element, context: string): PackageEntry | undefined {
  const pack = packages.find(({ id }) => id.startsWith('hl7.fhir.uv.extensions'));
  return [...PACK_PREFIXES, element.root.name.toLowerCase()]
    .flatMap((prefix) => pack?.find(`${CORE_STRUCTURES}${prefix}-${stemOf(element)}`) ?? [])
    .find(
      ({ deprecated, contexts }) => !deprecated && contexts?.some(({ expression }) => expression === context),
    );
}

/** The guide's release has the element, but cannot hold all of its values. */
function isWider(theirs: Element, ours: Element): boolean {
  if (theirs.facts.max > 1 && ours.facts.max === 1) return true;
  const own = codesOf(ours);
  if (own.includes('CodeableConcept') && own.includes('Reference')) own.push('CodeableReference');
  const added = codesOf(theirs).filter((code) => !own.includes(code) && !/^(markdown|string)$/.test(code));
  return added.length > 0 && (theirs.isChoice || added.includes('CodeableReference'));
}

/** The elements, at any depth, that `other` has no counterpart for. */
function droppedFrom(parent: Element, other: Element | undefined): Element[] {
  return parent.children().flatMap((child) => {
    if (child.isExtensionList || child.name === 'id') return [];
    const counterpart = other && counterpartIn(other, child);
    const below = child.isUnfolded ? droppedFrom(child, counterpart) : [];
    return counterpart ? below : [child, ...below];
  });
}

function isSameInAllButName(theirs: Element, ours: Element): boolean {
  const [a, b] = [theirs, ours].map((element) => stemOf(element).toLowerCase());
  if (a === b) return true;
  if (theirs.facts.short === ours.facts.short || theirs.facts.definition === ours.facts.definition)
    return true;
  const [targets, ownTargets] = [theirs, ours].map(({ facts }) =>
    facts.types.flatMap((type) => type.targets),
  );
  const hasSameTargets = targets.includes(ownTargets[0]);
  return theirs.parent?.id === ours.parent?.id && (a.includes(b) || b.includes(a) || hasSameTargets);
}

/** What lies below a lacking element is a part of its extension, and has no URL of its own. */
function lacking(theirs: Element, ours: Element, dropped: readonly Element[]): Element[] {
  return theirs.children().flatMap((child) => {
    const own = counterpartIn(ours, child);
    const below = own?.isUnfolded && child.isUnfolded ? lacking(child, own, dropped) : [];
    if (own) return isWider(child, own) ? [child, ...below] : below;
    const isPlain =
      !child.isExtensionList && !codesOf(child).includes('Resource') && !child.facts.contentReference;
    return isPlain && !dropped.some((other) => isSameInAllButName(child, other)) ? [child] : [];
  });
}

/** A resource that the guide's release lacks is written as a Basic. */
export function goesOnBasic(library: Library, release: Release, type: string): boolean {
  const [entry] = library.core(release).find(CORE_STRUCTURES + type);
  return (
    entry?.kind === 'resource' &&
    !entry.abstract &&
    !RENAMED_RESOURCES.has(type) &&
    library.core(library.release).find(CORE_STRUCTURES + type).length === 0
  );
}

/** The elements of a resource or data type that probably have a cross-version extension, or else a substitute. */
export function foreignElements(library: Library, release: Release, type: string): ForeignElement[] {
  const isOnBasic = goesOnBasic(library, release, type);
  const ours = rootIn(library, library.release, isOnBasic ? 'Basic' : type);
  const theirs = ours && rootIn(library, release, type);
  if (!theirs || theirs.tree.owner.abstract) return [];
  const elements = isOnBasic
    ? theirs.children().filter((child) => !counterpartIn(ours, child))
    : lacking(theirs, ours, droppedFrom(ours, theirs));
  return elements.map((element) => {
    const context = isOnBasic ? 'Basic' : (element.parent?.id ?? type);
    const url = crossVersionUrl(release, element.id);
    const substitute = substituteFor(library, element, context);
    const isLikely = isOnBasic || !substitute?.id?.startsWith('artifact-');
    return { release, element, url, context, substitute, isLikely };
  });
}
