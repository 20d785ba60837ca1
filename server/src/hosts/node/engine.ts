import v8 from 'node:v8';

/** These change when V8 collects and optimises, and no result. docs/performance.md has what each gains. */
export function tuneEngine(): void {
  // Left to itself, V8 lets garbage grow to several times the live heap before it collects.
  v8.setFlagsFromString('--heap-growing-percent=60');
  // A first check is over before most optimised code pays for compiling it. Later versions lack this flag.
  if (Number.parseInt(process.versions.v8) <= 11) v8.setFlagsFromString('--interrupt-budget=400000');
}
