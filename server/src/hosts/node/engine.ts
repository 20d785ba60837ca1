import v8 from 'node:v8';

const LARGE_HEAP_BYTES = 200 * 2 ** 20;
const HEAP_CHECK_MS = 250;
/** Later versions lack some of these, and would print an error. */
const NODE_20_FLAGS = [
  // A first check is over before most optimised code pays for compiling it. Baseline code pays at once.
  '--interrupt-budget=400000',
  '--interrupt-budget-factor-for-feedback-allocation=1',
  // The space for new objects reaches its full size within any first check.
  '--semi-space-growth-factor=16',
];

let isTuned = false;

/** These change when V8 collects and optimises, and no result. docs/performance.md lists them. */
export function tuneEngine(): void {
  if (isTuned) return;
  isTuned = true;
  // Left to itself, V8 lets garbage grow to several times the live heap before it collects.
  v8.setFlagsFromString('--heap-growing-percent=60');
  if (process.versions.node.startsWith('20.')) for (const flag of NODE_20_FLAGS) v8.setFlagsFromString(flag);
  const watch = setInterval(() => {
    if (v8.getHeapStatistics().used_heap_size < LARGE_HEAP_BYTES) return;
    v8.setFlagsFromString('--heap-growing-percent=20');
    clearInterval(watch);
  }, HEAP_CHECK_MS).unref();
}
