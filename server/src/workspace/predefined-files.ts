// Validates a guide's predefined JSON and XML files, and shows each finding in its file.
import { deepEqual } from 'fast-equals';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic, Range } from 'vscode-languageserver-types';
import { findingDiagnostic, type FindingFix, type ShownFinding } from '../features/findings';
import { locatorOf, type Locator, type Spot } from '../fhir/formats/positions';
import { formatOf, type FormatFault, type TextSpan } from '../fhir/formats/reading';
import { formatPath } from '../fhir/json-path';
import type { DefinitionPackage, PackageEntry } from '../fhir/library';
import type { StoredResource } from '../fhir/resource-store';
import type { JsonObject } from '../fhir/resources';
import { Memo, Signal } from '../incremental/memo';
import type { Sliced } from '../incremental/sliced';
import type { Findings } from '../project/findings/findings';
import type { Jobs } from '../project/findings/jobs';
import { linkOfCause } from '../project/findings/placing';
import { storedEntry } from '../project/guide-store';
import type { Finding, Remedy, Validation, Wording } from '../validation/core/finding';
import type { Files } from './files/files';
import { encodingProblem, readSource, workspaceDiagnostic } from './files/source-file';
import { nameOf } from './files/uris';
import { summarize } from './packages/summary';
import { isGuarded, wholeResource } from './packages/trim';
import { isPublished } from './predefined/folders';
import { entriesByFile, NO_TYPE, readPredefined, type ScannedFile } from './predefined/load';
import { unknownType, type UnknownType } from './predefined/resource-type';
import type { Setup } from './setup';

export { isResourceFile } from './predefined/folders';

/** A habit such as text in place of attributes makes a fault of every line. */
const MOST_FAULTS = 100;

interface Listed extends ScannedFile {
  /** The Publisher loads it. Of any other file only SUSHI's complaint counts, which is that it does not parse. */
  readonly isPublished: boolean;
  readonly entry: PackageEntry | undefined;
}

/** What a whole read of a file's current text finds. */
interface Checked {
  readonly stamp: string;
  readonly doesParse: boolean;
  readonly type: unknown;
  readonly faults: readonly FormatFault[];
}

interface Watched {
  readonly job: Sliced<Validation>;
  readonly result: Memo<Validation>;
  /** It changes when the guide gains or loses a logical model of that name. */
  readonly wrongType: Memo<UnknownType | undefined>;
}

export class PredefinedFiles {
  private listed = new Map<string, Listed>();
  private readonly checked = new Map<string, Checked>();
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
    const entries = entriesByFile(setup.library);
    this.listed = new Map();
    for (const [uri, file] of setup.scanner?.scannedFiles() ?? []) {
      const published = isPublished(this.files, setup.configuration, root!, uri);
      const entry = published && file.summary?.resourceType !== NO_TYPE ? entries.get(uri) : undefined;
      if (entry || file.isFaulty || file.unreadable)
        this.listed.set(uri, { ...file, isPublished: published, entry });
    }
    for (const [uri, { stamp }] of this.checked)
      if (this.listed.get(uri)?.stamp !== stamp) this.checked.delete(uri);
    return [...before, ...this.uris()];
  }

  hasChangedOnDisk(uri: string): boolean {
    return !this.setup.scanner!.isCurrent(uri, this.setup.library.release);
  }

  uris(): string[] {
    return [...this.listed.keys()];
  }

  has(uri: string): boolean {
    return this.listed.has(uri);
  }

  /** Undefined for a file that the Publisher does not load. */
  entryOf(uri: string): PackageEntry | undefined {
    return this.listed.get(uri)?.entry;
  }

  /** No text means that the editor closed the file. Other resources see only what is saved. */
  setOpenText(uri: string, text: string | undefined): void {
    if (text === undefined) this.openTexts.delete(uri);
    else this.openTexts.set(uri, text);
    this.checked.delete(uri);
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

  /** What keeps SUSHI from reading the file. */
  problemsOf(uri: string): Diagnostic[] {
    const file = this.listed.get(uri);
    if (!file) return [];
    const { unreadable, encoding = 'utf-8' } = file;
    if (unreadable)
      return [workspaceDiagnostic('predefined-unreadable', `This file cannot be read: ${unreadable}.`)];
    const problems = encoding === 'utf-8' ? [] : [encodingProblem(encoding)];
    // The scan parses all of a JSON file, but only the start of an XML file.
    if (!file.isFaulty && formatOf(uri) === 'json' && !this.openTexts.has(uri)) return problems;
    const { doesParse, faults } = this.check(uri, file);
    const document = !doesParse && faults.length > 0 && this.documentOf(uri);
    if (!document) return problems;
    return [
      ...problems,
      workspaceDiagnostic('predefined-unreadable', faults[0].message, rangeIn(document, faults[0])),
    ];
  }

  findingsIn(uri: string): ShownFinding[] {
    const file = this.listed.get(uri);
    if (!file?.isPublished || file.unreadable) return [];
    const { doesParse, type, faults } = this.check(uri, file);
    if (!doesParse) return [];
    // The Publisher takes any content in a file that is named so.
    const mayBeAnything = /^binary-/i.test(nameOf(uri)) || type === NO_TYPE;
    const wrongType = mayBeAnything ? undefined : this.watched(uri).wrongType.get();
    const malformed = faults.filter(({ isInJson }) => !isInJson).slice(0, MOST_FAULTS);
    const found = wrongType ? [] : this.validationOf(uri).findings;
    const document = (wrongType || malformed.length + found.length > 0) && this.documentOf(uri);
    if (!document) return [];
    const locator = locatorOf(document.getText(), formatOf(uri));
    const shown = malformed.map(({ message, ...span }) =>
      this.show(document, 'invalid-structure', message, { span }),
    );
    if (wrongType)
      shown.push(
        this.show(
          document,
          'wrong-type',
          wrongType.message,
          locator.valueAt(['resourceType']),
          wrongType.meant,
        ),
      );
    const subject = file.entry?.id ?? nameOf(uri);
    const words: Wording = { subject, path: (at) => formatPath(at) || subject };
    return [...shown, ...found.map((finding) => this.showFinding(document, locator, finding, words))];
  }

  /** `meant` are names that could replace the one at the spot. */
  private show(
    document: TextDocument,
    code: Finding['code'],
    message: string,
    { span, spell }: Spot,
    meant: readonly string[] = [],
  ): ShownFinding {
    const range = rangeIn(document, span);
    const fixes = (spell ? meant : []).map((name) => ({
      title: `Change to ${name}`,
      changes: { [document.uri]: [{ range, newText: spell!(name) }] },
      parameters: [],
      certain: false,
    }));
    return {
      diagnostic: findingDiagnostic(this.findings.project, { code, isHint: false, message }, range, []),
      fixes: () => fixes,
    };
  }

  private showFinding(
    document: TextDocument,
    locator: Locator,
    finding: Finding,
    words: Wording,
  ): ShownFinding {
    const { code, path, key, message, cause, isHint = false, remedies = [] } = finding;
    if (key)
      return this.show(
        document,
        code,
        message(words),
        locator.keyAt(path, key.written),
        key.meant ? [key.meant] : [],
      );
    const { project } = this.findings;
    const link = cause && linkOfCause(project.model, cause);
    const owner = link && project.ownerOf(link.place);
    if (owner) project.noteLink(document.uri, owner.uri);
    const range = rangeIn(document, locator.valueAt(path).span);
    return {
      diagnostic: findingDiagnostic(
        project,
        { code, isHint, message: message(words) },
        range,
        link ? [link] : [],
      ),
      fixes: () => remedies.flatMap((remedy) => fixOf(document, locator, remedy) ?? []),
    };
  }

  private get core(): DefinitionPackage {
    return this.setup.scanner!.coreOf(this.setup.library.release);
  }

  private check(uri: string, { stamp }: Listed): Checked {
    let checked = this.checked.get(uri);
    if (!checked) {
      const { json, faults } = readPredefined(uri, this.documentOf(uri)?.getText() ?? '', this.core);
      this.checked.set(
        uri,
        (checked = { stamp, doesParse: json !== undefined, type: json?.resourceType, faults }),
      );
    }
    return checked;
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
      const job = jobs.create(nameOf(uri), () => (edited.track(), this.resourceAt(uri)), formatOf(uri));
      const onMayBeStale = (): void => this.onStale(uri);
      const typeOf = (): string => String(this.check(uri, this.listed.get(uri)!).type);
      watched = {
        job,
        result: new Memo(() => job.get(), { onMayBeStale }),
        wrongType: new Memo(
          () => (edited.track(), unknownType(typeOf(), this.findings.project.model.store)),
          { onMayBeStale },
        ),
      };
      this.edits.set(uri, edited);
      this.running.byUri.set(uri, watched);
    }
    return watched;
  }

  private resourceAt(uri: string): StoredResource | undefined {
    const [file, open] = [this.listed.get(uri), this.openTexts.get(uri)];
    if (!file?.isPublished) return undefined;
    const stored = file.entry && storedEntry(file.entry);
    if (open === undefined && !isGuarded(file.entry?.resourceType)) return stored;
    const saved = readSource(this.files, uri)?.text;
    const text = open ?? saved;
    if (text === undefined) return stored;
    const parsed = readPredefined(uri, text, this.core).json;
    if (!parsed || parsed.resourceType === NO_TYPE) return undefined;
    if (text === saved && deepEqual(parsed, stored?.json())) return stored;
    const [summary, json] = [summarize(parsed), wholeResource(parsed)];
    const written = (): JsonObject => parsed;
    return summary && { summary, origin: 'predefined', json: () => json, written, isWhole: () => true };
  }
}

function rangeIn(document: TextDocument, { start, end }: TextSpan): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

/** Never certain, so that `check --fix` rewrites FSH alone. */
function fixOf(document: TextDocument, locator: Locator, { title, mends }: Remedy): FindingFix | undefined {
  const parameters = mends.filter((mend) => mend.kind === 'parameter');
  const edits = mends.flatMap((mend) => {
    if (mend.kind !== 'replace') return [];
    const { span, spell } = locator.valueAt(mend.path);
    return spell ? { range: rangeIn(document, span), newText: spell(mend.value) } : [];
  });
  if (edits.length + parameters.length < mends.length) return undefined;
  return { title, changes: edits.length > 0 ? { [document.uri]: edits } : {}, parameters, certain: false };
}
