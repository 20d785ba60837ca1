// A caller in JavaScript has no compiler to catch a wrong argument.
import { contains, joined } from '../workspace/files/uris';

type Kind = 'string' | 'boolean' | 'function' | 'object' | 'array';

function kindOf(value: unknown): string {
  return value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
}

export function checkKind(name: string, value: unknown, kind: Kind): void {
  if (kindOf(value) !== kind)
    throw new TypeError(`${name} must be of type ${kind}, but is ${kindOf(value)}.`);
}

/** Each option may be absent. */
export function checkOptions(caller: string, options: unknown, kinds: Readonly<Record<string, Kind>>): void {
  checkKind(`The options of ${caller}`, options, 'object');
  for (const [name, value] of Object.entries(options as object)) {
    if (!Object.hasOwn(kinds, name))
      throw new TypeError(`${caller} has no option "${name}". It takes ${Object.keys(kinds).join(', ')}.`);
    if (value !== undefined) checkKind(`The option "${name}"`, value, kinds[name]);
  }
}

export function checkContent(path: string, content: unknown): void {
  if (typeof content !== 'string' && !ArrayBuffer.isView(content))
    throw new TypeError(
      `The content of ${path} must be a string or a Uint8Array, but is ${kindOf(content)}.`,
    );
}

/** The URI of a path inside the guide. */
export function uriIn(root: string, path: string): string {
  checkKind('The path', path, 'string');
  const uri = joined(root, path.replaceAll('\\', '/'));
  if (/^([/\\]|[a-z]:)/i.test(path) || uri === root || !contains(root, uri))
    throw new TypeError(`"${path}" is not a relative path inside the guide, such as input/fsh/a.fsh.`);
  return uri;
}
