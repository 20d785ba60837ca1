// The anchors of a published page.
import type { Element } from '../../fhir/element';
import { checkerName } from '../pages/headings';
import type { Anchor } from '../pages/outline';
import type { Artifact } from './artifacts';
import type { Composition } from './composition';
import { COMMON_ANCHORS, USUAL_GROUPS } from './generated';
import type { Address, ArtifactAddress, SiteMap } from './site-map';

export interface WrittenAnchor {
  readonly path: string;
  readonly anchor: Anchor;
}

export type AnchorVerdict = 'found' | 'missing' | 'unknown';

/** Kramdown's table of contents and footnotes, and the numbers that the template gives to XHTML's sections. */
const AUTOMATIC = /^(markdown-toc(-.*)?|fn(ref)?:.*|[\d.]+|)$/;
const TYPES_WITH_FIXED_LAYOUT = /^(StructureDefinition|ValueSet|CodeSystem|OperationDefinition)$/;
const LIKE_A_HEADING = /^[\p{Ll}\d_]+(-+[\p{Ll}\d_]+)+$/u;
/** How the anchors of more than one word start, on the page that the template makes for a definition. */
const OF_THE_LAYOUT =
  /^(tabs|tbl|all|inv|tx|xml|json|ttl|[aksx]a?|formal-views|terminology|logical|resource|data-type|abstract|extension|valueset|codesystem|operationdefinition|context|usage|this|changes|expansion|search-parameters)-/;

/** By name, in the order of the page. */
export function writtenAnchors({ parts }: Composition): Map<string, WrittenAnchor> {
  const found = new Map<string, WrittenAnchor>();
  const repeats = new Map<string, number>();
  for (const { path, outline, isCode } of parts) {
    for (const anchor of isCode ? [] : outline.anchors) {
      const count = anchor.isNumbered ? (repeats.get(anchor.name) ?? 0) : 0;
      if (anchor.isNumbered) repeats.set(anchor.name, count + 1);
      const name = count > 0 ? `${anchor.name}-${count}` : anchor.name;
      if (found.get(name)?.anchor.isAlias !== undefined || !found.has(name))
        found.set(name, { path, anchor });
    }
  }
  return found;
}

/** The groups that copied menus link to, each with the kind of definition that it lists. */
const KIND_OF_GROUP: Partial<Record<string, (artifact: Artifact) => boolean>> = {
  'Behavior: Capability Statements': ({ type }) => type === 'CapabilityStatement',
  'Behavior: Operation Definitions': ({ type }) => type === 'OperationDefinition',
  'Behavior: Search Parameters': ({ type }) => type === 'SearchParameter',
  'Structures: Logical Models': ({ kind }) => kind === 'logical',
  'Structures: Questionnaires': ({ type }) => type === 'Questionnaire',
  'Structures: Extension Definitions': ({ kind }) => kind === 'extension',
  'Terminology: Value Sets': ({ type }) => type === 'ValueSet',
  'Terminology: Code Systems': ({ type }) => type === 'CodeSystem',
  'Terminology: Naming Systems': ({ type }) => type === 'NamingSystem',
  'Terminology: Concept Maps': ({ type }) => type === 'ConceptMap',
};

/** The template leaves out a group that is empty. */
function mayHaveMembers(map: SiteMap, group: string): boolean {
  const [{ all, untypedIds }, isMember] = [map.artifacts(), KIND_OF_GROUP[group]];
  // SUSHI makes a StructureDefinition of an instance too, whose kind is not known here.
  const isOfAnyKind = ({ type, kind }: Artifact): boolean =>
    type === 'StructureDefinition' && kind === 'instance';
  return !isMember || untypedIds.size > 0 || all.some(isMember) || all.some(isOfAnyKind);
}

export function groupAnchors(map: SiteMap): string[] {
  return [
    ...map.config().groups.map(({ name }) => name),
    ...USUAL_GROUPS.filter((name) => mayHaveMembers(map, name)),
  ].map(checkerName);
}

export function rootElementOf(map: SiteMap, { declaration, entry }: Artifact): Element | undefined {
  const definition = declaration ? map.model.definitionOf(declaration) : entry;
  return definition && map.model.trees.open(definition);
}

export function isDefinitionsPage(address: Address): address is ArtifactAddress {
  return address.kind === 'artifact' && address.ending === '-definitions.html';
}

/** The page of definitions has each element's id as an anchor, and a choice's also under the name of each type. */
export function elementAt(root: Element, anchor: string): Element | AnchorVerdict {
  const [first, ...steps] = anchor.replace(/^(key|diff)_/, '').split('.');
  let element = root;
  for (const step of steps) {
    if (element.isUncertain) return 'unknown';
    const [name, sliceName] = step.split(':');
    const child = element.child(name) ?? element.choiceFor(name)?.choice;
    const slice = sliceName === undefined ? child : child?.slice(sliceName);
    const next = slice ?? (sliceName !== undefined ? element.choiceFor(sliceName)?.choice : undefined);
    if (!next) return child?.isUncertain ? 'unknown' : 'missing';
    element = next;
  }
  return first === root.name ? element : 'missing';
}

function onArtifactPage(map: SiteMap, address: ArtifactAddress, name: string): AnchorVerdict {
  const { artifact, ending } = address;
  if (isDefinitionsPage(address) && /^(key_|diff_)?[A-Z]|\./.test(name)) {
    const root = rootElementOf(map, artifact);
    const isWhole = artifact.declaration ? map.model.store.resourceOf(artifact.declaration)?.isWhole() : true;
    const found = root && isWhole ? elementAt(root, name) : 'unknown';
    return typeof found === 'string' ? found : 'found';
  }
  const isPlain = ending === '.html' && map.template().isKnown && TYPES_WITH_FIXED_LAYOUT.test(artifact.type);
  const isOfAuthor =
    LIKE_A_HEADING.test(name) && !OF_THE_LAYOUT.test(name) && !name.includes(artifact.id.toLowerCase());
  return isPlain && isOfAuthor ? 'missing' : 'unknown';
}

/** For an anchor that the page's own files do not give. */
export function generatedAnchor(map: SiteMap, address: Address, name: string): AnchorVerdict {
  if (COMMON_ANCHORS.includes(name) || AUTOMATIC.test(name)) return 'found';
  switch (address.kind) {
    case 'page':
      if (name === checkerName(address.title)) return 'found';
      return address.path === undefined ? 'unknown' : 'missing';
    case 'artifact':
      return onArtifactPage(map, address, name);
    case 'file':
      return /\.(x?html?|svg|xml|md)$/i.test(address.path) ? 'unknown' : 'missing';
    case 'generated':
      if (address.name !== 'artifacts.html' || !map.template().hasBaseLayout) return 'unknown';
      return ['globals', 'artifacts-summary', ...groupAnchors(map)].includes(name) ? 'found' : 'missing';
  }
}
