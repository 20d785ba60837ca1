// Checks a guide to its end, for a caller that can wait: the command line, or a program.
import { Diagnostic, Range } from 'vscode-languageserver-types';
import { SITE_CODES } from '../../guide/checks/codes';
import { WORKSPACE_CODES } from '../../guide/config/codes';
import { SEVERITY_OF } from '../../source/codes';
import { VALIDATION_CODES } from '../../validation/core/codes';
import type { Downloader } from '../downloader';
import { UserError } from '../files/user-error';
import type { Guide } from '../guide';
import { labelOf } from '../packages/catalog';
import type { ServerChoice } from '../terminology/choice';
import { withoutDisabled } from '../warnings';
import { type Finding, severityOf } from './findings';
import { fix } from './fix';

/** An answer can raise new questions: a code that is not in one include may be in the next. */
const MOST_SERVER_ROUNDS = 5;

export interface CheckOptions {
  /** Codes of warnings and hints. */
  readonly disabled: readonly string[];
  readonly validates: boolean;
  readonly downloads: boolean;
  /** First applies the unambiguous fixes, and writes the files. */
  readonly fixes?: boolean;
  /** Accepts the present warnings of the whole guide. */
  readonly updatesBaseline?: boolean;
  /** Takes a sentence for the user, on progress or on what could not be done. */
  readonly onNote: (note: string) => void;
}

interface Outside {
  readonly downloader: Downloader;
  readonly terminology?: ServerChoice;
}

export async function checkGuide(
  { downloader, terminology }: Outside,
  guide: Guide,
  uris: readonly string[],
  options: CheckOptions,
): Promise<Finding[]> {
  const download = (): Promise<void> => downloadFor(guide, downloader, options);
  await download();
  if (options.downloads) {
    // Only a check tells whether the automatic packages that are loaded will do.
    for (const uri of uris) guide.diagnostics(uri);
    await download();
  }
  if (options.validates)
    await askingServer(
      terminology,
      () => uris.forEach((uri) => guide.findingDiagnostics(uri)),
      options.onNote,
    );
  if (options.fixes) {
    await fix(guide, uris, options);
    // A fix may have added a dependency.
    await download();
  }
  if (options.updatesBaseline) options.onNote(await guide.acceptance.updateBaseline());
  return uris.flatMap((uri) => findingsIn(guide, uri, options));
}

async function downloadFor(
  { setup }: Guide,
  downloader: Downloader,
  { downloads, onNote }: CheckOptions,
): Promise<void> {
  let latest = '';
  if (downloads)
    await downloader.fetch(setup, {
      onProgress(progress) {
        if (labelOf(progress) !== latest) onNote(`Fetching ${labelOf(progress)}`);
        latest = labelOf(progress);
      },
    });
  while (setup.indexing) await setup.indexing;
}

/** Validates until the terminology server has answered all that validation asks, or has failed. */
export async function askingServer(
  terminology: ServerChoice | undefined,
  validate: () => void,
  onNote: CheckOptions['onNote'],
): Promise<void> {
  const server = terminology?.server;
  if (!server) return;
  const faultBefore = server.fault;
  for (let round = 0; round < MOST_SERVER_ROUNDS; round++) {
    validate();
    if (!server.validations.isBusy) break;
    await server.validations.settled();
  }
  if (server.fault && !faultBefore)
    onNote(`Some codes are not checked. The terminology server fails: ${server.fault}.`);
}

/** Refuses a code that cannot be turned off. */
export function warningCode(code: string): string {
  const severity = new Map<string, string>(
    Object.entries({ ...SEVERITY_OF, ...VALIDATION_CODES, ...WORKSPACE_CODES, ...SITE_CODES }),
  ).get(code);
  if (!severity) throw new UserError(`No diagnostic has the code "${code}". docs/diagnostics.md lists them.`);
  if (severity === 'error')
    throw new UserError(`"${code}" is an error, and only warnings can be turned off.`);
  return code;
}

function findingsIn(guide: Guide, uri: string, { disabled, validates }: CheckOptions): Finding[] {
  const all = guide.acceptance.shownIn(uri, validates);
  const document = all.length > 0 ? guide.documentOf(uri) : undefined;
  const lineOf = (line: number): string | undefined =>
    document?.getText(Range.create(line, 0, line + 1, 0)).trimEnd();
  return withoutDisabled(all, disabled)
    .sort(({ range: { start: a } }, { range: { start: b } }) => a.line - b.line || a.character - b.character)
    .map((diagnostic) => ({
      file: uri,
      range: diagnostic.range,
      severity: severityOf(diagnostic),
      code: String(diagnostic.code),
      message: Diagnostic.getMessageString(diagnostic),
      sourceLine: lineOf(diagnostic.range.start.line),
      related: (diagnostic.relatedInformation ?? [])
        .filter(({ location }) => guide.host.files.serves(location.uri))
        .map(({ location, message }) => ({ file: location.uri, range: location.range, message })),
    }));
}
