// Validates a guide's predefined JSON and XML files, and shows each finding in its file.
import { deepEqual } from 'fast-equals';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic, Range } from 'vscode-languageserver-types';
import { findingDiagnostic, type FindingFix, type ShownFinding } from '../features/findings';
import { formatPath } from '../fhir/json-path';
import type { PackageEntry } from '../fhir/library';
import type { StoredResource } from '../fhir/resource-store';
import type { JsonObject } from '../fhir/resources';
import { Memo, Signal } from '../incremental/memo';
import type { Sliced } from '../incremental/sliced';
import type { Findings } from '../project/findings/findings';
import type { Jobs } from '../project/findings/jobs';
import { linkOfCause } from '../project/findings/placing';
import { storedEntry } from '../project/guide-store';
import type { Remedy, Validation, Wording } from '../validation/core/finding';
import type { Span } from './config/configuration';
import type { Files } from './files/files';
import { encodingProblem, readSource } from './files/source-file';
import { nameOf } from './files/uris';
import { summarize } from './packages/summary';
import { isGuarded, wholeResource } from './packages/trim';
import { isPublished } from './predefined/folders';
import { entriesByFile, parseResource } from './predefined/load';
import { jsonLocator, xmlLocator, type Locator } from './predefined/positions';
import type { Setup } from './setup';

export const isResourceFile = (uri: string): boolean => /\.(json|xml)$/i.test(uri);

interface Watched {
  readonly job: Sliced<Validation>;
  readonly result: Memo<Validation>;
}

export class PredefinedFiles {
  private entries = new Map<string, PackageEntry>();
  private running?: { readonly jobs: Jobs; readonly byUri: Map<string, Watched> };
  private readonly openTexts = new Map<string, string>();
  private readonly edits = new Map<string, Signal>();

  constructor(
    private readonly files: Files,
    private readonly root: string | undefined,
    private readonly setup: Setup,
    private readonly findings: Findings,
    private readonly onStale: (uri: string) => void,
  ) {}

  /** Takes the files from the setup anew. Gives those that it had, and those that it has. */
  follow(): string[] {
    const { root, setup } = this;
    const before = this.uris();
    const published = [...entriesByFile(setup.library)].filter(
      ([file, { resourceType }]) =>
        resourceType !== 'Unknown' && isPublished(this.files, setup.configuration, root!, file),
    );
    this.entries = new Map(published);
    return [...before, ...this.uris()];
  }

  hasChangedOnDisk(uri: string): boolean {
    return !this.setup.scanner!.isCurrent(uri, this.setup.library.release);
  }

  uris(): string[] {
    return [...this.entries.keys()];
  }

  has(uri: string): boolean {
    return this.entries.has(uri);
  }

  /** No text means that the editor closed the file. Other resources see only what is saved. */
  setOpenText(uri: string, text: string | undefined): void {
    if (text === undefined) this.openTexts.delete(uri);
    else this.openTexts.set(uri, text);
    this.edits.get(uri)?.notify();
    this.onStale(uri);
  }

  documentOf(uri: string): TextDocument | undefined {
    const text = this.openTexts.get(uri) ?? readSource(this.files, uri)?.text;
    return text === undefined
      ? undefined
      : TextDocument.create(uri, uri.slice(uri.lastIndexOf('.') + 1), 0, text);
  }

  advance(uri: string, deadline: number): boolean {
    return !this.has(uri) || this.watched(uri).job.advance(deadline);
  }

  isReady(uri: string): boolean {
    return !this.has(uri) || this.watched(uri).job.isReady;
  }

  validationOf(uri: string): Validation {
    return this.watched(uri).result.get();
  }

  /** The problems of the file itself. */
  problemsOf(uri: string): Diagnostic[] {
    const encoding = this.has(uri) ? this.setup.scanner!.encodingOf(uri) : undefined;
    return encoding && encoding !== 'utf-8' ? [encodingProblem(encoding)] : [];
  }

  findingsIn(uri: string): ShownFinding[] {
    const found = this.has(uri) ? this.validationOf(uri).findings : [];
    const document = found.length > 0 && this.documentOf(uri);
    if (!document) return [];
    const { project } = this.findings;
    const locate = (/\.xml$/i.test(uri) ? xmlLocator : jsonLocator)(document.getText());
    const subject = this.entries.get(uri)?.id ?? nameOf(uri);
    const words: Wording = { subject, path: (at) => formatPath(at) || subject };
    return found.map(({ code, path: at, message, cause, isHint = false, remedies = [] }) => {
      const link = cause && linkOfCause(project.model, cause);
      const owner = link && project.ownerOf(link.place);
      if (owner) project.noteLink(uri, owner.uri);
      const said = { code, isHint, message: message(words) };
      return {
        diagnostic: findingDiagnostic(project, said, rangeIn(document, locate(at).span), link ? [link] : []),
        fixes: () => remedies.flatMap((remedy) => fixOf(document, locate, remedy) ?? []),
      };
    });
  }

  private watched(uri: string): Watched {
    const { jobs } = this.findings;
    if (this.running?.jobs !== jobs) {
      this.running = { jobs, byUri: new Map() };
      this.edits.clear();
    }
    let watched = this.running.byUri.get(uri);
    if (!watched) {
      const edited = new Signal();
      const job = jobs.create(
        nameOf(uri),
        () => (edited.track(), this.resourceAt(uri)),
        /\.xml$/i.test(uri) ? 'xml' : 'json',
      );
      watched = { job, result: new Memo(() => job.get(), { onDoubt: () => this.onStale(uri) }) };
      this.edits.set(uri, edited);
      this.running.byUri.set(uri, watched);
    }
    return watched;
  }

  private resourceAt(uri: string): StoredResource | undefined {
    const [entry, open] = [this.entries.get(uri), this.openTexts.get(uri)];
    const stored = entry && storedEntry(entry);
    if (open === undefined && !isGuarded(entry?.resourceType)) return stored;
    const saved = readSource(this.files, uri)?.text;
    const text = open ?? saved;
    if (text === undefined) return stored;
    try {
      const parsed = parseResource(uri, text, this.setup.library.release, 'whole') as JsonObject;
      if (text === saved && deepEqual(parsed, stored?.json())) return stored;
      const [summary, json] = [summarize(parsed), wholeResource(parsed)];
      const written = (): JsonObject => parsed;
      return summary && { summary, origin: 'predefined', json: () => json, written, isWhole: () => true };
    } catch {
      // The editor's own support for JSON and XML shows what is half typed.
      return undefined;
    }
  }
}

function rangeIn(document: TextDocument, { start, end }: Span): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

/** Never certain, so that `check --fix` rewrites FSH alone. */
function fixOf(document: TextDocument, locate: Locator, { title, mends }: Remedy): FindingFix | undefined {
  const parameters = mends.filter((mend) => mend.kind === 'parameter');
  const edits = mends.flatMap((mend) => {
    if (mend.kind !== 'replace') return [];
    const { span, spell } = locate(mend.path);
    return spell ? { range: rangeIn(document, span), newText: spell(mend.value) } : [];
  });
  if (edits.length + parameters.length < mends.length) return undefined;
  return { title, changes: edits.length > 0 ? { [document.uri]: edits } : {}, parameters, certain: false };
}
