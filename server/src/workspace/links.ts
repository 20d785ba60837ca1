// What an editor asks about links, in a page, the configuration or FSH.
import { completeLink } from '../features/pages/completion';
import { linkHover } from '../features/pages/hover';
import { documentLinks, linkDefinition, linkReferences } from '../features/pages/navigation';
import { changesForFileRenames, type FileRename } from '../features/pages/renames';
import type { SiteView } from '../features/pages/site-view';
import type { Changes } from './changes';
import { contains, joined } from './files/uris';
import type { Guide, GuideFile } from './guide';
import { mayBePageFile } from './pages/page-files';

function viewOf({ guide, uri }: GuideFile): SiteView | undefined {
  const mayHaveLinks = uri === guide.setup.uri || guide.pages.owns(uri) || guide.project.file(uri);
  return mayHaveLinks ? guide.pages.view : undefined;
}

function onLinks<Rest extends unknown[], Answer>(
  feature: (view: SiteView, uri: string, ...rest: Rest) => Answer,
): (file: GuideFile, ...rest: Rest) => Answer | undefined {
  return (file, ...rest) => {
    const view = viewOf(file);
    return view && feature(view, file.uri, ...rest);
  };
}

function forFileRenames(guides: readonly Guide[], renames: readonly FileRename[]): Changes {
  const changes = guides.map(({ root, pages }) => {
    // A rename of the whole guide, or of its FSH, changes no address.
    const isInside = (uri: string): boolean =>
      contains(joined(root!, 'input'), uri) && !contains(joined(root!, 'input/fsh'), uri);
    const own =
      root === undefined ? [] : renames.filter(({ oldUri, newUri }) => isInside(oldUri) && isInside(newUri));
    const view = own.length > 0 ? pages.view : undefined;
    return view ? changesForFileRenames(view, own) : {};
  });
  return Object.assign({}, ...changes) as Changes;
}

export const LINKS = {
  mayBePageFile,
  complete: onLinks(completeLink),
  hover: onLinks(linkHover),
  definition: onLinks(linkDefinition),
  references: onLinks(linkReferences),
  documentLinks: onLinks(documentLinks),
  forFileRenames,
};
