import type { TypeChoice } from './tree';

/**
 * Whether SUSHI reads two wrappers of one list as one: `Reference(A) or Reference(B)` is a reference to `A)` and
 * `Reference(B`. A space before the first `)`, or on either side of the second `(`, keeps them apart.
 */
export function joinsTypes(text: string, first: TypeChoice, second: TypeChoice): boolean {
  const opening = `${second.wrapper}(`;
  return (
    first.names.at(-1)?.end === first.end - 1 &&
    text.startsWith(opening, second.start) &&
    second.names.at(0)?.start === second.start + opening.length
  );
}
