// Long work is written once, as a generator, and run either at once or between other events.

const SLICE_MS = 8;

export function runAtOnce<Result>(steps: Generator<void, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export async function runInSlices<Result>(
  steps: Generator<void, Result>,
  nextTurn: (callback: () => void) => void,
): Promise<Result> {
  for (;;) {
    await new Promise<void>(nextTurn);
    const deadline = performance.now() + SLICE_MS;
    do {
      const step = steps.next();
      if (step.done) return step.value;
    } while (performance.now() < deadline);
  }
}
