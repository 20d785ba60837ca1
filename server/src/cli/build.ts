import { parseArgs } from 'node:util';
import { pathOf } from '../hosts/node/paths';
import { joined } from '../workspace/files/uris';
import type { Guide, Service } from '../workspace/service';
import { check, type CheckOptions } from './check';
import { Run } from './run';
import { count, host, note, UserError, resolvePath, shownPath } from './terminal';

interface BuildOptions extends Omit<CheckOptions, 'fix' | 'updateBaseline' | 'onChecked'> {
  readonly out?: string;
  readonly snapshot?: boolean;
}

const OPTIONS = {
  out: { type: 'string' },
  snapshot: { type: 'boolean' },
  format: { type: 'string', default: 'text' },
  'fail-on': { type: 'string' },
  hints: { type: 'boolean' },
  disable: { type: 'string', multiple: true },
  validate: { type: 'boolean' },
  'no-validate': { type: 'boolean' },
  'terminology-server': { type: 'string' },
  watch: { type: 'boolean' },
  offline: { type: 'boolean' },
} as const;

/** The exit status, or nothing while it watches. */
export async function build(args: string[]): Promise<number | undefined> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  if (positionals.length > 1) throw new UserError(`build takes one guide, and got ${positionals.length}.`);
  if (values.out === '') throw new UserError('--out needs a folder.');
  const { 'fail-on': failOn, 'terminology-server': terminologyServer } = values;
  // Most warnings are validation's, so a run that asks about them means those too.
  const validate =
    !values['no-validate'] && (values.validate || failOn === 'warning' || terminologyServer !== undefined);
  return buildGuide(positionals[0] ?? '.', { ...values, failOn, terminologyServer, validate });
}

async function buildGuide(given: string, options: BuildOptions): Promise<number | undefined> {
  const root = new Run().onlyGuideAt(resolvePath(given));
  const folder = options.out === undefined ? root : resolvePath(options.out);
  const generated = joined(folder, 'fsh-generated');
  for (const each of [folder, generated])
    if ((host.files.stat(each)?.kind ?? 'folder') !== 'folder')
      throw new UserError(`${shownPath(each)} is not a folder.`);
  let isComplete = true;
  const onChecked = async (guide: Guide, service: Service): Promise<void> => {
    const { files, notes, isWhole, write } = await service.build(guide, folder, options);
    notes.forEach(note);
    isComplete = isWhole;
    if (!write) return;
    const { written, removed } = await write();
    const counts = `${written} written, ${files.size - written} unchanged, ${removed} removed`;
    note(`Built ${count(files.size, 'file')} in ${shownPath(generated)}: ${counts}.`);
  };
  const status = await check(pathOf(root), { ...options, needsIndirect: options.snapshot, onChecked });
  return status === undefined ? undefined : status || Number(!isComplete);
}
