// What a user means by the name of a release.
import type { Files } from '../files/files';
import { joined } from '../files/uris';
import { UserError } from '../files/user-error';
import type { PackageRequest } from '../packages/catalog';

export type ReleaseSource = { readonly label: string } & (
  { readonly uri: string } | { readonly package: PackageRequest } | { readonly ref: string }
);

const PACKAGE = /^((?:@[^/\\#]+\/)?[^/\\#]+)#([^/\\#]*)$/;

/** Takes a URI, an absolute path, or a path from the folder. */
export function uriFrom(folder: string, path: string): string {
  if (/^[a-z][\w+.-]+:\/\//i.test(path)) return path;
  const plain = path.replaceAll('\\', '/');
  return joined(/^(\/|[a-z]:\/)/i.test(plain) ? 'file:///' : folder, plain);
}

/** A file of that name wins over a package. */
export function releaseSourceOf(files: Files, label: string, uriOf: (path: string) => string): ReleaseSource {
  if (label.trim() === '')
    throw new UserError("Name a release: a guide's folder, a package's .tgz, id#version or git:REF.");
  if (label.startsWith('git:')) return { label, ref: label.slice('git:'.length) };
  const uri = files.normalize(uriOf(label));
  const [, id, version] = PACKAGE.exec(label) ?? [];
  return id === undefined || files.entryKind(uri) ? { label, uri } : { label, package: { id, version } };
}
