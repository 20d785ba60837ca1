// Holds the refactorings to their promise on whole guides: the resources stay the same. A seed repeats a run.
//   tsx scripts/refactor-guides.ts [--steps N] [--seed S] [--out FOLDER] DIR...
// The guides are not changed. With --out, a refactored copy of each is written there, for SUSHI to build.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { nodeHost } from '../server/src/hosts/node/host';
import { pathOf, uriOf } from '../server/src/hosts/node/paths';
import { Guide } from '../server/src/workspace/guide';
import { configurationIn } from '../server/src/workspace/layout';
import { refactorAtRandom } from '../server/test/features/refactoring-series';
import { Random } from '../server/test/lsp/random';

const { values: options, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    steps: { type: 'string', default: '100' },
    seed: { type: 'string', default: '1' },
    out: { type: 'string' },
  },
});

function writeCopy({ project }: Guide, root: string, out: string): void {
  const copy = path.join(out, path.basename(root));
  if (fs.existsSync(copy)) throw new Error(`${copy} exists already.`);
  fs.cpSync(root, copy, { recursive: true, dereference: true });
  for (const uri of project.uris()) {
    const file = path.join(copy, path.relative(root, pathOf(uri)!));
    // The copy of a read-only file is read-only too.
    fs.rmSync(file);
    fs.writeFileSync(file, project.file(uri)!.tree.text);
  }
}

async function holds(root: string): Promise<boolean> {
  if (!configurationIn(nodeHost().files, uriOf(root))) throw new Error(`${root} is not a guide.`);
  const onFault = (error: unknown): never => {
    throw error;
  };
  const guide = Guide.inFolder(uriOf(root), { host: nodeHost(), onFault });
  await guide.indexing;
  const { counts, failures, resources } = refactorAtRandom(
    guide.project,
    new Random(Number(options.seed)),
    Number(options.steps),
  );
  const tally = Object.entries(counts).map(([verb, count]) => `${verb} ${count}`);
  console.log(
    `${path.basename(root)}: ${resources} resources; ${tally.join(', ')}; ${failures.length} failed`,
  );
  for (const failure of failures) console.log(`  FAILED ${failure}`);
  if (options.out) writeCopy(guide, root, options.out);
  return failures.length === 0 && resources > 0;
}

async function main(): Promise<void> {
  if (folders.length === 0) throw new Error('Name at least one guide.');
  for (const folder of folders) if (!(await holds(fs.realpathSync(folder)))) process.exitCode = 1;
}

void main();
