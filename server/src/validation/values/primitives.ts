// The formats of primitives, and the rules that FHIR states in prose for some of them.
import { ID_FORMAT, NUMBER_FORMATS, rangeFault, STRING_FORMATS } from '../../fhir/primitives';

import type { Node } from '../core/node';
import type { Engine, Fault } from '../core/pass';
import { isAbsolute, isCanonicalResource } from '../core/publisher';
import { say, shown } from '../core/say';
import { changeTo } from '../core/scope';

/** Why a text is wrong, what would be right where that is plain, and whether the QA only warns. */
interface Flaw {
  readonly reason: string;
  readonly right?: string;
  readonly isHint?: boolean;
}

export const URI_TYPES: ReadonlySet<string> = new Set(['uri', 'url', 'canonical', 'oid', 'uuid']);
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;
const LONGEST_STRING = 1024 * 1024;

function urnFlaw(text: string, type: string): Flaw | undefined {
  const [, scheme, name] =
    /^urn:(uuid|oid):([^#]*)/.exec(type === 'canonical' ? text.split('|')[0] : text) ?? [];
  if (scheme === 'uuid' && !UUID.test(name)) {
    const right = UUID.test(name.toLowerCase()) ? text.toLowerCase() : undefined;
    return { reason: 'a UUID is 32 lower-case hex digits, grouped 8-4-4-4-12', right };
  }
  if (scheme !== 'oid') return undefined;
  if (!/^[0-2](\.(0|[1-9]\d*))+$/.test(name))
    return {
      reason: 'an OID is whole numbers joined by dots, with no leading zeros, and starts with 0, 1 or 2',
    };
  return name.lastIndexOf('.') < 4 && !name.startsWith('1.3')
    ? { reason: 'this OID is too short to identify anything' }
    : undefined;
}

function uriFlaw(text: string, node: Node): Flaw | undefined {
  if (/^(oid|uuid):/.test(text)) return { reason: 'it needs "urn:" before it', right: `urn:${text}` };
  if (/\s/.test(text))
    return { reason: 'a URI cannot contain spaces', right: /\s/.test(text.trim()) ? undefined : text.trim() };
  if (node.type === 'uuid' && !text.startsWith('urn:uuid:'))
    return {
      reason: 'it must start with "urn:uuid:"',
      right: UUID.test(text) ? `urn:uuid:${text}` : undefined,
    };
  if (isAbsolute(text)) return urnFlaw(text, node.type);
  if (node.type === 'canonical' && !text.startsWith('#'))
    return { reason: 'a canonical must be an absolute URL, or # and the id of a contained resource' };
  if (node.name === 'url' && node.parent && isCanonicalResource(node.parent))
    return { reason: "a definition's URL must be absolute" };
  return undefined;
}

function base64Flaw(text: string, engine: Engine): Flaw | undefined {
  if (text.startsWith('ig-loader-')) return undefined;
  const bare = text.replace(/\s+/g, '');
  if (bare.length % 4 !== 0 || /[^A-Za-z0-9+/=]|=[^=]|===/.test(bare))
    return { reason: 'it is not Base64 text' };
  return bare === text
    ? undefined
    : { reason: 'Base64 text cannot contain spaces', isHint: engine.store.library.release !== 'r5' };
}

function textFlaw(text: string, node: Node, engine: Engine): Flaw | undefined {
  const { type } = node;
  const isResourceId = node.name === 'id' && node.parent?.isResource;
  if (type === 'string' && !isResourceId) {
    if (text.length > LONGEST_STRING) return { reason: 'a string can be at most 1 MB long' };
    return text.trim() === '' ? { reason: 'it has only spaces', isHint: true } : undefined;
  }
  if (type === 'code') {
    const right = text.trim().replace(/\s+/g, ' ');
    return right === text
      ? undefined
      : { reason: 'a code cannot start or end with a space, or have two in a row', right };
  }
  if (type === 'base64Binary') return base64Flaw(text, engine);
  // The ids of elements have that type in some releases, but not its format.
  if (node.name === 'id' && !isResourceId) return undefined;
  const flaw = URI_TYPES.has(type) ? uriFlaw(text, node) : undefined;
  const format = isResourceId ? ID_FORMAT : STRING_FORMATS.get(type);
  return flaw ?? (format && !format.accepts(text) ? { reason: `expected ${format.expected}` } : undefined);
}

function kindFlaw({ type, value }: Node): Flaw | undefined {
  const format = type === 'integer64' ? undefined : NUMBER_FORMATS.get(type);
  if (format)
    return typeof value === 'number' && format.accepts(value)
      ? undefined
      : { reason: `expected ${format.expected}` };
  if (type === 'boolean')
    return typeof value === 'boolean' ? undefined : { reason: 'expected true or false' };
  return typeof value === 'string' ? undefined : { reason: 'expected a string' };
}

function faultOf(node: Node, engine: Engine): Fault | undefined {
  const { value, type } = node;
  if (value === undefined || typeof value === 'object') return undefined;
  if (value === '') {
    const remedies = [
      { title: 'Remove the empty value', mends: [{ kind: 'remove', path: node.path } as const] },
    ];
    const message = say`${node} is empty, which FHIR does not allow. Give it a value, or leave it out.`;
    return { node, code: 'empty-value', message, remedies };
  }
  const flaw = kindFlaw(node) ?? (typeof value === 'string' ? textFlaw(value, node, engine) : undefined);
  const beyond = flaw || typeof value === 'boolean' ? undefined : rangeFault(type, value);
  if (!flaw && !beyond) return undefined;
  return {
    node,
    code: flaw ? 'malformed-value' : 'value-out-of-range',
    message: say`${node} is ${shown(value)}, which is not a valid ${node.name === 'id' ? 'id' : type}: ${flaw?.reason ?? beyond ?? ''}.`,
    isHint: flaw?.isHint,
    remedies: flaw?.right ? [changeTo(node, flaw.right, true)] : undefined,
  };
}

export function checkPrimitive(node: Node, engine: Engine): void {
  const fault = faultOf(node, engine);
  if (fault) engine.add(fault);
}
