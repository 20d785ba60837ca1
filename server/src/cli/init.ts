import path from 'node:path';
import { createGuide, type NewGuideOptions, NewGuideRefusal } from '../workspace/new-guide';
import { resolvePath } from './targets';
import { note, printable, Refusal, shownPath } from './terminal';

export function init(given: string, options: NewGuideOptions): number {
  const folder = resolvePath(given);
  const shown = (name: string): string => shownPath(path.join(folder, name));
  try {
    const { written, kept } = createGuide(folder, options);
    for (const name of written) process.stdout.write(`${printable(shown(name))}\n`);
    for (const name of kept) note(`${shown(name)} was there already, and is left as it is.`);
  } catch (error) {
    throw error instanceof NewGuideRefusal ? new Refusal(error.message) : error;
  }
  note(`Put your own canonical URL and publisher into ${shown('sushi-config.yaml')}.`);
  return 0;
}
