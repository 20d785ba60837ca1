// The preview in an editor: a page with the cursor's rows and the findings marked, and the way from a row to its rule.
import {
  type Diagnostic,
  DiagnosticSeverity,
  type Location,
  type Position,
  Range,
} from 'vscode-languageserver-types';
import type { Preview, PreviewParams, PreviewSourceParams } from '../../features/common/preview-types';
import { cursorOf } from '../../features/navigation/cursor';
import { baseName } from '../../guide/site/site-files';
import { catalogOf } from '../../preview/core/catalog';
import { Drawing, type Finding } from '../../preview/core/drawing';
import { authoredFile } from '../../preview/pages/authored';
import { editorDocument, type Page } from '../../preview/site/frame';
import { guidePage } from '../../preview/site/guide-pages';
import { resourcePage } from '../../preview/site/resource-page';
import { Sources } from '../../preview/sources';
import { isBuilt } from '../../project/guide-store';
import type { Declaration } from '../../source/declaration';
import type { Guide, GuideFile } from '../guide';
import { withoutDisabled } from '../warnings';
import { surroundingsOf } from './surroundings';
import { sourceOf, type Target, targetAt, targetNamed } from './targets';

export interface FindingSettings {
  readonly validate: boolean;
  readonly disabledWarnings: readonly string[];
}

const MOST_FINDINGS = 200;

/** While a keyword such as `Parent` is half typed, the item gives no resource, and this page stands in. */
const lastDrawn = new WeakMap<Guide, { readonly declaration: Declaration; readonly page: Page }>();

/** Drawing never waits for validation. The client asks again when that is done. */
function diagnosticsIn(
  guide: Guide,
  uri: string,
  { validate, disabledWarnings }: FindingSettings,
): Diagnostic[] {
  const isReady = validate && !guide.indexing && (guide.pages.owns(uri) || guide.isValidated(uri));
  return withoutDisabled(guide.acceptance.shownIn(uri, isReady), disabledWarnings).filter(
    ({ severity = DiagnosticSeverity.Error }) => severity <= DiagnosticSeverity.Warning,
  );
}

function findingsOf(
  guide: Guide,
  target: Target,
  sources: Sources | undefined,
  settings: FindingSettings,
): Finding[] {
  const uri = sourceOf(guide, target);
  const findings: Finding[] = [];
  for (const { range, severity, message } of uri === undefined ? [] : diagnosticsIn(guide, uri, settings)) {
    const at = cursorOf(guide.project, uri!, range.start);
    if (at?.declaration !== target.subject?.declaration) continue;
    const count = findings.push({
      severity: severity === DiagnosticSeverity.Warning ? 'warning' : 'error',
      message: typeof message === 'string' ? message : message.value,
      line: range.start.line,
      rows: (at && sources?.rowsAt({ run: at.run, start: at.offset })) ?? [],
    });
    if (count === MOST_FINDINGS) break;
  }
  return findings;
}

function drawn(guide: Guide, drawing: Drawing, { page: name, subject, path }: Target): Page {
  if (!subject)
    return (
      guidePage(drawing, name) ?? { title: baseName(path ?? name), content: authoredFile(drawing, path) }
    );
  const { declaration } = subject;
  const last = lastDrawn.get(guide);
  // An item whose parent is unknown keeps only its differential, which is no longer the page that the author reads.
  const isBroken = declaration && !drawing.catalog.hasBase(subject);
  if (isBroken && last?.declaration === declaration) {
    drawing.notices.add(`${subject.name} does not build now. This is its page as it last was.`);
    return last.page;
  }
  const page = resourcePage(drawing, subject);
  if (declaration && !isBroken) lastDrawn.set(guide, { declaration, page });
  return page;
}

function headingAbove({ guide, uri }: GuideFile, position: Position): string | undefined {
  const { view } = guide.pages;
  if (!view || !guide.pages.owns(uri)) return undefined;
  const offset = guide.documentOf(uri)?.offsetAt(position) ?? 0;
  const anchors = view.site.files.outlineOf(view.pathOf(uri))?.anchors ?? [];
  const above = anchors.filter(({ start, heading }) => start <= offset && heading !== undefined);
  // A Markdown heading has its own id before its alias, and an HTML one has only the alias.
  return above.find(({ start }) => start === above.at(-1)!.start)?.name;
}

/** Null where the guide has no page of the name that is asked for. */
export function preview(file: GuideFile, params: PreviewParams, settings: FindingSettings): Preview | null {
  const { guide, uri } = file;
  const { position, page: asked, shown, unfolded } = params;
  const target = asked === undefined ? targetAt(file, position, shown) : targetNamed(guide, asked);
  if (!target) return null;
  const declaration = target.subject?.declaration;
  const sources = declaration && new Sources(guide.project.model, declaration);
  const cursor = cursorOf(guide.project, uri, position);
  const drawing = new Drawing(surroundingsOf(guide, true), {
    findings: findingsOf(guide, target, sources, settings),
    current: (cursor && sources?.rowsAt({ run: cursor.run, start: cursor.offset })) ?? [],
    unfolded: new Set(unfolded),
    view: params.view,
  });
  const page = drawn(guide, drawing, target);
  const anchor = asked === undefined ? headingAbove(file, position) : undefined;
  return { html: editorDocument(drawing, page), page: target.page, title: page.title, anchor };
}

/** The item, and then those of its ancestors that are in the guide. */
function lineageOf({ project: { model } }: Guide, { subject }: Target): Declaration[] {
  const { structures } = catalogOf(model);
  const isStructure = subject?.resource?.summary.resourceType === 'StructureDefinition';
  const urls = (isStructure && structures.of(subject.resource!)?.lineage.slice(1)) || [];
  const ancestors = urls.flatMap((url) => structures.find(url)?.resource ?? []).filter(isBuilt);
  return [subject, ...ancestors].flatMap((one) => one?.declaration ?? []);
}

/** Null for a row that no rule of the guide is about. */
export function previewSource(guide: Guide, { page, row, line }: PreviewSourceParams): Location | null {
  const { project } = guide;
  const target = targetNamed(guide, page);
  const uri = target && sourceOf(guide, target);
  if (!target || uri === undefined) return null;
  const declaration = target.subject?.declaration;
  if (line !== undefined || !declaration)
    return row === undefined ? { uri, range: Range.create(line ?? 0, 0, line ?? 0, 0) } : null;
  if (row === undefined) return project.locate(declaration.namePlace) ?? null;
  const all = lineageOf(guide, target).map((one) => new Sources(project.model, one));
  const isRoot = /^[^./]+$/.test(row);
  const place =
    all.map((sources) => sources.ruleOf(row)).find(Boolean) ??
    (isRoot ? declaration.namePlace : all[0].ruleBelow(row));
  return (place && project.locate(place)) ?? null;
}
