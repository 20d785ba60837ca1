import { pathOf } from '../hosts/node/paths';
import { listed } from '../wording/phrases';
import type { ExportPlan } from '../workspace/export/plan';
import { carryOut } from '../workspace/export/write';
import { joined } from '../workspace/files/uris';
import type { Guide } from '../workspace/guide';
import { prepareExport } from '../workspace/guide-export';
import { check, type CheckOptions } from './check';
import { targetsAt } from './targets';
import { count, host, note, Refusal, resolvePath, shownPath } from './terminal';

export interface ExportOptions extends Pick<CheckOptions, 'format' | 'offline' | 'disable'> {
  readonly out?: string;
  /** Write nothing, and say whether the folder is current. */
  readonly check: boolean;
}

export async function exportGuide(given: string, options: ExportOptions): Promise<number> {
  const root = onlyGuideAt(resolvePath(given));
  const folder =
    options.out === undefined ? joined(root, 'fsh-generated/resources') : resolvePath(options.out);
  if ((host.files.stat(folder)?.kind ?? 'folder') !== 'folder')
    throw new Refusal(`${shownPath(folder)} is not a folder.`);
  let isComplete = true;
  const onChecked = async (guide: Guide): Promise<void> => {
    const { plan, notes, isWhole } = prepareExport(guide, folder);
    notes.forEach(note);
    if (!plan) return;
    if (!options.check) await carryOut(host.files, plan);
    const isCurrent = tell(plan, options.check);
    isComplete = isWhole && (isCurrent || !options.check);
  };
  const status = await check(pathOf(root), { ...options, fix: false, validate: false, onChecked });
  return status || Number(!isComplete);
}

function onlyGuideAt(target: string): string {
  const [first, ...others] = targetsAt([target], note);
  if (first.isLone)
    throw new Refusal(
      `${shownPath(target)} holds no sushi-config.yaml, which gives the resources their URLs.`,
    );
  if (others.length === 0) return first.uri;
  const names = [first, ...others].map((each) => shownPath(each.uri));
  throw new Refusal(`${shownPath(target)} holds several guides. Name one: ${listed(names)}.`);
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
