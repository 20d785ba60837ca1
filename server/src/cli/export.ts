import { pathOf } from '../hosts/node/paths';
import { joined } from '../workspace/files/uris';
import type { ExportPlan, Guide, Service } from '../workspace/service';
import { check, type CheckOptions } from './check';
import { Run } from './run';
import { count, host, note, UserError, resolvePath, shownPath } from './terminal';

export interface ExportOptions extends Pick<CheckOptions, 'format' | 'offline' | 'disable'> {
  readonly out?: string;
  /** Write nothing, and say whether the folder is current. */
  readonly check: boolean;
}

export async function exportGuide(given: string, options: ExportOptions): Promise<number> {
  const root = new Run().onlyGuideAt(resolvePath(given));
  const folder =
    options.out === undefined ? joined(root, 'fsh-generated/resources') : resolvePath(options.out);
  if ((host.files.stat(folder)?.kind ?? 'folder') !== 'folder')
    throw new UserError(`${shownPath(folder)} is not a folder.`);
  let isComplete = true;
  const onChecked = async (guide: Guide, service: Service): Promise<void> => {
    const { plan, notes, isWhole } = service.planExport(guide, folder);
    notes.forEach(note);
    if (!plan) return;
    if (!options.check) await service.export(plan);
    const isCurrent = tell(plan, options.check);
    isComplete = isWhole && (isCurrent || !options.check);
  };
  const status = await check(pathOf(root), { ...options, validate: false, onChecked });
  return status || Number(!isComplete);
}

/** Says whether the folder was current already. */
function tell({ folder, writes, removals, total }: ExportPlan, isTrial: boolean): boolean {
  const changed = [...writes.keys(), ...removals];
  if (!isTrial) {
    const counts = `${writes.size} written, ${total - writes.size} unchanged, ${removals.length} removed`;
    note(`Exported ${count(total, 'resource')} to ${shownPath(folder)}: ${counts}.`);
  } else {
    for (const name of changed) note(`Out of date: ${shownPath(joined(folder, name))}`);
    if (changed.length === 0) note(`${shownPath(folder)} is up to date.`);
  }
  return changed.length === 0;
}
