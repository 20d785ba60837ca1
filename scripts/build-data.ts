// Makes dist/data, the built-in FHIR definitions, from HL7's packages on npm.
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';

const ROOT = join(__dirname, '..');
const OUTPUT = join(ROOT, 'dist/data');
const CACHE = join(ROOT, 'node_modules/.cache/fhir-data');
const STAMP_FILE = 'stamp';

/** The data is current while none of these has changed. */
const RECIPE = [
  'server/src/fhir/oids.ts',
  'scripts/data/compile.ts',
  'scripts/data/element-names.ts',
  'scripts/data/writer.ts',
  'server/src/workspace/packages/data-file.ts',
  'server/src/workspace/packages/catalog.ts',
  'server/src/workspace/packages/package-index.ts',
  'server/src/workspace/packages/summary.ts',
  'server/src/workspace/packages/trim.ts',
];

async function main(): Promise<void> {
  const stamp = createHash('sha256')
    .update(RECIPE.map((file) => readFileSync(join(ROOT, file), 'utf8')).join())
    .digest('hex');
  const stampFile = join(OUTPUT, STAMP_FILE);
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;

  // The result is kept in the cache, so that switching branches does not compile it again.
  const compiled = join(CACHE, `compiled-${stamp}`);
  if (!existsSync(compiled)) {
    console.error("Building the FHIR definitions from HL7's packages…");
    const { compileData } = await import('./data/compile');
    replaceFolder(compiled, (folder) => {
      compileData(folder, CACHE);
      writeFileSync(join(folder, STAMP_FILE), stamp);
    });
  }
  replaceFolder(OUTPUT, (folder) => cpSync(compiled, folder, { recursive: true }));
}

/** The folder is never seen half filled. */
function replaceFolder(target: string, fill: (folder: string) => void): void {
  mkdirSync(dirname(target), { recursive: true });
  const staging = mkdtempSync(join(dirname(target), '.data-'));
  try {
    const filled = join(staging, 'new');
    mkdirSync(filled);
    fill(filled);
    if (existsSync(target)) renameSync(target, join(staging, 'old'));
    renameSync(filled, target);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

main().catch((error: Error) => {
  console.error(`Could not build the FHIR definitions: ${error.message}`);
  process.exitCode = 1;
});
