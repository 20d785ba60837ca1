// Keeps the bundle's compiled code in the user's cache folder. V8 trusts such code almost blindly: it crashes on
// code that is damaged, or that another build of Node made. So V8 gets only what this very runtime made from this
// very source. Any fault here only costs the time to compile again.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import v8 from 'node:v8';
import { Script } from 'node:vm';
import { ownCacheFolder } from '../hosts/node/folders';

/** Each installation has a file for each runtime, and every update of either leaves one behind. */
const MOST_FILES = 8;
const DIGEST_BYTES = 20;

interface Entry {
  readonly file: string;
  /** Covers the runtime, the source and the code. The file starts with it. */
  digestOf(code: Buffer): Buffer;
}

export function compile(filename: string): Script {
  const source = fs.readFileSync(filename);
  const text = source.toString();
  const entry = process.env.NODE_DISABLE_COMPILE_CACHE
    ? undefined
    : attempt(() => entryFor(filename, source));
  const cachedData = entry && attempt(() => read(entry));
  const saved = entry && !cachedData ? attempt(() => compileAndSave(entry, text, filename)) : undefined;
  return saved ?? new Script(text, { filename, cachedData });
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function entryFor(filename: string, source: Buffer): Entry {
  const { size, mtimeMs, ctimeMs } = fs.statSync(process.execPath);
  const runtime = JSON.stringify([
    [process.versions, process.platform, process.arch],
    [process.execPath, size, mtimeMs, ctimeMs],
    // The tag stands for V8's flags and the processor's features.
    [process.execArgv, process.env.NODE_OPTIONS, v8.cachedDataVersionTag()],
  ]);
  const name = createHash('sha1').update(runtime).update(filename).digest('hex');
  return {
    file: join(ownCacheFolder(homedir()), 'compiled', name),
    digestOf: (code) => createHash('sha1').update(runtime).update(source).update(code).digest(),
  };
}

function read({ file, digestOf }: Entry): Buffer | undefined {
  const stats = fs.statSync(file);
  // Under sudo, the home folder may be another user's.
  if (!stats.isFile() || stats.uid !== (process.geteuid?.() ?? stats.uid)) return undefined;
  const stored = fs.readFileSync(file);
  const code = stored.subarray(DIGEST_BYTES);
  return digestOf(code).equals(stored.subarray(0, DIGEST_BYTES)) ? code : undefined;
}

function compileAndSave({ file, digestOf }: Entry, text: string, filename: string): Script {
  const partial = `${file}.${process.pid}`;
  fs.mkdirSync(dirname(file), { recursive: true });
  // Where nothing can be written, this fails before the work is done.
  fs.writeFileSync(partial, '', { mode: 0o600 });
  try {
    const script = compileEveryFunction(text, filename);
    const code = script.createCachedData();
    fs.writeFileSync(partial, Buffer.concat([digestOf(code), code]));
    fs.renameSync(partial, file);
    attempt(() => removeOldest(dirname(file)));
    return script;
  } finally {
    fs.rmSync(partial, { force: true });
  }
}

/** Left to itself, V8 compiles a function when it is first called, and so would have little to save. */
function compileEveryFunction(text: string, filename: string): Script {
  v8.setFlagsFromString('--no-lazy');
  try {
    return new Script(text, { filename });
  } finally {
    v8.setFlagsFromString('--lazy');
  }
}

function removeOldest(folder: string): void {
  const files = fs
    .readdirSync(folder)
    .map((name) => ({ file: join(folder, name), written: fs.statSync(join(folder, name)).mtimeMs }))
    .sort((a, b) => b.written - a.written);
  for (const { file } of files.slice(MOST_FILES)) fs.rmSync(file, { force: true });
}
