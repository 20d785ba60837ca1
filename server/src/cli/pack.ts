import { parseArgs } from 'node:util';
import { pathOf } from '../hosts/node/paths';
import type { Guide, Service } from '../workspace/service';
import { check, type CheckOptions } from './check';
import { Run } from './run';
import { count, host, note, UserError, resolvePath, shownPath } from './terminal';

interface PackOptions extends Pick<CheckOptions, 'format' | 'offline' | 'disable'> {
  readonly out?: string;
  readonly install?: boolean;
}

const OPTIONS = {
  out: { type: 'string' },
  install: { type: 'boolean' },
  format: { type: 'string', default: 'text' },
  disable: { type: 'string', multiple: true },
  offline: { type: 'boolean' },
} as const;

function targetOf({ out, install }: PackOptions): string | undefined {
  if (out === undefined && install) return undefined;
  if (!out) throw new UserError('pack needs --out FILE.tgz, or --install, or both.');
  const uri = resolvePath(out);
  if (host.files.stat(uri)?.kind === 'folder' || /[/\\]$/.test(out))
    throw new UserError(`${shownPath(uri)} is a folder. Give --out a file, such as package.tgz.`);
  // A slip such as `--out sushi-config.yaml` must not cost a source file.
  if (host.files.stat(uri) && !/\.(tgz|tar\.gz)$/i.test(out))
    throw new UserError(`${shownPath(uri)} exists, and only a file that ends in .tgz is replaced.`);
  return uri;
}

export async function pack(args: string[]): Promise<number> {
  const { values: options, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  if (positionals.length > 1) throw new UserError(`pack takes one guide, and got ${positionals.length}.`);
  const target = targetOf(options);
  const root = new Run().onlyGuideAt(resolvePath(positionals[0] ?? '.'));
  let made: Awaited<ReturnType<Service['packageOf']>> | undefined;
  const onChecked = async (guide: Guide, service: Service): Promise<void> => {
    made = await service.packageOf(guide);
  };
  const status = await check(pathOf(root), { ...options, validate: false, needsIndirect: true, onChecked });
  if (status || !made || 'reasons' in made) {
    if (made && 'reasons' in made) made.reasons.forEach(note);
    note('No package is made.');
    return status || 1;
  }
  const { id, version, definitionCount, exampleCount, notes } = made;
  notes.forEach(note);
  const counts = `${count(definitionCount, 'definition')} and ${count(exampleCount, 'example')}`;
  if (target !== undefined) {
    await made.write(target);
    note(`Packed ${id}#${version} to ${shownPath(target)}: ${counts}.`);
  }
  if (options.install) note(`Installed ${id}#dev in ${shownPath(await made.install())}: ${counts}.`);
  return 0;
}
