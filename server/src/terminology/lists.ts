const NONE: readonly never[] = [];

/** A guide's own resources are not guarded like those of packages: a list may have gaps, or be no list. */
export function listOf<Item>(items: readonly Item[] | undefined): readonly Item[] {
  if (!Array.isArray(items)) return NONE;
  const isThere = (item: Item): boolean => item !== null && item !== undefined;
  return items.findIndex((item) => !isThere(item)) < 0 ? items : items.filter(isThere);
}
