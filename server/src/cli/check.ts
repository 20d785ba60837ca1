import os from 'node:os';
import path from 'node:path';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Diagnostic, Range } from 'vscode-languageserver-types';
import { SEVERITY_OF } from '../source/codes';
import { WORKSPACE_CODES } from '../workspace/config/codes';
import { Downloader } from '../workspace/downloader';
import { tuneEngine } from '../workspace/engine';
import { Guide, type GuideOptions } from '../workspace/guide';
import { findGuides, guideAround, guideOwning, isFsh, isSkipped, listFsh, statOf } from '../workspace/layout';
import { isOffline } from '../workspace/system/offline';
import { labelOf } from '../workspace/packages/catalog';
import { contains, pathOf, uriOf } from '../workspace/uris';
import { withoutDisabled } from '../workspace/warnings';
import { type Finding, severityOf } from './findings';
import { fix } from './fix';
import { REPORTS } from './reports';
import { note, noteLines, Refusal, shownPath } from './terminal';

export interface CheckOptions {
  readonly format: string;
  readonly fix: boolean;
  readonly offline: boolean;
  readonly disable: readonly string[];
}

export async function check(given: string, options: CheckOptions): Promise<number> {
  tuneEngine();
  const report = REPORTS.get(options.format);
  if (!report)
    throw new Refusal(`There is no format "${options.format}". Use ${[...REPORTS.keys()].join(', ')}.`);
  const disabled = options.disable.flatMap((codes) => codes.split(',')).map(warningCode);
  const target = pathOf(uriOf(path.resolve(given)))!;
  const downloader = new Downloader(os.homedir());
  const isOnline = !options.offline && !isOffline();
  const findings: Finding[][] = [];
  let fileCount = 0;
  let faults = 0;
  const onFault = (error: unknown, where: string): void => {
    faults++;
    noteLines(`Fault in ${where}: ${error instanceof Error ? error.stack : String(error)}`);
  };
  for (const guide of guidesAt(target, { home: os.homedir(), onFault })) {
    // Where only a part of a guide is asked for, its configuration still bears on that part.
    const uris = guide.uris().filter((uri) => uri === guide.setup.uri || contains(target, pathOf(uri)!));
    if (isOnline) await downloadFor(downloader, guide, uris);
    if (options.fix) {
      await fix(guide, uris, disabled);
      // A fix may have added a dependency.
      if (isOnline) await download(downloader, guide);
    }
    findings.push(...uris.map((uri) => findingsIn(guide, uri, disabled)));
    fileCount += uris.filter(isFsh).length;
  }
  const folder = statOf(target)?.isDirectory() ? target : path.dirname(target);
  const all = findings.flat();
  process.stdout.write(report({ folder, fileCount, findings: all }));
  if (faults > 0) return 2;
  return all.some(({ severity }) => severity === 'error') ? 1 : 0;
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
  const severity = new Map<string, string>(Object.entries({ ...SEVERITY_OF, ...WORKSPACE_CODES })).get(code);
  if (!severity) throw new Refusal(`No diagnostic has the code "${code}". docs/diagnostics.md lists them.`);
  if (severity === 'error') throw new Refusal(`"${code}" is an error, and only warnings can be turned off.`);
  return code;
}

/** One at a time, so that only one is in memory. */
function* guidesAt(target: string, options: GuideOptions): Generator<Guide> {
  const roots = rootsAt(target);
  for (const root of roots) yield Guide.inFolder(root, options);
  if (roots.length === 0)
    for (const file of loneFilesAt(target)) yield Guide.ofLoneFile(uriOf(file), options);
}

function rootsAt(target: string): string[] {
  const stats = statOf(target);
  if (!stats) throw new Refusal(`${shownPath(target)} does not exist.`);
  if (!stats.isDirectory()) return [guideOwning(target) ?? []].flat();
  const around = guideAround(target);
  return around === undefined ? findGuides(target).roots.sort() : [around];
}

function loneFilesAt(target: string): string[] {
  const shown = shownPath(target);
  if (!statOf(target)?.isDirectory()) {
    if (isFsh(target)) return [target];
    throw new Refusal(`${shown} is not a .fsh file, a sushi-config.yaml or a folder.`);
  }
  const files = listFsh(target, (name) => !isSkipped(name));
  if (files.length === 0) throw new Refusal(`${shown} holds no sushi-config.yaml and no .fsh file.`);
  const root = files.map(guideOwning).find((owner) => owner !== undefined);
  if (root !== undefined) throw new Refusal(`${shownPath(root)} has input/fsh, but no sushi-config.yaml.`);
  return files;
}

function findingsIn(guide: Guide, uri: string, disabled: readonly string[]): Finding[] {
  const document = guide.documentOf(uri);
  return withoutDisabled(guide.diagnostics(uri), disabled)
    .sort(({ range: { start: a } }, { range: { start: b } }) => a.line - b.line || a.character - b.character)
    .map((diagnostic) => ({
      file: pathOf(uri)!,
      range: diagnostic.range,
      severity: severityOf(diagnostic),
      code: String(diagnostic.code),
      message: Diagnostic.getMessageString(diagnostic),
      sourceLine: document && lineOf(document, diagnostic.range.start.line),
      related: (diagnostic.relatedInformation ?? []).flatMap(({ location, message }) => {
        const file = pathOf(location.uri);
        return file === undefined ? [] : { file, range: location.range, message };
      }),
    }));
}

function lineOf(document: TextDocument, line: number): string {
  return document.getText(Range.create(line, 0, line + 1, 0)).trimEnd();
}
