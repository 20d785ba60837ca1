// Makes dist/data, the built-in FHIR definitions, from HL7's packages on npm.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const ROOT = join(__dirname, '..');
const OUTPUT = join(ROOT, 'dist/data');
const CACHE = join(ROOT, 'node_modules/.cache/fhir-data');
const STAMP_FILE = 'stamp';

/** The data is current while none of these has changed. */
const RECIPE = [
  'server/src/fhir/oids.ts',
  'scripts/data/compile.ts',
  'scripts/data/store.ts',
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

  console.error("Building the FHIR definitions from HL7's packages…");
  const { compileData } = await import('./data/compile');
  mkdirSync(dirname(OUTPUT), { recursive: true });
  const staging = mkdtempSync(join(dirname(OUTPUT), '.data-'));
  try {
    const built = join(staging, 'new');
    mkdirSync(built);
    compileData(built, CACHE);
    writeFileSync(join(built, STAMP_FILE), stamp);
    if (existsSync(OUTPUT)) renameSync(OUTPUT, join(staging, 'old'));
    renameSync(built, OUTPUT);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

main().catch((error: Error) => {
  console.error(`Could not build the FHIR definitions: ${error.message}`);
  process.exitCode = 1;
});
