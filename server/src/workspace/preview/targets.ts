// Which page a cursor or a link means.
import type { Position } from 'vscode-languageserver-types';
import { cursorOf } from '../../features/navigation/cursor';
import { INTRO_OR_NOTES } from '../../guide/site/site-map';
import { baseName, withoutEnding } from '../../guide/site/site-files';
import { catalogOf, isPackaged, type Subject } from '../../preview/core/catalog';
import { ARTIFACTS, CONTENTS, HOME } from '../../preview/core/links';
import { withUsers } from '../../project/record-queries';
import type { Declaration } from '../../source/declaration';
import type { Guide, GuideFile } from '../guide';

/** With neither a subject nor a path, it is one of the pages that the preview makes itself. */
export interface Target {
  /** What leads to it again. */
  readonly page: string;
  readonly subject?: Subject;
  /** The author's file with its text. */
  readonly path?: string;
}

/** These start the `page` of an FSH item, and of a file that is no page of the site. */
const [ITEM, FILE] = ['item:', 'file:'];

const hasPage = ({ kind, name }: Declaration): boolean =>
  name !== '' && !['Alias', 'RuleSet', 'Invariant', 'Mapping', 'Preamble'].includes(kind);

function ofItem({ project }: Guide, declaration: Declaration): Target {
  return {
    page: `${ITEM}${declaration.kind} ${declaration.name}`,
    subject: catalogOf(project.model).subjectOfItem(declaration),
  };
}

function ofSubject(guide: Guide, subject: Subject, page: string): Target {
  return subject.declaration ? ofItem(guide, subject.declaration) : { page, subject };
}

export function targetNamed(guide: Guide, page: string): Target | undefined {
  const { model } = guide.project;
  const [catalog, site] = [catalogOf(model), guide.pages.view?.site];
  if (page.startsWith(ITEM)) {
    const [kind, name] = page.slice(ITEM.length).split(' ');
    const declaration = model.namesakes(name ?? '').find((one) => one.kind === kind);
    return declaration && hasPage(declaration) ? ofItem(guide, declaration) : undefined;
  }
  const path = page.slice(FILE.length);
  if (page.startsWith(FILE)) return site?.authoredIncludes().includes(path) ? { page, path } : undefined;
  const resource = page.includes(':') ? catalog.find(page) : undefined;
  const subject = resource ? catalog.subjectOf(resource) : catalog.withFile(page);
  if (subject) return ofSubject(guide, subject, page);
  const listed = site?.pages().get(page);
  return listed || [HOME, ARTIFACTS, CONTENTS].includes(page) ? { page, path: listed?.path } : undefined;
}

/** The file that a page's findings are in. */
export function sourceOf(guide: Guide, { subject, path }: Target): string | undefined {
  const { view } = guide.pages;
  if (path !== undefined) return view?.uriOf(path);
  const summary = subject?.resource?.origin === 'predefined' ? subject.resource.summary : undefined;
  return (
    subject?.declaration?.uri ?? (summary && isPackaged(summary) ? view?.uriOfEntry(summary) : undefined)
  );
}

function inOtherFile({ guide, uri }: GuideFile): Target | undefined {
  const { view } = guide.pages;
  if (!view) return undefined;
  const { all } = catalogOf(guide.project.model);
  if (!guide.pages.owns(uri)) {
    const own = all.find((subject) => !subject.declaration && sourceOf(guide, { page: '', subject }) === uri);
    return own && { page: own.file, subject: own };
  }
  const path = view.pathOf(uri);
  const name = INTRO_OR_NOTES.test(path)
    ? baseName(path).replace(INTRO_OR_NOTES, '')
    : withoutEnding(baseName(path));
  const target = targetNamed(guide, `${name}.html`);
  const isMeant = INTRO_OR_NOTES.test(path) ? target?.subject : target?.path === path;
  return isMeant ? target : /\.(md|xml|x?html)$/.test(path) ? targetNamed(guide, FILE + path) : undefined;
}

export function targetAt(file: GuideFile, position: Position, shown: string | undefined): Target {
  const { guide, uri } = file;
  const { project } = guide;
  const declaration = cursorOf(project, uri, position)?.declaration;
  if (declaration && hasPage(declaration)) return ofItem(guide, declaration);
  const found =
    (project.file(uri) ? undefined : inOtherFile(file)) ??
    (shown === undefined ? undefined : targetNamed(guide, shown));
  if (found) return found;
  const user = declaration && withUsers(project.model, declaration, 1).find(hasPage);
  const nearest = user ?? project.file(uri)?.declarations.find(hasPage);
  return nearest ? ofItem(guide, nearest) : { page: ARTIFACTS };
}
