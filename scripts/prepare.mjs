// npm runs this after an install in the checkout, before it packs, and when it installs from a git URL.
import { build, main } from './toolchain.mjs';

await main(build);
