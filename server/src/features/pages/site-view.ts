// What the features of pages are given: the site, and the way from its paths to documents.
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Location, Range } from 'vscode-languageserver-types';
import type { PackageEntry } from '../../fhir/library';
import type { SiteChecks } from '../../guide/checks/site-checks';
import type { Span } from '../../guide/config/configuration';
import type { Site } from '../../guide/site/site';
import type { Project } from '../../project/project';

export interface SiteView {
  readonly project: Project;
  readonly site: Site;
  readonly checks: SiteChecks;
  uriOf(path: string): string;
  pathOf(uri: string): string;
  documentOf(path: string): TextDocument | undefined;
  /** The file of a predefined resource. */
  uriOfEntry(entry: PackageEntry): string | undefined;
}

export function rangeIn(document: TextDocument, { start, end }: Span): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function locationIn(view: SiteView, path: string, span: Span = { start: 0, end: 0 }): Location {
  const document = span.end > 0 ? view.documentOf(path) : undefined;
  const start = { line: 0, character: 0 };
  return { uri: view.uriOf(path), range: document ? rangeIn(document, span) : { start, end: start } };
}
