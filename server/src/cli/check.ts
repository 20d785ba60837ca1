import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Diagnostic, Range } from 'vscode-languageserver-types';
import { tuneEngine } from '../hosts/node/engine';
import { SEVERITY_OF } from '../source/codes';
import { VALIDATION_CODES } from '../validation/core/codes';
import { WORKSPACE_CODES } from '../workspace/config/codes';
import { Downloader } from '../workspace/downloader';
import { parentOf } from '../workspace/files/uris';
import type { Guide, GuideOptions } from '../workspace/guide';
import { isFsh } from '../workspace/layout';
import { labelOf } from '../workspace/packages/catalog';
import type { ServerChoice } from '../workspace/terminology/choice';
import { withoutDisabled } from '../workspace/warnings';
import { type Finding, type Outcome, severityOf } from './findings';
import { fix } from './fix';
import { REPORTS } from './reports';
import { type Open, targetsAt } from './targets';
import { host, note, noteLines, Refusal, resolvePath } from './terminal';
import { askServer, chooseServer } from './terminology';

export interface CheckOptions {
  readonly format: string;
  readonly fix: boolean;
  readonly offline: boolean;
  readonly disable: readonly string[];
  readonly hints?: boolean;
  readonly watch?: boolean;
  /** The default is true. */
  readonly validate?: boolean;
  /** The least severity that fails the check. The default is `error`. */
  readonly failOn?: string;
  readonly terminologyServer?: string;
  /** Is given each guide once its findings are known. */
  readonly onChecked?: (guide: Guide) => Promise<void>;
}

/** The exit status, or nothing while it watches. */
export async function check(
  given: string | readonly string[],
  options: CheckOptions,
): Promise<number | undefined> {
  tuneEngine();
  const report = REPORTS.get(options.format);
  if (!report)
    throw new Refusal(`There is no format "${options.format}". Use ${[...REPORTS.keys()].join(', ')}.`);
  if (options.watch && options.fix)
    throw new Refusal('--fix cannot go with --watch, since it would rewrite files while you edit them.');
  const { failOn = 'error' } = options;
  if (failOn !== 'error' && failOn !== 'warning')
    throw new Refusal(`--fail-on takes error or warning, not "${failOn}".`);
  const paths = [given].flat().map(resolvePath);
  const terminology = chooseServer(options.terminologyServer, options.offline);
  const run = new Run(paths, options, terminology);
  if (options.watch) {
    const { checkOnChanges } = await import('./watch');
    await checkOnChanges(paths, async (open) => report(await run.round(open)));
    return undefined;
  }
  // Each guide is let go before the next, so that only one is in memory.
  const outcome = await run
    .round((target, guideOptions) => target.open(guideOptions))
    .finally(() => terminology.use(undefined));
  process.stdout.write(report(outcome));
  if (run.faults > 0) return 2;
  return outcome.findings.some(({ severity }) => severity === 'error' || severity === failOn) ? 1 : 0;
}

class Run {
  /** How often a part of the work could not be done. */
  faults = 0;
  private readonly disabled: readonly string[];
  private readonly downloader = new Downloader(host.home);
  private readonly guideOptions: GuideOptions = {
    host,
    onFault: (error, where) => this.fail(faultText(error, where)),
    // It shows as a warning on its resource, and validation never changes the exit status by itself.
    onValidationFault: (error, where) => noteLines(faultText(error, where)),
  };

  constructor(
    private readonly paths: readonly string[],
    private readonly options: CheckOptions,
    private readonly terminology: ServerChoice,
  ) {
    this.disabled = options.disable.flatMap((codes) => codes.split(',')).map(warningCode);
  }

  async round(open: Open): Promise<Outcome> {
    const { options, disabled, downloader } = this;
    const validates = options.validate !== false;
    const isOnline = !options.offline && !host.isOffline;
    const findings: Finding[][] = [];
    let fileCount = 0;
    for (const target of targetsAt(this.paths, (complaint) => this.fail(complaint))) {
      const guide = open(target, {
        ...this.guideOptions,
        skipIndirect: !validates,
        terminology: this.terminology,
      });
      const uris = target.urisIn(guide);
      if (isOnline) await downloadFor(downloader, guide, uris);
      if (validates) await askServer(this.terminology, guide, uris);
      if (options.fix) {
        await fix(guide, uris, disabled, validates);
        // A fix may have added a dependency.
        if (isOnline) await download(downloader, guide);
      }
      findings.push(...uris.map((uri) => findingsIn(guide, uri, disabled, validates)));
      await options.onChecked?.(guide);
      fileCount += uris.filter(isFsh).length;
    }
    return { folder: baseOf(this.paths), fileCount, findings: findings.flat(), listsHints: options.hints };
  }

  private fail(complaint: string): void {
    this.faults++;
    noteLines(complaint);
  }
}

function faultText(error: unknown, where: string): string {
  return `Fault in ${where}: ${error instanceof Error ? error.stack : String(error)}`;
}

function baseOf([only, ...others]: readonly string[]): string {
  if (others.length > 0) return resolvePath('.');
  return host.files.stat(only)?.kind === 'folder' ? only : parentOf(only);
}

/** Only a check tells whether the automatic packages at hand will do. */
async function downloadFor(downloader: Downloader, guide: Guide, uris: readonly string[]): Promise<void> {
  await download(downloader, guide);
  for (const uri of uris) guide.diagnostics(uri);
  await download(downloader, guide);
}

async function download(downloader: Downloader, { setup }: Guide): Promise<void> {
  let latest = '';
  await downloader.fetch(setup, {
    onProgress(progress) {
      if (labelOf(progress) !== latest) note(`Fetching ${labelOf(progress)}`);
      latest = labelOf(progress);
    },
  });
}

function warningCode(code: string): string {
  const severity = new Map<string, string>(
    Object.entries({ ...SEVERITY_OF, ...VALIDATION_CODES, ...WORKSPACE_CODES }),
  ).get(code);
  if (!severity) throw new Refusal(`No diagnostic has the code "${code}". docs/diagnostics.md lists them.`);
  if (severity === 'error') throw new Refusal(`"${code}" is an error, and only warnings can be turned off.`);
  return code;
}

function findingsIn(guide: Guide, uri: string, disabled: readonly string[], validates: boolean): Finding[] {
  const all = [...guide.diagnostics(uri), ...(validates ? guide.findingDiagnostics(uri) : [])];
  const document = all.length > 0 ? guide.documentOf(uri) : undefined;
  return withoutDisabled(all, disabled)
    .sort(({ range: { start: a } }, { range: { start: b } }) => a.line - b.line || a.character - b.character)
    .map((diagnostic) => ({
      file: uri,
      range: diagnostic.range,
      severity: severityOf(diagnostic),
      code: String(diagnostic.code),
      message: Diagnostic.getMessageString(diagnostic),
      sourceLine: document && lineOf(document, diagnostic.range.start.line),
      related: (diagnostic.relatedInformation ?? [])
        .filter(({ location }) => host.files.serves(location.uri))
        .map(({ location, message }) => ({ file: location.uri, range: location.range, message })),
    }));
}

function lineOf(document: TextDocument, line: number): string {
  return document.getText(Range.create(line, 0, line + 1, 0)).trimEnd();
}
