// Makes a guide's FHIR package, and writes or installs it. Load this module with import().
import { FileError } from '../files/files';
import { UserError } from '../files/user-error';
import type { Guide } from '../guide';
import type { Host } from '../host';
import type { ArchiveFile } from '../packages/archive';
import { contentsOf, type Contents, type Refused } from './contents';
import { tarballOf } from './tarball';

export type { Refused };

export interface GuidePackage extends Contents {
  tarball(): Promise<Uint8Array>;
  /** Writes the whole tarball, or nothing. */
  write(uri: string): Promise<void>;
  /** Replaces `id#dev` in the package cache in one step. Gives its folder. */
  install(): Promise<string>;
}

async function* archiveFiles({ files }: Contents): AsyncGenerator<ArchiveFile> {
  for (const [path, bytes] of files) {
    const content = (async function* () {
      yield bytes;
    })();
    yield { path, content };
  }
}

async function writing({ files }: Host, uri: string, work: Promise<void>): Promise<void> {
  try {
    await work;
  } catch (error) {
    // The system's own errors have a code.
    if (!(error instanceof FileError || (error instanceof Error && 'code' in error))) throw error;
    throw new UserError(`${files.display(uri)} cannot be written: ${error.message}.`);
  }
}

export function packageOf(guide: Guide): GuidePackage | Refused {
  const { root, host } = guide;
  if (root === undefined) return { reasons: ['A package needs a guide, with a sushi-config.yaml.'] };
  const contents = contentsOf(guide, root);
  if ('reasons' in contents) return contents;
  return {
    ...contents,
    tarball: () => tarballOf(contents.files),
    write: async (uri) => writing(host, uri, host.files.write(uri, await tarballOf(contents.files))),
    async install() {
      const [{ cache }, request] = [host.packages, { id: contents.id, version: 'dev' }];
      const folder = cache.folderOf(request);
      await writing(host, folder, cache.install(request, archiveFiles(contents)));
      return folder;
    },
  };
}
