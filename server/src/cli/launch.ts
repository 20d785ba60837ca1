// The bin. It runs the bundle with the bytecode that the build compiled, which saves a tenth of a cold start.
// V8 refuses bytecode from another version of itself, and then compiles the source as usual.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

type Bundle = (load: NodeJS.Require, file: string, folder: string) => void;

/** V8 compares only the length of the source, so the file starts with a digest of it. */
function bytecodeFor(source: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(join(__dirname, 'main.bytecode'));
    const digest = createHash('sha1').update(source).digest();
    return digest.equals(stored.subarray(0, digest.length)) ? stored.subarray(digest.length) : undefined;
  } catch {
    return undefined;
  }
}

const filename = join(__dirname, 'main.js');
const source = readFileSync(filename);
const script = new Script(source.toString(), { filename, cachedData: bytecodeFor(source) });
(script.runInThisContext() as Bundle)(require, filename, __dirname);
