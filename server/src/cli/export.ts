import path from 'node:path';
import { exportedFiles } from '../features/exported-files';
import { listed } from '../wording/phrases';
import { planExport, type ExportPlan } from '../workspace/export/plan';
import { carryOut } from '../workspace/export/write';
import type { Guide } from '../workspace/guide';
import { statOf } from '../workspace/layout';
import { check, type CheckOptions } from './check';
import { resolvePath, targetsAt } from './targets';
import { count, note, Refusal, shownPath } from './terminal';

export interface ExportOptions extends Pick<CheckOptions, 'format' | 'offline' | 'disable'> {
  readonly out?: string;
  /** Write nothing, and say whether the folder is current. */
  readonly check: boolean;
}

export async function exportGuide(given: string, options: ExportOptions): Promise<number> {
  const root = onlyGuideAt(resolvePath(given));
  const folder = path.resolve(options.out ?? path.join(root, 'fsh-generated/resources'));
  if (statOf(folder)?.isDirectory() === false) throw new Refusal(`${shownPath(folder)} is not a folder.`);
  let isComplete = true;
  const onChecked = (guide: Guide): void => {
    const { missing } = guide.setup.library;
    const exported = exportedFiles(guide.project);
    if (missing.length > 0) {
      const items =
        exported.leftOut.length > 0 ? `, so these are left out: ${listed(exported.leftOut, 'and')}` : '';
      note(`${listed(missing, 'and')} could not be loaded${items}.`);
    }
    // With a broken configuration, each URL and version would be a guess.
    if (!guide.setup.isConfigured) return note('Nothing is exported until the configuration is mended.');
    const plan = planExport(folder, exported, guide.unreadFiles().length === 0);
    if (!options.check) carryOut(plan);
    const isCurrent = tell(plan, exported.files.size, options.check);
    isComplete = missing.length === 0 && (isCurrent || !options.check);
  };
  const status = await check(root, { ...options, fix: false, validate: false, onChecked });
  return status || Number(!isComplete);
}

function onlyGuideAt(target: string): string {
  const [first, ...others] = targetsAt([target], note);
  if (first.isLone)
    throw new Refusal(
      `${shownPath(target)} holds no sushi-config.yaml, which gives the resources their URLs.`,
    );
  if (others.length === 0) return first.path;
  const names = [first, ...others].map((each) => shownPath(each.path));
  throw new Refusal(`${shownPath(target)} holds several guides. Name one: ${listed(names)}.`);
}

/** Says whether the folder was current already. */
function tell({ folder, writes, removals }: ExportPlan, total: number, isTrial: boolean): boolean {
  const changed = [...writes.keys(), ...removals];
  if (!isTrial) {
    const counts = `${writes.size} written, ${total - writes.size} unchanged, ${removals.length} removed`;
    note(`Exported ${count(total, 'resource')} to ${shownPath(folder)}: ${counts}.`);
  } else {
    for (const name of changed) note(`Out of date: ${shownPath(path.join(folder, name))}`);
    if (changed.length === 0) note(`${shownPath(folder)} is up to date.`);
  }
  return changed.length === 0;
}
