// npm runs this after an install in the checkout, before it packs, and when it installs from a git URL.
import fs from 'node:fs';
import path from 'node:path';
import { build, main, manifest, ROOT } from './toolchain.mjs';

/**
 * For `npm install --global GIT_URL`, npm first runs an install in its temporary clone. That one inherits --global,
 * and so links the clone into the global folder. npm then unpacks the package through the link and deletes the
 * clone, which leaves nothing. A real folder in place of the link keeps the package.
 */
function unlinkTemporaryClone() {
  const prefix = process.env.npm_config_global_prefix;
  // pacote sets this variable for the inner install, which still needs its link.
  if (!prefix || process.env._PACOTE_NO_PREPARE_ || !path.basename(ROOT).startsWith('git-clone')) return;
  const link = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', manifest.name);
  if (!fs.existsSync(link) || fs.realpathSync(link) !== fs.realpathSync(ROOT)) return;
  fs.unlinkSync(link);
  fs.mkdirSync(link);
}

await main(() => {
  build();
  unlinkTemporaryClone();
});
