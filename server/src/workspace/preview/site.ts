// The preview as a static site, and its way into a folder.
import { staticSite } from '../../preview/site/static-site';
import { listed } from '../../wording/phrases';
import { FileError, type Files, namesIn } from '../files/files';
import { readSource } from '../files/source-file';
import { contains, joined, parentOf } from '../files/uris';
import { UserError } from '../files/user-error';
import type { Guide } from '../guide';
import { copiedFile, surroundingsOf } from './surroundings';

/** The names of the files that the last run wrote, one to a line. Only these are ever replaced or removed. */
const LIST = '.fsh-preview';
const LIST_HEADING = '# fsh-preview 1';
const MOST_NAMED = 5;

export type SiteFiles = Map<string, string | Uint8Array>;

export interface SiteOutcome {
  readonly pages: number;
  readonly removed: number;
}

/** By their paths in the site. */
export function previewFiles(guide: Guide): SiteFiles {
  const { files, manualFolder } = guide.host;
  const script = manualFolder && readSource(files, joined(parentOf(manualFolder), 'media/preview.js'))?.text;
  if (!script)
    throw new UserError('media/preview.js is missing from the installation. Install the package again.');
  const { texts, usedFiles } = staticSite(surroundingsOf(guide, false), script);
  const all: SiteFiles = new Map(texts);
  for (const name of usedFiles) {
    const uri = copiedFile(guide, name);
    try {
      if (uri !== undefined && !all.has(name)) all.set(name, files.read(uri));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      throw new UserError(`${files.display(uri!)} cannot be read: ${error.message}.`);
    }
  }
  return all;
}

/** A list may come from a stranger's repository, so no name on it may lead out of the folder. */
function isPlainPath(name: string): boolean {
  return name.split('/').every((step) => /^[^.\\:\p{Cc}][^\\:\p{Cc}]*$/u.test(step));
}

function isBehindLink(files: Files, folder: string, name: string): boolean {
  const steps = name.split('/').slice(0, -1);
  return steps.some((_, at) => files.entryKind(joined(folder, ...steps.slice(0, at + 1))) === 'link');
}

function listedIn(files: Files, folder: string): Set<string> {
  const uri = joined(folder, LIST);
  const [heading, ...names] =
    (files.entryKind(uri) === 'file' && readSource(files, uri)?.text?.split(/\r?\n/)) || [];
  return new Set(
    heading === LIST_HEADING
      ? names.filter((name) => isPlainPath(name) && !isBehindLink(files, folder, name))
      : [],
  );
}

export async function writePreview(guide: Guide, folder: string): Promise<SiteOutcome> {
  const { files } = guide.host;
  if (guide.root !== undefined && contains(joined(guide.root, 'input'), folder))
    throw new UserError(
      `${files.display(folder)} is among the guide's sources. Name a folder outside input/.`,
    );
  const wanted = new Map([...previewFiles(guide)].filter(([name]) => isPlainPath(name)));
  const own = listedIn(files, folder);
  const isTaken = (name: string): boolean =>
    isBehindLink(files, folder, name) || files.entryKind(joined(folder, name)) !== undefined;
  // On some disks, a name that has changed only in case is still the same file.
  const ownInAnyCase = new Set([...own].map((name) => name.toLowerCase()));
  const isRespelled = (name: string): boolean =>
    ownInAnyCase.has(name.toLowerCase()) && !namesIn(files, folder).includes(name);
  const foreign = [...wanted.keys()].filter((name) => !own.has(name) && isTaken(name) && !isRespelled(name));
  if (foreign.length > 0) {
    const names =
      foreign.length > MOST_NAMED
        ? [...foreign.slice(0, MOST_NAMED), `${foreign.length - MOST_NAMED} more`]
        : foreign;
    throw new UserError(
      `${files.display(folder)} has ${listed(names, 'and')}, which no preview wrote. Name another folder. Nothing was written.`,
    );
  }
  const former = [...own].filter(
    (name) => !wanted.has(name) && files.entryKind(joined(folder, name)) === 'file',
  );
  try {
    for (const name of former) await files.remove(joined(folder, name));
    // The list comes first, so that a run that is cut off leaves no file unlisted.
    await files.write(joined(folder, LIST), [LIST_HEADING, ...wanted.keys(), ''].join('\n'), {
      replacesLink: true,
    });
    for (const [name, content] of wanted)
      await files.write(joined(folder, name), content, { replacesLink: true });
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new UserError(`${files.display(folder)} cannot be written to: ${error.message}.`);
  }
  return {
    pages: [...wanted.keys()].filter((name) => name.endsWith('.html')).length,
    removed: former.length,
  };
}
