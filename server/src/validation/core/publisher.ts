// What the IG Publisher does to a resource before it validates it.
import { filledElements, guideLanguage, imposesLanguage, isReplaced } from '../../fhir/guide-parameters';
import type { ListedResource } from '../../fhir/resource-store';
import type { Node } from './node';
import type { Scope } from './scope';

const LOADED = ['data', 'contentType', 'size', 'hash', 'url', 'title'];

export function isCanonicalResource({ isResource, layout }: Node): boolean {
  return isResource && ['url', 'status', 'publisher'].every((name) => layout?.child(name));
}

/** It puts the named file's content in place of such an attachment, or of such data. */
export function isLoadedFromFile(node: Node): boolean {
  const mark = node.type === 'Attachment' ? node.text('id') : node.type === 'base64Binary' && node.value;
  return typeof mark === 'string' && mark.startsWith('ig-loader-');
}

/** The children that it fills in where they are absent. */
export function filledIn(node: Node, { store }: Scope): readonly string[] {
  if (!node.isResource) return isLoadedFromFile(node) ? LOADED : [];
  const { publication } = store;
  const hasNarrative = !publication.isFshOnly && node === node.container && node.isA('DomainResource');
  const names = hasNarrative ? ['text'] : [];
  if (node.parent) return names;
  if (imposesLanguage(publication) && guideLanguage(publication)) names.push('language');
  if (!isCanonicalResource(node)) return names;
  return [
    ...names,
    ...filledElements(publication),
    ...(node.type === 'StructureDefinition' ? ['snapshot'] : []),
  ];
}

/** Whether it puts the guide's value in place of this one, or of the element that holds it. */
export function isReplacedByGuide(node: Node, { store: { publication } }: Scope): boolean {
  const name = node.chain().at(-2)?.name;
  if (name === 'language') return imposesLanguage(publication);
  return name !== undefined && isCanonicalResource(node.root) && isReplaced(publication, name);
}

/** What the guide's list of resources says of the one that is validated. */
export function listingOf({ store, resource }: Scope): ListedResource | undefined {
  return store.publication.resources?.[`${resource.summary.resourceType}/${resource.summary.id}`];
}

export function isExample(scope: Scope): boolean {
  const { store, resource } = scope;
  const { resourceType, id = '' } = resource.summary;
  // The text in an editor is validated apart from its file, whose folder decides this.
  const saved = resource.origin === 'predefined' ? store.own(resourceType, id) : resource;
  return listingOf(scope)?.isExample ?? saved?.isExample ?? false;
}

/** It does not try to resolve a URL that is plainly made up. */
export function isExampleUrl(url: string): boolean {
  return /(example\.(org|com|net)|acme\.(com|org))(\/|$)|^urn:oid:(2\.999|1\.3\.6\.1\.4\.1\.32473)\./.test(
    url,
  );
}

/** For references and extensions it is less generous. */
export function isExampleAddress(url: string): boolean {
  return url.includes('example.org') || url.includes('acme.com');
}

export function isAbsolute(url: string): boolean {
  return /^[A-Za-z][\w+.-]*:/.test(url);
}
