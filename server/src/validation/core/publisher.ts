// What the IG Publisher does to a resource before it validates it.
import type { Node } from './node';
import type { Scope } from './scope';

const FROM_THE_GUIDE = ['version', 'date', 'publisher', 'contact', 'jurisdiction', 'copyright'];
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
  const hasNarrative = !store.publication.isFshOnly && node === node.container && node.isA('DomainResource');
  const names = hasNarrative ? ['text'] : [];
  if (node.parent || !isCanonicalResource(node)) return names;
  return [...names, ...FROM_THE_GUIDE, ...(node.type === 'StructureDefinition' ? ['snapshot'] : [])];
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
