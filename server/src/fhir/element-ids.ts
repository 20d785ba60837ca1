// The ids of element definitions.
import type { ElementJson } from './resources';

export function idOf(json: ElementJson): string {
  return json.id ?? (json.sliceName ? `${json.path}:${json.sliceName}` : json.path);
}

export function splitPart(part: string): [name: string, sliceName?: string] {
  const colon = part.indexOf(':');
  return colon < 0 ? [part] : [part.slice(0, colon), part.slice(colon + 1)];
}

/** An id spells the path, with the element's own slice and those of the elements that it is below. */
function hasFittingId({ id, path, sliceName }: ElementJson, before: ElementJson | undefined): boolean {
  if (id?.replace(/(?<=\.[^.:]*):[^.]*/g, '') !== path) return false;
  if (sliceName && path.includes('.') && !id.endsWith(`:${sliceName}`)) return false;
  return !before || !path.startsWith(`${before.path}.`) || id.startsWith(`${before.id}.`);
}

/** The Publisher makes ids anew from the paths and the slices' names, so a file need not have them right. */
export function withIds(elements: readonly ElementJson[]): readonly ElementJson[] {
  if (elements.every((element, at) => hasFittingId(element, elements[at - 1]))) return elements;
  let open: string[] = [];
  return elements.map((element) => {
    const names = element.path.split('.');
    const shared = names.findIndex((name, at) => at === names.length - 1 || open[at]?.split(':')[0] !== name);
    open = [...open.slice(0, shared), ...names.slice(shared)];
    if (element.sliceName && names.length > 1) open[open.length - 1] += `:${element.sliceName}`;
    return { ...element, id: open.join('.') };
  });
}
