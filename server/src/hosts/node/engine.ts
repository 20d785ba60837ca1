import v8 from 'node:v8';

const LARGE_HEAP_BYTES = 200 * 2 ** 20;
const HEAP_CHECK_MS = 250;

let isTuned = false;

/** These change when V8 collects and optimises, and no result. docs/performance.md lists them. */
export function tuneEngine(): void {
  if (isTuned) return;
  isTuned = true;
  // Left to itself, V8 lets garbage grow to several times the live heap before it collects.
  v8.setFlagsFromString('--heap-growing-percent=60');
  // A first check is over before most optimised code pays for compiling it. Later versions lack the flag.
  if (process.versions.node.startsWith('20.')) v8.setFlagsFromString('--interrupt-budget=400000');
  const watch = setInterval(() => {
    if (v8.getHeapStatistics().used_heap_size < LARGE_HEAP_BYTES) return;
    v8.setFlagsFromString('--heap-growing-percent=12');
    clearInterval(watch);
  }, HEAP_CHECK_MS).unref();
}
