import fs from 'node:fs';
import path from 'node:path';
import { contentOf, EXPORT_LIST, type ExportPlan } from './plan';

/** A rename replaces a link itself, where writing would follow it out of the folder. */
function replace(file: string, text: string): void {
  const draft = path.join(path.dirname(file), `${EXPORT_LIST}-${process.pid}`);
  try {
    fs.rmSync(draft, { force: true });
    fs.writeFileSync(draft, text, { flag: 'wx' });
    fs.renameSync(draft, file);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

export function carryOut({ folder, writes, removals, listed }: ExportPlan): void {
  fs.mkdirSync(folder, { recursive: true });
  // Removals come first, since on some disks a name that changed only in case is still the same file.
  for (const name of removals) fs.rmSync(path.join(folder, name), { force: true });
  // The list comes next, so that a run that is cut off leaves no file unlisted.
  const [list, text] = [path.join(folder, EXPORT_LIST), listed.map((name) => `${name}\n`).join('')];
  if ((contentOf(list) ?? '') !== text) replace(list, text);
  for (const [name, content] of writes) replace(path.join(folder, name), content);
}
