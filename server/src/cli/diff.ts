import { tuneEngine } from '../hosts/node/engine';
import { joined } from '../workspace/files/uris';
import { Run } from './run';
import { host, note, printable, printableJson, UserError, resolvePath, shownPath } from './terminal';

export interface DiffOptions {
  readonly against?: string;
  readonly format: string;
  readonly failOn?: string;
  readonly offline: boolean;
}

const FORMATS = ['text', 'json', 'markdown'];

export async function diff(
  given: string,
  { against, format, failOn, offline }: DiffOptions,
): Promise<number> {
  if (against === undefined)
    throw new UserError(
      "diff needs --against OLD: a guide's folder, a package's .tgz, id#version or git:REF.",
    );
  if (!FORMATS.includes(format))
    throw new UserError(`--format takes text, json or markdown, and got "${format}".`);
  if (failOn !== undefined && failOn !== 'breaking')
    throw new UserError(`--fail-on takes breaking, and got "${failOn}".`);
  tuneEngine();
  const run = new Run({ offline });
  const uri = resolvePath(given);
  const isUnpacked = host.files.stat(joined(uri, 'package/package.json')) && !run.service.isGuide(uri);
  const isGuide = host.files.stat(uri)?.kind === 'folder' && !isUnpacked;
  const now = isGuide ? shownPath(run.onlyGuideAt(uri)) || '.' : given;
  const releases = await run.service.releases();
  const found = await releases.compareNamed(now, against, { ...run.checking, uriOf: resolvePath });
  found.notes.forEach(note);
  if (format === 'json') {
    process.stdout.write(printableJson(found.changes.map(({ json }) => json)));
  } else {
    const lines =
      format === 'text' ? releases.text(found, isGuide ? shownPath : undefined) : releases.markdown(found);
    process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
  }
  if (run.faults > 0) return 2;
  return Number(failOn !== undefined && found.changes.some(({ json }) => json.impact === 'breaking'));
}
