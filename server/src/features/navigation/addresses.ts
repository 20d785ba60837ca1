// The project's resources, by the addresses that strings give them.
import type { LocalDefinition } from '../../compiler/core/identity';
import { canonicalUrl } from '../../compiler/core/names';
import type { Model } from '../../project/model';

/** What follows a resource's address in a canonical or a reference. */
export const ADDRESS_END = /[|#?]|\/_history\/|$/;

/** The project's definition at `Type/id`, or at its canonical URL. An example has none, and may be on any server. */
export function definitionAt(model: Model, address: string): LocalDefinition | undefined {
  const parts = address.split('/');
  if (parts.length < 2) return undefined;
  const { definitions } = model;
  const [type, id] = parts.slice(-2);
  return [...definitions.local.get(address), ...definitions.local.get(id)].find((definition) => {
    if (address === canonicalUrl(model, definition)) return true;
    const isExample = definition.url === undefined && definition.usage !== 'definition';
    // The type is not known where a dependency is missing.
    const fits = id === definition.id && type === (definitions.resourceTypeOf(definition) ?? type);
    return fits && (parts.length === 2 || isExample);
  });
}
