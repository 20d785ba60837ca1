/** How much of two texts is the same at their start and at their end. The two parts never overlap. */
export function commonEnds(before: string, after: string): { prefix: number; suffix: number } {
  const shorter = Math.min(before.length, after.length);
  const prefix = matchingLength(shorter, (from, to) => before.slice(from, to) === after.slice(from, to));
  const suffix = matchingLength(
    shorter - prefix,
    (from, to) =>
      before.slice(before.length - to, before.length - from) ===
      after.slice(after.length - to, after.length - from),
  );
  return { prefix, suffix };
}

/** Compares whole blocks, which the engine does far faster than a loop over characters. */
function matchingLength(limit: number, matches: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let block = 1 << 16; block >= 1; block >>= 2) {
    while (length + block <= limit && matches(length, length + block)) length += block;
  }
  return length;
}
