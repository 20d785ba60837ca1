// Leaves out the findings that the author has accepted, by an fsh-ignore comment or by the baseline.
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { type Diagnostic, DiagnosticSeverity, Range } from 'vscode-languageserver-types';
import {
  addingComment,
  type CommentSyntax,
  fshComments,
  type IgnoreComment,
  ignoreComments,
  removingComment,
  textComments,
} from '../features/ignore-comments';
import { lastBefore } from '../guide/pages/outline';
import { counted } from '../wording/counts';
import { GuideBaseline, mayBeAccepted } from './baseline';
import type { Fix } from './changes';
import { workspaceDiagnostic } from './files/source-file';
import { UserError } from './files/user-error';
import type { Guide } from './guide';

/** `verdict` is what SUSHI would say of a file, and `findings` what validation adds. */
export type Stage = 'verdict' | 'findings';

interface CommentedFile {
  readonly document: TextDocument;
  readonly syntax: CommentSyntax;
}

export class Acceptance {
  readonly baseline: GuideBaseline;
  private readonly counts = { verdict: new Map<string, number>(), findings: new Map<string, number>() };

  constructor(private readonly guide: Guide) {
    this.baseline = new GuideBaseline(guide);
  }

  /** The diagnostics of a file that the author is to see. */
  shown(uri: string, stage: Stage): Diagnostic[] {
    if (uri === this.baseline.uri) return stage === 'findings' ? this.baseline.problems() : [];
    const all = this.all(uri, stage);
    const uncommented = this.withoutCommented(uri, all);
    const old = this.baseline.accepted(uri, uncommented);
    const shown = uncommented.filter((diagnostic) => !old.has(diagnostic));
    this.counts[stage].set(uri, all.length - shown.length);
    return stage === 'findings'
      ? [...shown, ...this.unusedComments(uri).map(({ diagnostic }) => diagnostic)]
      : shown;
  }

  shownIn(uri: string, validates: boolean): Diagnostic[] {
    return [...this.shown(uri, 'verdict'), ...(validates ? this.shown(uri, 'findings') : [])];
  }

  /** How many findings were left out when these files were last shown. */
  countIn(uris: readonly string[]): number {
    const { verdict, findings } = this.counts;
    return uris.reduce((sum, uri) => sum + (verdict.get(uri) ?? 0) + (findings.get(uri) ?? 0), 0);
  }

  withoutCommented(uri: string, diagnostics: readonly Diagnostic[]): Diagnostic[] {
    const file = diagnostics.some(mayBeAccepted) ? this.fileAt(uri) : undefined;
    const comments = file ? ignoreComments(file.document.getText(), file.syntax) : [];
    if (comments.length === 0) return [...diagnostics];
    const coveredBy = coverage(file!.document, diagnostics);
    const accepted = new Set(comments.flatMap(coveredBy).filter(mayBeAccepted));
    return diagnostics.filter((each) => !accepted.has(each));
  }

  /** For each of these diagnostics, the fix that accepts it, or that removes an unused comment. */
  fixes(uri: string, diagnostics: readonly Diagnostic[]): Fix[] {
    const file = diagnostics.length > 0 ? this.fileAt(uri) : undefined;
    if (!file) return [];
    const { document, syntax } = file;
    const unused = diagnostics.some(({ code }) => code === 'unused-ignore') ? this.unusedComments(uri) : [];
    const removable = new Set(unused.filter((each) => each.isWhollyUnused).map(({ start }) => start));
    return diagnostics.flatMap((diagnostic): Fix[] => {
      const [start, end] = [diagnostic.range.start, diagnostic.range.end].map((at) => document.offsetAt(at));
      const code = String(diagnostic.code);
      const isUnused = code === 'unused-ignore' && removable.has(start);
      const edit = isUnused
        ? removingComment(document, { start, end })
        : mayBeAccepted(diagnostic) && addingComment(document, syntax, start, code);
      const title = isUnused ? 'Remove the comment' : `Accept this ${code} with an fsh-ignore comment`;
      return edit ? [{ title, diagnostic, changes: { [uri]: [edit] }, certain: false }] : [];
    });
  }

  /** Stores the guide's present warnings, and says so in a sentence. A baseline that cannot be read is kept. */
  async updateBaseline(): Promise<string> {
    const { guide, baseline } = this;
    if (baseline.uri === undefined)
      throw new UserError('A baseline needs a guide, with its sushi-config.yaml.');
    const current = (uri: string): Diagnostic[] =>
      this.withoutCommented(uri, [...this.all(uri, 'verdict'), ...this.all(uri, 'findings')]);
    const total = await baseline.write(new Map(guide.uris().map((uri) => [uri, current(uri)])));
    return `${guide.host.files.display(baseline.uri)} now holds ${counted(total, 'warning')}.`;
  }

  private all(uri: string, stage: Stage): Diagnostic[] {
    return stage === 'verdict' ? this.guide.diagnostics(uri) : this.guide.findingDiagnostics(uri);
  }

  private fileAt(uri: string): CommentedFile | undefined {
    const document = this.guide.documentOf(uri);
    const tree = this.guide.project.file(uri)?.tree;
    const syntax = document && (tree ? fshComments(tree) : textComments(uri, document.getText()));
    return document && syntax && { document, syntax };
  }

  private unusedComments(uri: string): { start: number; isWhollyUnused: boolean; diagnostic: Diagnostic }[] {
    const file = this.fileAt(uri);
    const comments = file ? ignoreComments(file.document.getText(), file.syntax) : [];
    if (!file || comments.length === 0) return [];
    const { document } = file;
    const all = [...this.all(uri, 'verdict'), ...this.all(uri, 'findings')];
    // An error or a missing package stops some checks, so a finding may be only hidden.
    const mayBeHidden =
      this.guide.setup.lacksPackages || all.some(({ severity }) => severity === DiagnosticSeverity.Error);
    const coveredBy = coverage(document, all);
    return comments.flatMap((comment) => {
      const covered = coveredBy(comment);
      const unused = comment.codes.filter(
        (code) => !covered.some((each) => each.code === code && mayBeAccepted(each)),
      );
      const refused = covered.find((each) => unused.includes(String(each.code)));
      if (comment.codes.length > 0 && (unused.length === 0 || (mayBeHidden && !refused))) return [];
      const message = refused
        ? `"${refused.code}" cannot be accepted${refused.severity === DiagnosticSeverity.Error ? ', since it is an error' : ''}. Correct it, and remove this comment.`
        : unused.length > 0
          ? `This comment accepts nothing: the lines below it have no "${unused.join('" or "')}". Remove it, or correct the code.`
          : 'This comment names no code. Write "fsh-ignore CODE: reason".';
      const range = Range.create(document.positionAt(comment.start), document.positionAt(comment.end));
      const diagnostic = workspaceDiagnostic('unused-ignore', message, range);
      return { start: comment.start, isWhollyUnused: unused.length === comment.codes.length, diagnostic };
    });
  }
}

/** Gives the diagnostics that have a comment's codes and start in its scope. A file may have thousands of both. */
function coverage(
  document: TextDocument,
  diagnostics: readonly Diagnostic[],
): (comment: IgnoreComment) => Diagnostic[] {
  const sorted = diagnostics
    .map((diagnostic) => ({ diagnostic, start: document.offsetAt(diagnostic.range.start) }))
    .sort((a, b) => a.start - b.start);
  return ({ codes, scope }) =>
    sorted
      .slice(lastBefore(sorted, scope.start - 1) + 1, lastBefore(sorted, scope.end - 1) + 1)
      .flatMap(({ diagnostic }) => (codes.includes(String(diagnostic.code)) ? diagnostic : []));
}
