// Makes seeded slips in whole guides, and checks that the preferred fixes never overlap, keep every comment, and
// change the JSON only at the fault. The guides are not changed.
//   tsx scripts/fix-guides.ts [--steps N] [--seed S] DIR...
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { nodeHost } from '../server/src/hosts/node/host';
import { uriOf } from '../server/src/hosts/node/paths';
import { Guide } from '../server/src/workspace/guide';
import { configurationIn } from '../server/src/workspace/layout';
import { fixAtRandom } from '../server/test/features/fix-series';
import { Random } from '../server/test/lsp/random';

const { values: options, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: { steps: { type: 'string', default: '100' }, seed: { type: 'string', default: '1' } },
});

async function holds(root: string): Promise<boolean> {
  if (!configurationIn(nodeHost().files, uriOf(root))) throw new Error(`${root} is not a guide.`);
  const onFault = (error: unknown): never => {
    throw error;
  };
  const guide = Guide.inFolder(uriOf(root), { host: nodeHost(), onFault });
  await guide.indexing;
  const random = new Random(Number(options.seed));
  const { made, fixed, failures } = fixAtRandom(guide.findings, random, Number(options.steps));
  const count = Object.values(fixed).reduce((sum, one) => sum + one, 0);
  console.log(
    `${path.basename(root)}: ${made} slips, ${count} with a preferred fix, ${failures.length} failed`,
  );
  for (const failure of failures) console.log(`  FAILED ${failure}`);
  return failures.length === 0 && count > 0;
}

async function main(): Promise<void> {
  if (folders.length === 0) throw new Error('Name at least one guide.');
  for (const folder of folders) if (!(await holds(fs.realpathSync(folder)))) process.exitCode = 1;
}

void main();
