import os from 'node:os';
import v8 from 'node:v8';

/** V8's defaults suit a process that runs for long on many cores. docs/performance.md has the measurements. */
export function tuneEngine(): void {
  // Left to itself, V8 lets garbage grow to several times the live heap before it collects.
  v8.setFlagsFromString('--heap-growing-percent=60');
  // All records outlive the first check, so V8 would put later ones among the old objects, though a keystroke ends them.
  v8.setFlagsFromString('--no-allocation-site-pretenuring');
  // The editor needs the other core, and a collection would wait for its helper thread.
  if (os.availableParallelism() <= 2) v8.setFlagsFromString('--no-parallel-scavenge');
  // A first check is over before most optimised code pays for compiling it. Later versions lack this flag.
  if (Number.parseInt(process.versions.v8) <= 11) v8.setFlagsFromString('--interrupt-budget=400000');
}
