import { joined } from '../workspace/files/uris';
import type { NewGuideOptions } from '../workspace/service';
import { Run } from './run';
import { note, printable, resolvePath, shownPath } from './terminal';

export async function init(given: string, options: NewGuideOptions): Promise<number> {
  const folder = resolvePath(given);
  const shown = (name: string): string => shownPath(joined(folder, name));
  const { written, kept } = await new Run().service.createGuide(folder, options);
  for (const name of written) process.stdout.write(`${printable(shown(name))}\n`);
  for (const name of kept) note(`${shown(name)} was there already, and is left as it is.`);
  note(`Put your own canonical URL and publisher into ${shown('sushi-config.yaml')}.`);
  return 0;
}
