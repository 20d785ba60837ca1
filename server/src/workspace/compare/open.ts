// Opens a release as a guide. A package or a git revision is held in memory, and nothing of it is written.
import { DiagnosticSeverity } from 'vscode-languageserver-types';
import { releaseOfVersion } from '../../guide/config/fhir-version';
import { listed } from '../../wording/phrases';
import { MemoryFiles } from '../files/memory-files';
import { joined, nameOf } from '../files/uris';
import { UserError } from '../files/user-error';
import { Guide, type GuideOptions } from '../guide';
import { gather, type GatherOptions } from '../import/inputs';
import { configurationIn, isSkipped } from '../layout';
import { packageFiles } from './package-files';
import type { ReleaseSource } from './source';

export interface OpenRelease {
  readonly guide: Guide;
  /** How messages name it. */
  readonly label: string;
  readonly isPackage: boolean;
  /** Sentences on what could not be read of it. */
  readonly notes?: readonly string[];
}

export interface Opening extends GatherOptions {
  readonly guideOptions: GuideOptions;
  /** Downloads the guide's missing packages, where that is allowed, and waits until all are loaded. */
  load(guide: Guide): Promise<unknown>;
}

const ROOT = 'release://memory/guide';
const ARCHIVE = /\.(tgz|tar\.gz|tar)$/i;
const SOURCE_FILE = /\.(fsh|json|xml|ya?ml|ini)$/i;

function inMemory(
  contents: ReadonlyMap<string, string | Uint8Array>,
  options: GuideOptions,
): Guide | undefined {
  const files = new MemoryFiles();
  for (const [path, content] of contents) files.put(joined(ROOT, path), content);
  if (!configurationIn(files, ROOT)) return undefined;
  return Guide.inFolder(ROOT, { ...options, host: { ...options.host, files } });
}

async function atRevision(
  label: string,
  ref: string,
  folder: string | undefined,
  opening: Opening,
): Promise<OpenRelease> {
  const { readRevision } = opening.guideOptions.host;
  if (!readRevision || !folder?.startsWith('file:'))
    throw new UserError(
      `${label} cannot be read, since git needs a guide on a disk. Name a package or a folder.`,
    );
  const isWanted = (path: string): boolean => SOURCE_FILE.test(path) && !isSkipped(path.split('/')[0]);
  const { files, unread } = await readRevision(folder, ref, isWanted);
  const lost = unread.filter((path) =>
    /^(input(\/(?!pagecontent|images|includes)|$)|sushi-config)/.test(path),
  );
  const note = `In ${label}, links and submodules are not followed, so these are left out: ${listed(lost, 'and')}.`;
  const guide = inMemory(files, opening.guideOptions);
  if (!guide) throw new UserError(`In ${label}, the guide's folder has no sushi-config.yaml.`);
  return { label, guide, isPackage: false, notes: lost.length > 0 ? [note] : [] };
}

async function guideOf(
  source: ReleaseSource,
  folder: string | undefined,
  opening: Opening,
): Promise<OpenRelease> {
  const { label } = source;
  const { guideOptions } = opening;
  const { files } = guideOptions.host;
  if ('ref' in source) return atRevision(label, source.ref, folder, opening);
  let input = source;
  if ('uri' in source) {
    const { uri } = source;
    const kind = files.stat(uri)?.kind;
    const forms = "Name a guide's folder, a package's .tgz, id#version or git:REF.";
    if (!kind) throw new UserError(`There is no file or folder ${files.display(uri)}. ${forms}`);
    if (kind === 'folder' && configurationIn(files, uri))
      return { label, guide: Guide.inFolder(uri, guideOptions), isPackage: false };
    const content = nameOf(uri) === 'package' ? uri : joined(uri, 'package');
    if (kind === 'folder' && files.stat(joined(content, 'package.json'))) input = { label, uri: content };
    else if (kind === 'folder')
      throw new UserError(`${files.display(uri)} holds no sushi-config.yaml. ${forms}`);
    else if (kind !== 'file' || !ARCHIVE.test(uri))
      throw new UserError(`${files.display(uri)} is not a .tgz file. ${forms}`);
  }
  const gathered = await gather(
    guideOptions.host,
    ['uri' in input ? { uri: input.uri } : { package: input.package }],
    opening,
  );
  return { label, guide: inMemory(packageFiles(label, gathered), guideOptions)!, isPackage: true };
}

/** With a broken configuration, each URL would be a guess. With a file unread, its items would seem to be gone. */
export function checkReadable({ guide, label }: OpenRelease): void {
  const error = guide.setup.diagnostics().find(({ severity }) => severity === DiagnosticSeverity.Error);
  if (!guide.setup.isConfigured)
    throw new UserError(`The configuration of ${label} has an error. ${String(error?.message ?? '')}`.trim());
  const unreadable = (guide.setup.scanner?.scannedFiles() ?? []).filter(
    ([, { summary, isFaulty, unreadable: cause }]) => !summary && (isFaulty ?? cause),
  );
  const names = [
    ...guide.unreadFiles(),
    ...unreadable.filter(([uri]) => !/\/examples\//.test(uri)).map(([uri]) => nameOf(uri)),
  ];
  if (names.length > 0) throw new UserError(`In ${label}, ${listed(names, 'and')} cannot be read.`);
}

export function checkSameVersion(old: OpenRelease, now: OpenRelease): void {
  const [from, to] = [old, now].map(({ guide }) => guide.setup.configuration.core.version);
  if (releaseOfVersion(from) !== releaseOfVersion(to))
    throw new UserError(
      `${old.label} is for FHIR ${from}, and ${now.label} for FHIR ${to}. Only releases for the same FHIR version can be compared.`,
    );
}

/** `now` is the release that it will be compared with. The caller closes its guide. */
export async function openRelease(
  source: ReleaseSource,
  opening: Opening,
  now?: OpenRelease,
): Promise<OpenRelease> {
  const release = await guideOf(source, now?.guide.root, opening);
  try {
    checkReadable(release);
    if (now) checkSameVersion(release, now);
    await opening.load(release.guide);
    return release;
  } catch (error) {
    release.guide.close();
    throw error;
  }
}
