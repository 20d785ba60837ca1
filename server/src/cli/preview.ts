import { PREVIEW } from '../workspace/service';
import { joined } from '../workspace/files/uris';
import { Run } from './run';
import { count, host, note, UserError, resolvePath, shownPath } from './terminal';

export interface PreviewOptions {
  readonly out?: string;
  readonly offline: boolean;
}

/** A guide with errors still gets its site, in which each incomplete page says so. */
export async function preview(given: string, { out, offline }: PreviewOptions): Promise<number> {
  if (!out) throw new UserError('preview needs --out FOLDER.');
  const run = new Run({ offline });
  const { service } = run;
  const [root, folder] = [run.onlyGuideAt(resolvePath(given)), resolvePath(out)];
  if ((host.files.stat(folder)?.kind ?? 'folder') !== 'folder')
    throw new UserError(`${shownPath(folder)} is not a folder.`);
  const guide = service.openGuide(root);
  try {
    const findings = await service.check(guide, guide.uris(), { ...run.checking, validates: false });
    if (!guide.setup.isConfigured)
      throw new UserError('The configuration has an error, which "check" shows. Nothing was written.');
    const { pages, removed } = await (await PREVIEW.site()).writePreview(guide, folder);
    const gone = removed > 0 ? `, and removed ${count(removed, 'old file')}` : '';
    note(`Wrote ${count(pages, 'page')}${gone}. Open ${shownPath(joined(folder, 'index.html'))}.`);
    const errors = findings.filter(({ severity }) => severity === 'error').length;
    if (errors > 0)
      note(`The guide has ${count(errors, 'error')}, which "check" lists. Some pages may be incomplete.`);
    return run.faults > 0 ? 2 : Number(errors > 0);
  } finally {
    guide.close();
    await service.close();
  }
}
