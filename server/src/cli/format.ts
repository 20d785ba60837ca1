import { Run } from './run';
import { count, note, printable, resolvePath, shownPath } from './terminal';

export async function format(paths: readonly string[], { check }: { check: boolean }): Promise<number> {
  let changed = 0;
  const run = new Run();
  const files = [
    ...new Set(
      paths.flatMap((given) => run.service.findFsh(resolvePath(given), (complaint) => run.fail(complaint))),
    ),
  ];
  for (const file of files) {
    try {
      if (!(await run.service.formatFile(file, check))) continue;
      changed++;
      process.stdout.write(`${printable(shownPath(file))}\n`);
    } catch (error) {
      run.fail(
        `${shownPath(file)} was left alone: ${error instanceof Error ? error.message : String(error)}`,
      );
    }
  }
  note(`${changed} of ${count(files.length, 'file')} ${check ? 'would change' : 'changed'}.`);
  return run.faults > 0 ? 2 : Number(check && changed > 0);
}
