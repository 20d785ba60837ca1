// Editors spell one file's URI in several ways. The workspace uses one, with no slash at the end, as the file's key.

const HIERARCHICAL = /^([a-z][\w+.-]*):(?:\/\/([^/?#]*))?(\/[^?#]*)([?#].*)?$/i;
const ORIGIN = /^[^:/]+:\/\/[^/]*/;

/** The same for all the names that some disk takes for one. */
export const folded = (name: string): string => name.normalize('NFC').toLowerCase();

function encode(path: string): string {
  if (/^[\w.-]*$/.test(path)) return path;
  return encodeURI(path.replace(/\p{Cs}/gu, '\ufffd')).replace(/[?#]/g, encodeURIComponent);
}

function decode(path: string): string {
  if (!path.includes('%')) return path;
  try {
    return decodeURIComponent(path);
  } catch {
    // The client left a "%" as it is.
    return path;
  }
}

/** A URI that names no file in a folder, such as that of an untitled document, stays as it is. */
export function canonicalUri(uri: string): string {
  const [, writtenScheme, authority = '', path, query] = HIERARCHICAL.exec(uri) ?? [];
  const scheme = writtenScheme?.toLowerCase();
  if (scheme === undefined || scheme === 'untitled' || (query && scheme !== 'file')) return uri;
  const plainPath = decode(path).replace(/^\/[A-Z]:(?=\/|$)/, (drive) => drive.toLowerCase());
  const host = scheme === 'file' ? encode(decode(authority).toLowerCase()) : authority;
  return joined(`${scheme}://${host}/`, plainPath);
}

/** Adds relative paths, whose parts are separated by "/" and may be "." or "..". */
export function joined(folder: string, ...paths: string[]): string {
  let uri = folder;
  for (const name of paths.flatMap((path) => path.split('/'))) {
    if (name === '..') uri = parentOf(uri);
    else if (name !== '' && name !== '.') uri = `${uri.endsWith('/') ? uri : `${uri}/`}${encode(name)}`;
  }
  return uri;
}

/** The topmost folder is its own parent. */
export function parentOf(uri: string): string {
  const origin = ORIGIN.exec(uri)?.[0];
  if (origin === undefined) return uri;
  const cut = uri.lastIndexOf('/');
  return cut > origin.length ? uri.slice(0, cut) : `${origin}/`;
}

export const nameOf = (uri: string): string => decode(uri.slice(uri.lastIndexOf('/') + 1));

/** Whether `uri` is `folder` or lies below it. */
export function contains(folder: string, uri: string): boolean {
  if (!uri.startsWith(folder)) return false;
  return uri.length === folder.length || folder.endsWith('/') || uri[folder.length] === '/';
}

export const overlaps = (a: string, b: string): boolean => contains(a, b) || contains(b, a);

/** The path from a folder to a URI, with forward slashes. It is empty for the folder itself. */
export function relativePath(folder: string, uri: string): string {
  // The usual case, which is asked several times for each file at a start.
  if (uri.startsWith(`${folder}/`) && !/%|\/$/.test(uri)) return uri.slice(folder.length + 1);
  const [from, to] = [folder, uri].map((each) => each.replace(/\/$/, '').split('/'));
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).fill('..'), ...to.slice(shared).map(decode)].join('/');
}
