import { tuneEngine } from '../hosts/node/engine';
import { parentOf } from '../workspace/files/uris';
import { type Finding, type Guide, isFsh, type Service, type Unchecked } from '../workspace/service';
import type { Outcome } from './findings';
import { REPORTS } from './reports';
import { type Open, Run, type RunOptions } from './run';
import { host, UserError, resolvePath } from './terminal';

export interface CheckOptions extends RunOptions {
  readonly format: string;
  readonly hints?: boolean;
  readonly watch?: boolean;
  /** The least severity that fails the check. The default is `error`. */
  readonly failOn?: string;
  /** Is given each guide once its findings are known. */
  readonly onChecked?: (guide: Guide, service: Service) => Promise<void>;
}

/** The exit status, or nothing while it watches. */
export async function check(
  given: string | readonly string[],
  options: CheckOptions,
): Promise<number | undefined> {
  tuneEngine();
  const report = REPORTS.get(options.format);
  if (!report)
    throw new UserError(`There is no format "${options.format}". Use ${[...REPORTS.keys()].join(', ')}.`);
  if (options.watch && options.fix)
    throw new UserError('--fix cannot go with --watch, since it would rewrite files while you edit them.');
  if (options.updateBaseline && (options.watch || options.validate === false))
    throw new UserError(
      '--update-baseline needs one whole check, so it cannot go with --watch or --no-validate.',
    );
  const { failOn = 'error' } = options;
  if (failOn !== 'error' && failOn !== 'warning')
    throw new UserError(`--fail-on takes error or warning, not "${failOn}".`);
  const paths = [given].flat().map(resolvePath);
  const run = new Run(options);
  if (options.watch) {
    const { checkOnChanges } = await import('./watch');
    await checkOnChanges(run.service, paths, async (open) => report(await round(run, paths, options, open)));
    return undefined;
  }
  // Each guide is let go before the next, so that only one is in memory.
  const outcome = await round(run, paths, options, ({ uri, isLone }) =>
    run.service.openGuide(uri, isLone),
  ).finally(() => run.service.close());
  process.stdout.write(report(outcome));
  if (run.faults > 0) return 2;
  return outcome.findings.some(({ severity }) => severity === 'error' || severity === failOn) ? 1 : 0;
}

async function round(
  run: Run,
  paths: readonly string[],
  options: CheckOptions,
  open: Open,
): Promise<Outcome> {
  const { service } = run;
  const findings: Finding[][] = [];
  const unchecked: (readonly Unchecked[])[] = [];
  let [fileCount, acceptedCount] = [0, 0];
  for (const target of service.findTargets(paths, (complaint) => run.fail(complaint))) {
    const guide = open(target);
    const uris = target.urisIn(guide);
    findings.push(await service.check(guide, uris, run.checking));
    await options.onChecked?.(guide, service);
    if (run.checking.validates) unchecked.push(uris.flatMap((uri) => service.unchecked(guide, uri)));
    acceptedCount += guide.acceptance.countIn(uris);
    fileCount += uris.filter(isFsh).length;
  }
  const explain = (code: string): string | undefined => service.explanationOf(code)?.markdown;
  return {
    folder: baseOf(paths),
    fileCount,
    acceptedCount,
    findings: findings.flat(),
    unchecked: unchecked.flat(),
    listsHints: options.hints,
    explain,
  };
}

function baseOf([only, ...others]: readonly string[]): string {
  if (others.length > 0) return resolvePath('.');
  return host.files.stat(only)?.kind === 'folder' ? only : parentOf(only);
}
