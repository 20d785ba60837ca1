// Pairs SUSHI's errors with ours. They agree where both fault the same item, since either may give several messages for one cause.
import type { Lines, SushiMessage } from './run';

/** An entry of `check --format json`. */
export interface Finding extends Lines {
  readonly severity: string;
  readonly code: string;
  readonly message: string;
}

export interface Disagreement {
  readonly only: 'SUSHI' | 'check';
  readonly place?: Lines;
  readonly message: string;
}

/** SUSHI reports some faults of these kinds with no file or line. */
const PLACELESS_IN_SUSHI = ['undeclared-package', 'value-and-sub-extensions', 'invalid-component'];
/** Warnings that say that SUSHI will fail, through no fault in the FSH. */
const FORESEEN_FAILURES = ['sushi-limitation', 'dependency-missing'];

function overlap(a: Lines, b: Lines): boolean {
  return a.file === b.file && a.line <= b.endLine && b.line <= a.endLine;
}

/** `itemAround` widens a place to the items that it touches. */
export function disagreements(
  theirs: readonly SushiMessage[],
  ours: readonly Finding[],
  itemAround: (place: Lines) => Lines,
): Disagreement[] {
  const errors = theirs.filter(({ severity }) => severity === 'error');
  const meet = ({ places, phase }: SushiMessage, finding: Finding): boolean =>
    places.length > 0
      ? places.some((place) => overlap(itemAround(place), finding))
      : phase === 'export'
        ? PLACELESS_IN_SUSHI.includes(finding.code)
        : !finding.file.endsWith('.fsh');
  const foreseen = ours.filter(
    ({ severity, code }) => severity === 'error' || FORESEEN_FAILURES.includes(code),
  );
  const found: Disagreement[] = [
    ...errors
      .filter((error) => !foreseen.some((finding) => meet(error, finding)))
      .map(({ places, message }) => ({
        only: 'SUSHI' as const,
        place: places.at(-1),
        message: message.split('\n')[0],
      })),
    ...ours
      .filter((finding) => finding.severity === 'error' && !errors.some((error) => meet(error, finding)))
      .map((finding) => ({
        only: 'check' as const,
        place: finding,
        message: `${finding.message} [${finding.code}]`,
      })),
  ];
  return found.sort(
    ({ place: a }, { place: b }) =>
      (a?.file ?? '').localeCompare(b?.file ?? '') || (a?.line ?? 0) - (b?.line ?? 0),
  );
}
