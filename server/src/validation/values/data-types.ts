// The rules of data types that no invariant states.
import { sha1 } from '@noble/hashes/legacy';
import { quote } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Engine } from '../core/pass';
import { isAbsolute, isLoadedFromFile } from '../core/publisher';
import { say } from '../core/say';
import { changeTo } from '../core/scope';

export function checkIdentifier(identifier: Node, engine: Engine): void {
  const system = identifier.child('system');
  const url = identifier.text('system');
  if (!system || !url) return;
  if (!/^(https?|urn|ldap):/.test(url)) {
    const right = /^[0-2](\.\d+){2,}$/.test(url)
      ? `urn:oid:${url}`
      : url.startsWith('oid:')
        ? `urn:${url}`
        : undefined;
    engine.add({
      node: system,
      code: 'malformed-value',
      message: say`${system} must be an absolute URI that starts with http:, https: or urn:, not ${quote(url)}.`,
      remedies: right ? [changeTo(system, right, true)] : undefined,
    });
  }
  const node = identifier.child('value');
  const value = identifier.text('value');
  if (url !== 'urn:ietf:rfc:3986' || !node || !value || isAbsolute(value)) return;
  const scheme = /^[0-9a-f-]{36}$/.test(value)
    ? 'urn:uuid:'
    : /^[0-2](\.\d+)+$/.test(value)
      ? 'urn:oid:'
      : undefined;
  engine.add({
    node,
    code: 'malformed-value',
    message: say`With the system ${url}, ${node} must be an absolute URI, not ${quote(value)}.`,
    remedies: scheme ? [changeTo(node, scheme + value, true)] : undefined,
  });
}

/** Undefined where the data is absent, faulty, or still to be loaded. */
export function bytesOf(data: Node | undefined): Uint8Array | undefined {
  if (typeof data?.value !== 'string' || isLoadedFromFile(data) || /[^\sA-Za-z0-9+/=]/.test(data.value))
    return undefined;
  try {
    const binary = atob(data.value);
    return new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
  } catch {
    return undefined;
  }
}

export function checkAttachment(attachment: Node, engine: Engine): void {
  const [size, hash] = [attachment.child('size'), attachment.child('hash')];
  const bytes =
    (size ?? hash) && !isLoadedFromFile(attachment) ? bytesOf(attachment.child('data')) : undefined;
  if (!bytes) return;
  if (size?.value !== undefined && Number(size.value) !== bytes.length) {
    engine.add({
      node: size,
      code: 'invalid-attachment',
      message: say`${size} is ${String(size.value)}, but the data has ${bytes.length} bytes.`,
      remedies: [changeTo(size, typeof size.value === 'string' ? String(bytes.length) : bytes.length)],
    });
  }
  if (typeof hash?.value !== 'string') return;
  const right = btoa(String.fromCharCode(...sha1(bytes)));
  if (hash.value === right) return;
  const message = say`${hash} is not the data's SHA-1 hash, which is ${quote(right)}.`;
  engine.add({ node: hash, code: 'invalid-attachment', message, remedies: [changeTo(hash, right)] });
}

export function checkMeta(meta: Node, engine: Engine): void {
  const seen = new Set<string>();
  for (const node of meta.all('security')) {
    const label = `${node.text('system') ?? ''}#${node.text('code') ?? ''}`;
    if (seen.has(label))
      engine.add({
        node,
        code: 'too-many-values',
        message: say`${meta} has the security label ${label} twice. Remove one.`,
      });
    seen.add(label);
  }
}
