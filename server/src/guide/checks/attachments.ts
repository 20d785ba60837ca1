// The files that the Publisher loads into a resource in place of `ig-loader-FILE`.
import { nearest, quote } from '../../wording/phrases';
import { LOADER, type ResourceLink } from '../site/resource-links';
import { plainPath } from '../site/site-files';
import type { SiteMap } from '../site/site-map';
import { problemWith } from './links';
import type { SiteProblem } from './problem';

export function attachmentProblem(
  map: SiteMap,
  { target, place, isExact }: ResourceLink,
): SiteProblem | undefined {
  const name = target.slice(LOADER.length);
  const folders = map
    .config()
    .parameter('path-binary')
    .map(({ text }) => plainPath(text));
  const paths = folders.map((folder) => plainPath(`${folder}/${name}`));
  // Another template may set the parameter, and nothing outside the guide is read.
  if (!map.template().isKnown || paths.some((path) => path.includes('..') || map.files.exists(path)))
    return undefined;
  const message =
    folders.length > 0
      ? `The Publisher finds no file ${quote(name)} in ${folders.join(' or ')}.`
      : `The Publisher finds no file ${quote(name)}. Name its folder with "path-binary" under "parameters" in ${map.files.configurationPath}.`;
  const near = isExact
    ? nearest(
        name,
        folders.flatMap((folder) => map.files.filesIn(folder)),
      )
    : [];
  return problemWith('missing-attachment', place, message, {
    names: near.map((each) => LOADER + each),
    isCertain: false,
  });
}
