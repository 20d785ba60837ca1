import type { PackageRequest } from '../packages/catalog';

/** The package that `id#version` names. Undefined for any other text, such as a path. */
export function packageIn(label: string): PackageRequest | undefined {
  const [, id, version] = /^((?:@[^/\\#]+\/)?[^/\\#]+)#([^/\\#]*)$/.exec(label) ?? [];
  return id === undefined ? undefined : { id, version };
}
