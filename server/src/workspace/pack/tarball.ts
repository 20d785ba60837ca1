import { gzipSync } from 'fflate';
import { packTar } from 'modern-tar';

/** The time that npm and the Publisher give each file. */
const MODIFIED = new Date('1985-10-26T08:15:00Z');

/** The same files give the same bytes. The system's zlib would not: its output differs between builds. */
export async function tarballOf(files: ReadonlyMap<string, Uint8Array>): Promise<Uint8Array> {
  const entries = [...files].map(([name, body]) => ({
    header: { name, size: body.length, type: 'file' as const, mode: 0o644, mtime: MODIFIED },
    body,
  }));
  return gzipSync(await packTar(entries), { mtime: 0 });
}
