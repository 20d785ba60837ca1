// Compares the CPU time of `check` in another build with this one's, in interleaved runs.
//   node scripts/cold-start.mjs OTHER_DIST RUNS GUIDE...
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ROOT } from './toolchain.mjs';

/** These fill the caches of compiled code and of package indexes. */
const WARM_UP_RUNS = 2;

const [other, runs, ...guides] = process.argv.slice(2);
if (guides.length === 0 || !(Number(runs) > 0)) {
  console.error('Usage: node scripts/cold-start.mjs OTHER_DIST RUNS GUIDE...');
  process.exit(2);
}
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'fsh-cold-start-'));
const reporter = path.join(scratch, 'report.cjs');
fs.writeFileSync(
  reporter,
  `process.on('exit', () => require('fs').writeSync(3, JSON.stringify(process.cpuUsage())));`,
);

function millisecondsOf(dist, guide, cache) {
  const { output, status } = spawnSync(
    process.execPath,
    ['-r', reporter, path.join(dist, 'cli.js'), 'check', guide],
    {
      env: { ...process.env, FSH_OFFLINE: '1', XDG_CACHE_HOME: cache, LOCALAPPDATA: cache },
      stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
    },
  );
  if (status !== 0 && status !== 1) throw new Error(`${dist} could not check ${guide}.`);
  const { user, system } = JSON.parse(output[3]);
  return (user + system) / 1000;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

try {
  const builds = [other, path.join(ROOT, 'dist')];
  for (const guide of guides) {
    const pairs = Array.from({ length: WARM_UP_RUNS + Number(runs) }, (_, run) => {
      const pair = [];
      for (const at of run % 2 ? [0, 1] : [1, 0])
        pair[at] = millisecondsOf(builds[at], guide, path.join(scratch, `cache-${at}`));
      return pair;
    }).slice(WARM_UP_RUNS);
    const [before, after] = [0, 1].map((at) => median(pairs.map((pair) => pair[at])).toFixed(0));
    const ratio = median(pairs.map(([a, b]) => b / a)).toFixed(3);
    console.log(`${guide}: ${before} ms there, ${after} ms here, median ratio ${ratio}`);
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
