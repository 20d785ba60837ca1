// What is known of the guide's template. None of it is ever run.
import { parse } from 'jsonc-parser';
import { plainPath, type SiteFiles } from './site-files';

const BASE = 'fhir.base.template';
const MULTILINGUAL_BASE = 'fhir2.base.template';
/** Templates that give no pages beyond those of the base template, and no includes but `fragment-*.html`. */
const PLAIN_TEMPLATES = new Set([BASE, MULTILINGUAL_BASE, 'hl7.base.template', 'hl7.fhir.template']);
/** Where the Publisher unpacks the template, together with those that it builds on. */
const UNPACKED = 'template';
const BASE_EXTRAS = ['mappings', 'testing', 'examples', 'format', 'profile-history', 'change-history'];
const MOST_LAYERS = 10;

export interface Template {
  /** As ig.ini has it. */
  readonly name?: string;
  /** Whether all the files and includes that it gives are known. */
  readonly isKnown: boolean;
  /** It is the base template itself, so its images, anchors and parameters are known too. */
  readonly isBase: boolean;
  /** It is the base template, or only adds files to it, so the anchors of artifacts.html are known. */
  readonly hasBaseLayout: boolean;
  /** Its QA rejects two resources with one title. */
  readonly needsUniqueTitles: boolean;
  /** The pages are known to be at the top of the site, and not in a folder for each language. */
  readonly isFlat: boolean;
  /** The folders in the guide that hold its `content` and `includes`. */
  readonly folders: readonly string[];
}

function manifestIn(files: SiteFiles, folder: string): { name?: unknown; base?: unknown } | undefined {
  return (parse(files.textOf(`${folder}/package/package.json`) ?? '') as object | null) ?? undefined;
}

/** Scripts and a configuration of its own can make any page. */
function onlyAddsFiles(files: SiteFiles, folder: string): boolean {
  return configurationsIn(folder).every((path) => !files.exists(path));
}

const configurationsIn = (folder: string): string[] => [
  `${folder}/config.json`,
  `${folder}/package/config.json`,
];

/** The Publisher joins a template's `extraTemplates` to those of its base, so each repeat is a page twice over. */
export function repeatedPages(files: SiteFiles, folder: string): string[] {
  const base = manifestIn(files, folder)?.base;
  if (typeof base !== 'string' || !PLAIN_TEMPLATES.has(base)) return [];
  return configurationsIn(folder).flatMap((path) => {
    const extras: unknown = parse(files.textOf(path) ?? '')?.extraTemplates;
    const names = Array.isArray(extras) ? extras.map((each) => each?.name ?? each) : [];
    return BASE_EXTRAS.filter((name) => names.includes(name));
  });
}

export function readTemplate(files: SiteFiles, name: string | undefined): Template {
  const folders: string[] = [];
  let [layer, isKnown] = [name ?? '', true];
  while (layer !== '' && folders.length < 2 * MOST_LAYERS) {
    const folder = plainPath(layer.replace(/^#/, ''));
    const manifest = manifestIn(files, folder);
    if (!manifest) break;
    // A package's folders may lie beside its `package` folder, or in it.
    folders.push(folder, `${folder}/package`);
    isKnown &&= onlyAddsFiles(files, folder);
    layer = typeof manifest.base === 'string' ? manifest.base : '';
  }
  const [id] = layer.split('#');
  const isUnpacked = id !== '' && !PLAIN_TEMPLATES.has(id) && manifestIn(files, UNPACKED)?.name === id;
  if (isUnpacked) folders.push(UNPACKED);
  isKnown &&= PLAIN_TEMPLATES.has(id) || isUnpacked;
  const hasScripts = folders.some((folder) => files.filesIn(`${folder}/scripts`).length > 0);
  return {
    name,
    folders,
    isKnown,
    isBase: id === BASE && folders.length === 0,
    hasBaseLayout: id === BASE && isKnown && !hasScripts,
    needsUniqueTitles: id === MULTILINGUAL_BASE && !hasScripts,
    isFlat: id === BASE && isKnown,
  };
}
