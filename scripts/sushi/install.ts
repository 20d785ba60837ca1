// Finds the SUSHI to run: the user's own, or a pinned one that is installed on first use.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { isOffline } from '../../server/src/hosts/node/offline';

export const SUSHI_VERSION = '3.21.1';
const CACHE = path.join(__dirname, '..', '..', 'node_modules', '.cache');

function isSushi(folder: string): boolean {
  try {
    return JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')).name === 'fsh-sushi';
  } catch {
    return false;
  }
}

/** `given` is the package's folder, a folder that it is installed in, or its `sushi` program. */
function sushiAt(given: string): string {
  const real = fs.existsSync(given) ? fs.realpathSync(given) : given;
  const found = [real, path.join(real, 'node_modules', 'fsh-sushi'), path.join(real, '..', '..')].find(
    isSushi,
  );
  if (!found) throw new Error(`${given} is not the fsh-sushi package, nor a folder that it is installed in.`);
  return path.resolve(found);
}

/** The folder of the fsh-sushi package. */
export function findSushi(given?: string, cache = CACHE): string {
  if (given !== undefined) return sushiAt(given);
  const target = path.join(cache, `fsh-sushi-${SUSHI_VERSION}`);
  if (fs.existsSync(target)) return sushiAt(target);
  if (isOffline())
    throw new Error(
      `SUSHI ${SUSHI_VERSION} is not installed yet, and FSH_OFFLINE is set. Name one with --sushi PATH.`,
    );
  console.error(`Installing SUSHI ${SUSHI_VERSION} into ${target}`);
  fs.mkdirSync(cache, { recursive: true });
  // Renamed when whole, so an interrupted install is never taken for a finished one.
  const staging = fs.mkdtempSync(path.join(cache, 'installing-'));
  try {
    // Through a shell, since npm is a batch file on Windows.
    execSync(
      `npm install --prefix . --global=false --ignore-scripts --no-audit --no-fund --loglevel=error fsh-sushi@${SUSHI_VERSION}`,
      { cwd: staging, stdio: ['ignore', 2, 2] },
    );
    if (!fs.existsSync(target)) fs.renameSync(staging, target);
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
  return sushiAt(target);
}
