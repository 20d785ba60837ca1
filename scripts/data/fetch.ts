import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { extract } from 'tar';
import type { PackageRequest } from '../../server/src/workspace/packages/catalog';

function tarballName({ id, version }: PackageRequest): string {
  return `${id}-${version}.tgz`;
}

/** Brings the packages that the cache lacks from the npm registry. */
export function fetchTarballs(packages: readonly PackageRequest[], cache: string): void {
  const absent = packages.filter((each) => !existsSync(join(cache, tarballName(each))));
  if (absent.length === 0) return;
  mkdirSync(cache, { recursive: true });
  const staging = mkdtempSync(join(cache, 'fetching-'));
  try {
    const names = absent.map(({ id, version }) => `${id}@${version}`);
    // Through a shell, since npm is a batch file on Windows. An npm that runs this script hands down its own
    // flags, and --dry-run would leave no tarball.
    execSync(`npm pack --loglevel=error --dry-run=false --pack-destination=. ${names.join(' ')}`, {
      cwd: staging,
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    for (const file of readdirSync(staging)) renameSync(join(staging, file), join(cache, file));
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** Unpacks a fetched package for as long as `use` runs. */
export function withUnpacked<Result>(
  request: PackageRequest,
  cache: string,
  use: (folder: string) => Result,
): Result {
  const staging = mkdtempSync(join(cache, 'unpacking-'));
  try {
    extract({
      file: join(cache, tarballName(request)),
      cwd: staging,
      sync: true,
      filter: (path) => /^package\/[^/]+\.json$/.test(path),
    });
    return use(join(staging, 'package'));
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
