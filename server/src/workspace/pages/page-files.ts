import { DIAGRAM_SOURCE } from '../../guide/pages/plantuml';
import { IG_INI } from '../../guide/site/ig-ini';
import { INCLUDE_FOLDERS } from '../../guide/site/site-map';

const PAGE = new RegExp(
  String.raw`^(${INCLUDE_FOLDERS.join('|')})/.*\.(md|markdown|xml|x?html|svg|txt|liquid)$`,
  'i',
);

/** Whether a path from a guide's folder is that of a page, an include, a drawing, ig.ini or a list of suppressed messages. */
export function isPageFile(path: string): boolean {
  return path === IG_INI || PAGE.test(path) || DIAGRAM_SOURCE.test(path) || /^input\/[^/]+\.txt$/.test(path);
}

/** Whether the file would be one of those in some guide. */
export function mayBePageFile(uri: string): boolean {
  return uri.endsWith(`/${IG_INI}`) || isPageFile(uri.slice(uri.lastIndexOf('/input/') + 1));
}
