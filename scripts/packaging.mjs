import path from 'node:path';
import fs from 'node:fs';
import { manifest, npm, ROOT } from './toolchain.mjs';

const MAX_VSIX_BYTES = 19_000_000;
const NAME = `${manifest.name}-${manifest.version}`;

/** Packs the built extension into `folder`, and gives the file. */
export async function packExtension(folder) {
  const { createVSIX } = await import('@vscode/vsce');
  const packagePath = path.join(folder, `${NAME}.vsix`);
  // vsce points the README's links at the repository, and can do so only when the manifest names one.
  const published = 'repository' in manifest;
  await createVSIX({
    cwd: ROOT,
    packagePath,
    dependencies: false,
    allowMissingRepository: !published,
    rewriteRelativeLinks: published,
  });
  const { size } = fs.statSync(packagePath);
  if (size > MAX_VSIX_BYTES)
    throw new Error(`${packagePath} has ${size} bytes. The limit is ${MAX_VSIX_BYTES}.`);
  return packagePath;
}

/** Packs the npm tarball into `folder`, and gives the file. */
export function packTarball(folder) {
  npm(['pack', '--loglevel=error', '--pack-destination', folder]);
  return path.join(folder, `${NAME}.tgz`);
}
