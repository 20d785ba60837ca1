// The pages that are not about one resource: the author's own, the list of artifacts and the table of contents.
import { checkerName } from '../../guide/pages/headings';
import { NO_MARKS, type Drawing } from '../core/drawing';
import { groupsOf } from '../core/groups';
import { h, separated } from '../core/html';
import { addressOf, ARTIFACTS, CONTENTS, HOME, isPageName } from '../core/links';
import { prose } from '../core/prose';
import { table } from '../core/table';
import { bullets } from '../core/widgets';
import { authoredFile } from '../pages/authored';
import { resourceTable } from '../pages/fragments';
import { guideTitle, type Page } from './frame';

function artifactsPage(drawing: Drawing): Page {
  const groups = groupsOf(drawing);
  const contents = groups.map(({ name, members }) => [
    h('a', { href: `#${checkerName(name)}` }, name),
    ` (${members.length})`,
  ]);
  const sections = groups.map(({ name, description, members }, at) =>
    h(
      'section',
      // The template numbers the groups, and menus link to those numbers.
      { id: at + 1 },
      h('h2', { id: checkerName(name) }, name),
      prose(drawing.links, description),
      resourceTable(drawing, members),
    ),
  );
  return {
    title: 'Artifacts Summary',
    content:
      groups.length > 0 ? [bullets(contents), sections] : h('p', '', 'This guide has no resources yet.'),
  };
}

function contentsPage({ surroundings }: Drawing): Page {
  const pages = [...(surroundings.site?.pages().values() ?? [])].filter(
    ({ name }) => name !== ARTIFACTS && isPageName(name),
  );
  const rows = [...pages, { name: ARTIFACTS, title: 'Artifacts Summary', listed: undefined }].map(
    ({ name, title, listed }) => ({
      cells: [['\u2003\u2003'.repeat(listed?.depth ?? 0), h('a', { href: addressOf(name) }, title)]],
    }),
  );
  return { title: 'Table of Contents', content: table(NO_MARKS, { columns: [] }, rows) };
}

/** For a guide that has no index.md. */
function plainHome(drawing: Drawing): Page {
  const root = drawing.surroundings.site?.config().root;
  const ways = [
    h('a', { href: ARTIFACTS }, 'Artifacts Summary'),
    h('a', { href: CONTENTS }, 'Table of Contents'),
  ];
  const text = root?.get('indexPageContent').text ?? root?.get('description').text;
  return {
    title: guideTitle(drawing),
    content: [prose(drawing.links, text), h('p', '', separated(ways, ' · '))],
  };
}

/** Undefined where the guide has no page of this name. */
export function guidePage(drawing: Drawing, name: string): Page | undefined {
  const page = drawing.surroundings.site?.pages().get(name);
  if (name === ARTIFACTS) {
    // The author's own page mostly includes the template's list, and the preview must lead to every resource.
    const own = artifactsPage(drawing);
    return { ...own, content: [authoredFile(drawing, page?.path), own.content] };
  }
  if (page?.path !== undefined) return { title: page.title, content: authoredFile(drawing, page.path) };
  if (name === HOME) return plainHome(drawing);
  if (name === CONTENTS) return contentsPage(drawing);
  return (
    page && { title: page.title, content: h('p', 'notice', 'No file of the guide gives this page its text.') }
  );
}
