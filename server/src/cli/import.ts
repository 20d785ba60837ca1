import { tuneEngine } from '../hosts/node/engine';
import { type ImportInput, type ImportResult, packageIn } from '../workspace/service';
import { Run } from './run';
import { count, host, note, printable, resolvePath, shownPath } from './terminal';

export interface ImportOptions {
  readonly into?: string;
  readonly offline: boolean;
}

/** A smaller import ends before progress would be of use. */
const FEWEST_STEPS_SHOWN = 500;
const PROGRESS_LINES = 10;

/** A file of that name wins over a package. */
function inputOf(given: string): ImportInput {
  const uri = resolvePath(given);
  const request = packageIn(given);
  return !request || host.files.entryKind(uri) ? { uri } : { package: request };
}

export async function importResources(
  given: readonly string[],
  { into, offline }: ImportOptions,
): Promise<number> {
  tuneEngine();
  const run = new Run({ offline, validate: false });
  let shown = 0;
  const result = await run.service.importResources(given.map(inputOf), {
    ...run.checking,
    into: into === undefined ? undefined : resolvePath(into),
    onProgress({ done, total }) {
      const step = Math.floor((done * PROGRESS_LINES) / total);
      if (total >= FEWEST_STEPS_SHOWN && step > shown)
        note(`Converting and checking: ${(step * 100) / PROGRESS_LINES}%`);
      shown = step;
    },
  });
  const output =
    into === undefined
      ? [...result.files.values()].join('\n')
      : result.written.map((uri) => `${printable(shownPath(uri))}\n`).join('');
  process.stdout.write(output);
  tell(result, into !== undefined);
  return run.faults > 0 ? 2 : Number(result.resources.some((one) => one.result !== 'equal'));
}

function tell({ resources, replaced }: ImportResult, isWritten: boolean): void {
  for (const { source, line, problems, notes } of resources)
    for (const text of [...problems, ...notes]) note(`${source}${line ? `:${line}` : ''}: ${text}`);
  if (isWritten)
    for (const uri of replaced)
      note(`Delete ${shownPath(uri)}: while it is there, SUSHI uses it in place of the new FSH.`);
  const countOf = (result: string): number => resources.filter((one) => one.result === result).length;
  const parts = [
    [countOf('equal'), 'equal'],
    [countOf('equivalent'), 'equal but for what SUSHI fills in or leaves to the parent'],
    [countOf('different'), 'different or not checked'],
  ] as const;
  const imported = parts.reduce((sum, [number]) => sum + number, 0);
  const outcomes = parts.filter(([number]) => number > 0).map(([number, words]) => `${number} ${words}`);
  const left = resources.length - imported;
  note(
    `Imported ${count(imported, 'resource')}.${imported > 0 ? ` Built again from the FSH: ${outcomes.join(', ')}.` : ''}${left > 0 ? ` Not imported: ${count(left, 'file')}.` : ''}`,
  );
}
