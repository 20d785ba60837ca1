// The pages that SUSHI makes of the files in a guide's page folders, where the configuration lists none.
import words from 'lodash-es/words';
import { titleCase } from 'title-case';
import type { SiteFiles } from '../site/site-files';
import { INTRO_OR_NOTES, PAGE_FOLDERS } from '../site/site-map';

export interface FolderEntry {
  readonly folder: string;
  /** Of a file, or of a folder. */
  readonly name: string;
  /** An earlier entry whose name differs only in its ending, and that SUSHI takes in place of this one. */
  readonly rival?: string;
}

const NUMBER = /^(\d+)_/;

export const isPageSource = (name: string): boolean => /\.(md|xml)$/.test(name);
/** Of a name with no ending, SUSHI drops the last letter. */
const stemOf = (name: string): string => name.slice(0, name.lastIndexOf('.'));
export const titleOfName = (stem: string): string => titleCase(words(stem).join(' '));

/** What lies directly in a page folder. */
export function entriesIn(files: SiteFiles, folder: string): FolderEntry[] {
  const names = [...new Set(files.filesIn(folder).map((path) => path.split('/')[0]))].sort();
  const firsts = new Map(names.toReversed().map((name) => [stemOf(name), name]));
  return names.map((name) => {
    const first = firsts.get(stemOf(name));
    return { folder, name, rival: first === name ? undefined : first };
  });
}

/** The path of the home page's file. Markdown wins. */
export function indexFileIn(files: SiteFiles): string | undefined {
  return ['pagecontent/index.md', 'pages/index.md', 'pagecontent/index.xml', 'pages/index.xml']
    .map((path) => `input/${path}`)
    .find((path) => files.exists(path));
}

/** Those that start with a number and "_" come first, by that number. */
function inPageOrder(a: string, b: string): number {
  const [first, second] = [a, b].map((name) => Number(NUMBER.exec(name)?.[1] ?? Infinity));
  return first === second ? stemOf(a).localeCompare(stemOf(b)) : first - second;
}

/** All but the home page. */
export function pageFilesIn(files: SiteFiles): { name: string; title: string }[] {
  return PAGE_FOLDERS.flatMap((folder) =>
    entriesIn(files, folder)
      .filter(({ name, rival }) => !rival && isPageSource(name) && !INTRO_OR_NOTES.test(name))
      .map(({ name }) => name)
      .filter((name) => stemOf(name) !== 'index')
      .sort(inPageOrder)
      .map((name) => ({ name, title: titleOfName(stemOf(name).replace(NUMBER, '')) })),
  );
}
