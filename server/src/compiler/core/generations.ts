// How many ancestors each definition has, counted for all at once so that a long chain is walked only once.

export const MOST_ANCESTORS = 200;

export function countAncestors<Link>(
  links: readonly Link[],
  parentOf: (link: Link) => Link | undefined,
): Map<Link, number> {
  const counts = new Map<Link, number>();
  for (const start of links) {
    const line = new Set<Link>();
    let link: Link | undefined = start;
    for (; link && !counts.has(link) && !line.has(link); link = parentOf(link)) line.add(link);
    const members = [...line];
    let count = (link && counts.get(link)) ?? -1;
    const circle = link && line.has(link) ? members.splice(members.indexOf(link)) : [];
    // Each member of a long circle is past the limit, and one of them is just past it.
    if (circle.length > 0) count = circle.length > MOST_ANCESTORS ? MOST_ANCESTORS + 2 : circle.length;
    for (const member of circle)
      counts.set(member, member === link && count > MOST_ANCESTORS ? count - 1 : count);
    for (const member of members.reverse()) counts.set(member, ++count);
  }
  return counts;
}
