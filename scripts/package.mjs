// Makes the .vsix and the npm tarball, in the checkout's root.
import { packExtension, packTarball } from './packaging.mjs';
import { build, main, ROOT } from './toolchain.mjs';

await main(async () => {
  build();
  console.log([await packExtension(ROOT), packTarball(ROOT)].join('\n'));
});
