// Each address that the published guide will have, with the source that gives it.
// Every read is tracked. Nothing is read before it is asked for, and a page's text only for its anchors.
import { Memo } from '../../incremental/memo';
import type { Model } from '../../project/model';
import { DIAGRAM_FOLDER, DIAGRAM_SOURCE } from '../pages/plantuml';
import { Artifacts, hasEnding, type Artifact } from './artifacts';
import { GENERATED_PAGES, isGeneratedFile } from './generated';
import { IG_INI, readIgIni, type IgIni } from './ig-ini';
import { SiteConfig, type ListedPage } from './site-config';
import { baseName, plainPath, withoutEnding, type SiteFiles } from './site-files';
import { readTemplate, type Template } from './template';

/** SUSHI makes a page of each Markdown or XHTML file in these. */
export const PAGE_FOLDERS = ['input/pagecontent', 'input/pages', 'input/resource-docs'];
/** The template copies all of these into one folder of includes. Of two files with one name, the later wins. */
export const INCLUDE_FOLDERS = ['input/includes', 'input/intro-notes', ...PAGE_FOLDERS];
export const IMAGE_FOLDER = 'input/images';
export const INTRO_OR_NOTES = /-(intro|notes)\.(md|xml)$/;

const ANY_NAME = '*';

export interface Page {
  readonly kind: 'page';
  readonly name: string;
  /** The file with its text. A page may be listed without one. */
  readonly path?: string;
  readonly title: string;
  readonly listed?: ListedPage;
}

export interface ArtifactAddress {
  readonly kind: 'artifact';
  readonly name: string;
  readonly artifact: Artifact;
  /** What follows the artifact's stem: `.html` for its main page. */
  readonly ending: string;
}

export type Address =
  | Page
  | ArtifactAddress
  /** A file that is copied to the site, such as an image. */
  | { readonly kind: 'file'; readonly name: string; readonly path: string }
  /** The Publisher or the template makes it for every guide. */
  | { readonly kind: 'generated'; readonly name: string };

/** As SUSHI makes it from a file's name, but for the letter case of small words. */
function titleFrom(stem: string): string {
  if (stem === 'index') return 'Home';
  const words = stem.replace(/^\d+_/, '').match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|\d+/gu) ?? [];
  return words.map((word) => word[0].toUpperCase() + word.slice(1)).join(' ');
}

export class SiteMap {
  private readonly memos: Memo<unknown>[] = [];
  readonly config = this.memo(() => new SiteConfig(this.files.textOf(this.files.configurationPath) ?? ''));

  readonly igIni = this.memo((): IgIni | undefined => {
    const text = this.files.textOf(IG_INI);
    return text === undefined ? undefined : readIgIni(text);
  });

  readonly template = this.memo((): Template =>
    readTemplate(this.files, this.igIni()?.entries.get('template')?.value),
  );

  /** Whether the Publisher builds a site from this configuration. The rest means nothing where it does not. */
  readonly isPublished = this.memo((): boolean => {
    if (this.config().isFshOnly) return false;
    if (!this.igIni()) return PAGE_FOLDERS.some((folder) => this.files.filesIn(folder).length > 0);
    const resource = plainPath(this.igIni()!.entries.get('ig')?.value ?? '');
    return resource.startsWith('fsh-generated/') || !this.files.exists(resource);
  }, Object.is);

  readonly artifacts = this.memo((): Artifacts => {
    const config = this.config();
    // The Publisher finds a resource that the guide leaves out, unless it is told not to look.
    const isListFinal = config.parameter('autoload-resources')[0]?.text === 'false';
    const listed = isListFinal ? config.root.get('resources').members() : [];
    const omitted = listed.flatMap(({ key, value }) =>
      /^#?omit$/.test(value.text ?? '') ? (key.text ?? []) : [],
    );
    return new Artifacts(this.model, config.id, new Set(omitted));
  });

  /** The paths of the files that `{% include %}` can name, by that name. */
  readonly includes = this.memo((): ReadonlyMap<string, string> => {
    const folders = [
      ...this.template().folders.map((folder) => `${folder}/includes`),
      ...this.copiedFolders().map((folder) => `${folder}/_includes`),
      ...INCLUDE_FOLDERS,
    ];
    return new Map(folders.flatMap((folder) => this.named(folder)));
  });

  /** The paths of the author's pages, introductions, notes and includes, whether or not they are published. */
  readonly authoredIncludes = this.memo((): readonly string[] =>
    INCLUDE_FOLDERS.flatMap((folder) => this.named(folder).map(([, path]) => path)),
  );

  /** The paths of the files that are copied to the site, by their address. */
  readonly copiedFiles = this.memo((): ReadonlyMap<string, string> => {
    const folders = [
      ...this.template().folders.map((folder) => `${folder}/content`),
      ...this.copiedFolders(),
    ];
    return new Map(folders.flatMap((folder) => this.named(folder)));
  });

  /** For each file in a folder such as input/Images, which only some file systems take for input/images, that folder. */
  readonly misplacedImages = this.memo((): ReadonlyMap<string, string> => {
    const paths = this.files.filesIn('input').map((name) => `input/${name}`);
    const found = paths.filter(
      (path) => path.toLowerCase().startsWith(`${IMAGE_FOLDER}/`) && !path.startsWith(IMAGE_FOLDER),
    );
    const cut = IMAGE_FOLDER.length;
    return new Map(found.map((path) => [path.slice(cut + 1), path.slice(0, cut)]));
  });

  /** The folders that the copied files are in. */
  readonly copiedFolderNames = this.memo(
    (): ReadonlySet<string> =>
      new Set([...this.copiedFiles().keys()].map((name) => name.replace(/\/?[^/]*$/, ''))),
  );

  /** The names, without an ending, of the drawings that the template makes from PlantUML. */
  private readonly diagrams = this.memo((): ReadonlySet<string> => {
    const names = this.named(DIAGRAM_FOLDER).flatMap(([name, path]) => {
      if (!/\.(plantuml|puml|txt)$/.test(name)) return withoutEnding(baseName(name));
      const text = this.files.textOf(path) ?? '';
      // A source names its own drawings, so one that cannot be read may give any name.
      if (!text.includes('@start')) return ANY_NAME;
      const given = [...text.matchAll(/^@start[a-z]+[ \t]+(\S.*)/gm)].map(([, each]) => each.trim());
      return [name, ...given].flatMap((each) => [each, withoutEnding(baseName(each))]);
    });
    return new Set(names);
  });

  /** The paths of the PlantUML sources, by the name of the include that the template draws from each. */
  readonly diagramSources = this.memo((): ReadonlyMap<string, string> => {
    const sources = this.named(DIAGRAM_FOLDER).filter(([, path]) => DIAGRAM_SOURCE.test(path));
    return new Map(sources.map(([name, path]) => [`${withoutEnding(name)}.svg`, path]));
  });

  /** The names, in lower case and without an ending, of the files in input/ that may give a resource. */
  private readonly resourceFiles = this.memo(() => {
    const files = this.files.filesIn('input').filter((path) => !/^(fsh|images|pagecontent)\//.test(path));
    return {
      names: new Set(files.map((path) => withoutEnding(baseName(path)).toLowerCase())),
      hasMaps: files.some((path) => /\.(map|fml)$|^maps\//.test(path)),
      hasSpreadsheets: files.some((path) => path.endsWith('-spreadsheet.xml')),
    };
  });

  /** The files that can be pages, by the address that each would have. */
  readonly pageFiles = this.memo((): ReadonlyMap<string, string> => {
    const files = PAGE_FOLDERS.flatMap((folder) => this.named(folder));
    const pages = files.filter(([name]) => /^[^/]+\.(md|xml)$/.test(name) && !INTRO_OR_NOTES.test(name));
    return new Map(pages.map(([name, path]) => [`${withoutEnding(name)}.html`, path]));
  });

  /** By address, in the order of `pages` where the configuration has that. */
  readonly pages = this.memo((): ReadonlyMap<string, Page> => {
    const config = this.config();
    const pages = new Map<string, Page>();
    const add = (name: string, path?: string, listed?: ListedPage): void =>
      void pages.set(name, {
        kind: 'page',
        name,
        path,
        listed,
        title: listed?.title ?? titleFrom(withoutEnding(name)),
      });
    for (const listed of config.pages) {
      const path = this.includes().get(listed.source ?? '');
      const isGivenByOthers = GENERATED_PAGES.has(listed.address) || this.copiedFiles().has(listed.address);
      if (!path && isGivenByOthers) continue;
      for (const name of [listed.address, listed.otherAddress ?? listed.address]) add(name, path, listed);
    }
    if (config.pages.length > 0 && !config.isBroken) return pages;
    if (!config.root.get('indexPageContent').isAbsent) add('index.html');
    for (const [name, path] of this.pageFiles()) add(name, path);
    return pages;
  });

  constructor(
    readonly model: Model,
    readonly files: SiteFiles,
  ) {}

  /** What the Publisher takes the canonical to be, which `url` decides where the configuration has one. */
  get canonical(): string {
    const url = this.config().root.get('url').text ?? `${this.model.settings.canonical}/ImplementationGuide/`;
    return url.split('/ImplementationGuide/')[0];
  }

  /** `name` is relative to the site, decoded, and has no anchor. */
  find(name: string): Address | undefined {
    const page = this.pages().get(name);
    const artifact = page?.path === undefined ? this.artifactAt(name) : undefined;
    if (artifact ?? page) return artifact ?? page;
    const copied = this.copiedFiles();
    // Jekyll makes a page of a Markdown file that is copied to it.
    const path = copied.get(name) ?? copied.get(name.replace(/\.html$/, '.md'));
    if (path !== undefined) return { kind: 'file', name, path };
    // The Publisher writes each page as Markdown too.
    const asPage = name.replace(/\.md$/, '.html');
    const isGenerated = GENERATED_PAGES.has(asPage) || this.pages().has(asPage) || this.isGeneratedFile(name);
    return isGenerated ? { kind: 'generated', name } : undefined;
  }

  hasDiagram(name: string): boolean {
    return this.diagrams().has(withoutEnding(name)) || this.diagrams().has(ANY_NAME);
  }

  /** Whether the Publisher may load the resource from a file that SUSHI does not read, such as a map. */
  mayHaveUnreadResource(type: string, id: string, isListed = this.lists(type, id)): boolean {
    const { names, hasMaps, hasSpreadsheets } = this.resourceFiles();
    if (hasSpreadsheets || (type === 'StructureMap' && hasMaps)) return true;
    const mayBeElsewhere = isListed || /^(Binary|Test(Plan|Script))$/.test(type);
    return (
      mayBeElsewhere && [id, `${type}-${id}`, `${type}.${id}`].some((name) => names.has(name.toLowerCase()))
    );
  }

  /** The files with the artifact's introduction and notes, where it has them. */
  introAndNotesOf({ stem }: Pick<Artifact, 'stem'>): { intro?: string; notes?: string } {
    const includes = this.includes();
    const [intro, notes] = ['intro', 'notes'].map(
      (part) => includes.get(`${stem}-${part}.xml`) ?? includes.get(`${stem}-${part}.md`),
    );
    return { intro, notes };
  }

  /** The main page of the artifact that an introduction or notes file is named for. */
  ownerOfNotes(path: string): ArtifactAddress | undefined {
    return INTRO_OR_NOTES.test(path)
      ? this.artifactAt(baseName(path).replace(INTRO_OR_NOTES, '.html'))
      : undefined;
  }

  /** A result that is kept until something that it read changes, or the map is disposed of. */
  memo<Value>(compute: () => Value, same?: (a: Value, b: Value) => boolean): () => Value {
    const memo = new Memo(compute, { same });
    this.memos.push(memo as Memo<unknown>);
    return () => memo.get();
  }

  /** Lets go of the files, which outlive a map. */
  dispose(): void {
    for (const memo of this.memos) memo.dispose();
  }

  private artifactAt(name: string): ArtifactAddress | undefined {
    for (const { artifact, ending } of this.artifacts().startOf(name))
      if (hasEnding(artifact, ending)) return { kind: 'artifact', name, artifact, ending };
    return undefined;
  }

  private isGeneratedFile(name: string): boolean {
    // The Publisher makes a package for each of R4 and R4B from a guide for either.
    if (/^package\.r4b?\./.test(name) && this.model.library.release === 'r5') return false;
    if (!/^examples\.\w+\.zip$/.test(name)) return isGeneratedFile(name);
    const { all, untypedIds } = this.artifacts();
    const mayBeExample = ({ declaration, entry }: Artifact): boolean =>
      entry !== undefined ||
      (declaration !== undefined && this.model.definitionOf(declaration)?.usage === 'example');
    return (
      isGeneratedFile(name) &&
      (untypedIds.size > 0 || all.some(mayBeExample) || !this.config().root.get('resources').isAbsent)
    );
  }

  private lists(type: string, id: string): boolean {
    return !this.config().root.get('resources').get(`${type}/${id}`).isAbsent;
  }

  private copiedFolders(): string[] {
    return [
      IMAGE_FOLDER,
      ...this.config()
        .parameter('path-pages')
        .map(({ text }) => plainPath(text)),
    ];
  }

  private named(folder: string): [name: string, path: string][] {
    return this.files.filesIn(folder).map((name) => [name, `${folder}/${name}`]);
  }
}
