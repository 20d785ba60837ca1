// The warnings that a guide had when its baseline was written.
import { Diagnostic, DiagnosticSeverity, Range } from 'vscode-languageserver-types';
import { readSource, workspaceDiagnostic } from './files/source-file';
import { joined, relativePath } from './files/uris';
import type { Guide } from './guide';
import { PRODUCT } from './product';
import { lastAtOrBefore } from '../syntax/characters';
import {
  BASELINE_NAME,
  type BaselineEntry,
  baselineEntry,
  BaselineError,
  parseBaseline,
  printBaseline,
} from './baseline-file';

type Field = keyof BaselineEntry;

/** These tell that a check was not made, or that an acceptance is out of date. To accept one would hide more. */
const NEVER_ACCEPTED = /^(dependency-.*(missing|damaged)|internal-error|unused-ignore)$/;

export const mayBeAccepted = ({ severity, code }: Diagnostic): boolean =>
  severity !== DiagnosticSeverity.Error && !NEVER_ACCEPTED.test(String(code));

const entersBaseline = (diagnostic: Diagnostic): boolean =>
  diagnostic.severity === DiagnosticSeverity.Warning && mayBeAccepted(diagnostic);

export class GuideBaseline {
  readonly uri: string | undefined;
  private stamp?: string;
  private bySubject = new Map<string, BaselineEntry[]>();
  private hasChanged = false;
  private isOwnRelease = true;
  private fault?: BaselineError;

  constructor(private readonly guide: Guide) {
    this.uri = guide.root && joined(guide.root, BASELINE_NAME);
  }

  /** The error of a baseline that cannot be used. It then accepts nothing. */
  problems(): Diagnostic[] {
    this.refresh();
    const { fault } = this;
    return fault
      ? [
          workspaceDiagnostic(
            'baseline-unreadable',
            fault.message,
            Range.create(fault.line, 0, fault.line, 0),
          ),
        ]
      : [];
  }

  /** Whether the file has changed since the last call. */
  takeChange(): boolean {
    this.refresh();
    const { hasChanged } = this;
    this.hasChanged = false;
    return hasChanged;
  }

  /** Those of a file's diagnostics that the baseline holds. Each entry accepts one. */
  accepted(uri: string, diagnostics: readonly Diagnostic[]): Set<Diagnostic> {
    this.refresh();
    const accepted = new Set<Diagnostic>();
    if (this.bySubject.size === 0) return accepted;
    const found = this.entriesOf(uri, diagnostics);
    const subjects = new Set([...found.values()].map(({ subject }) => subject));
    let unused = [...subjects].flatMap((subject) => this.bySubject.get(subject) ?? []);
    const matches: Field[][] = [
      ['message', 'source'],
      ['message'],
      ...(this.isOwnRelease ? [] : [['source' as const]]),
    ];
    for (const fields of matches) {
      const keyOf = (entry: BaselineEntry): string =>
        [entry.subject, entry.code, ...fields.map((field) => entry[field])].join('\t');
      const byKey = grouped(unused, keyOf);
      for (const [diagnostic, entry] of found)
        if (!accepted.has(diagnostic) && byKey.get(keyOf(entry))?.pop()) accepted.add(diagnostic);
      unused = [...byKey.values()].flat();
    }
    return accepted;
  }

  /** Takes the diagnostics of every file, and gives the number of warnings that it stores. */
  async write(byFile: ReadonlyMap<string, readonly Diagnostic[]>): Promise<number> {
    this.refresh();
    if (this.fault) throw this.fault;
    const entries = [...byFile].flatMap(([uri, diagnostics]) => [
      ...this.entriesOf(uri, diagnostics).values(),
    ]);
    await this.guide.host.files.write(this.uri!, printBaseline({ release: PRODUCT.version, entries }));
    return entries.length;
  }

  private entriesOf(uri: string, diagnostics: readonly Diagnostic[]): Map<Diagnostic, BaselineEntry> {
    const warnings = diagnostics.filter(entersBaseline);
    if (warnings.length === 0) return new Map();
    const { guide } = this;
    const [document, file] = [guide.documentOf(uri), guide.project.file(uri)];
    const items = (file?.declarations ?? [])
      .filter(({ name }) => name !== '')
      .map(({ kind, name, namePlace }) => ({
        subject: `${kind} ${name}`,
        line: file!.rangeOf(namePlace).start.line,
      }));
    return new Map(
      warnings.map((warning) => {
        const { line } = warning.range.start;
        const item = items[lastAtOrBefore(items, line, (each) => each.line)];
        const subject = item?.line <= line ? item.subject : relativePath(guide.root!, uri);
        const source = document?.getText(Range.create(line, 0, line + 1, 0)) ?? '';
        return [
          warning,
          baselineEntry(subject, String(warning.code), source, Diagnostic.getMessageString(warning)),
        ];
      }),
    );
  }

  private refresh(): void {
    const { files } = this.guide.host;
    const stamp = this.uri && files.stat(this.uri)?.stamp;
    if (stamp === this.stamp) return;
    this.hasChanged = true;
    [this.stamp, this.bySubject, this.fault] = [stamp, new Map(), undefined];
    if (stamp === undefined) return;
    try {
      const text = readSource(files, this.uri!)?.text;
      if (text === undefined) throw new BaselineError(`${BASELINE_NAME} cannot be read as a file.`);
      const { release, entries } = parseBaseline(text);
      this.isOwnRelease = release === PRODUCT.version;
      this.bySubject = grouped(entries, ({ subject }) => subject);
    } catch (error) {
      if (!(error instanceof BaselineError)) throw error;
      this.fault = error;
    }
  }
}

function grouped(
  entries: readonly BaselineEntry[],
  keyOf: (entry: BaselineEntry) => string,
): Map<string, BaselineEntry[]> {
  const groups = new Map<string, BaselineEntry[]>();
  for (const entry of entries) {
    const key = keyOf(entry);
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return groups;
}
