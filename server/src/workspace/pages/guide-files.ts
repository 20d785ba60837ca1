// A guide's pages, includes and images, as the site map sees them. Each is listed or read when it is first asked for.
import { deepEqual } from 'fast-equals';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from 'vscode-languageserver-types';
import type { Outline } from '../../guide/pages/outline';
import { DIAGRAM_SOURCE, readDiagram } from '../../guide/pages/plantuml';
import { formatOf, readPage } from '../../guide/pages/read-page';
import type { SiteFiles } from '../../guide/site/site-files';
import { Memo, Signal } from '../../incremental/memo';
import { FileError, type Files } from '../files/files';
import { TrackedFile } from '../files/tracked-file';
import { contains, joined, nameOf, overlaps, relativePath } from '../files/uris';
import { walk } from '../files/walk';

interface Watched<Value> {
  value: Value;
  readonly signal: Signal;
}

interface Read {
  readonly file: TrackedFile;
  readonly text: Watched<string | undefined>;
  readonly outline: Memo<Outline | undefined>;
  document?: TextDocument;
}

const isVisible = (name: string): boolean => !name.startsWith('.') && name !== 'node_modules';

function update<Value>(watched: Watched<Value>, value: Value): boolean {
  if (deepEqual(watched.value, value)) return false;
  watched.value = value;
  watched.signal.notify();
  return true;
}

export class GuideFiles implements SiteFiles {
  readonly configurationPath: string;
  private readonly configuration: Watched<string | undefined> = { value: undefined, signal: new Signal() };
  /** Each by URI. */
  private readonly folders = new Map<string, Watched<readonly string[]>>();
  private readonly probed = new Map<string, Watched<boolean>>();
  private readonly read = new Map<string, Read>();
  private readonly open = new Map<string, string>();

  constructor(
    private readonly files: Files,
    private readonly root: string,
    configurationUri: string,
    /** Is told of each file that comes, goes or changes. */
    private readonly onChange: (uri: string) => void,
  ) {
    this.configurationPath = nameOf(configurationUri);
  }

  uriOf(path: string): string {
    return joined(this.root, path);
  }

  pathOf(uri: string): string {
    return relativePath(this.root, uri);
  }

  filesIn(folder: string): readonly string[] {
    return this.watched(this.folders, this.uriOf(folder), (uri) => this.list(uri));
  }

  exists(path: string): boolean {
    return this.watched(this.probed, this.uriOf(path), (uri) => this.isFile(uri));
  }

  textOf(path: string): string | undefined {
    const text = path === this.configurationPath ? this.configuration : this.reading(this.uriOf(path))?.text;
    text?.signal.track();
    return text?.value;
  }

  outlineOf(path: string): Outline | undefined {
    const hasMarkup = formatOf(path) !== undefined || DIAGRAM_SOURCE.test(path);
    return hasMarkup ? this.reading(this.uriOf(path))?.outline.get() : undefined;
  }

  documentOf(path: string): TextDocument | undefined {
    const [text, uri] = [this.textOf(path), this.uriOf(path)];
    if (text === undefined) return undefined;
    const holder = this.read.get(uri) ?? { document: undefined };
    if (holder.document?.getText() !== text) holder.document = TextDocument.create(uri, '', 0, text);
    return holder.document;
  }

  /** Why the file could not be read. Its encoding does not matter, since SUSHI does not read it. */
  problemsOf(uri: string): Diagnostic[] {
    const file = this.reading(uri)?.file;
    return file && file.text === undefined ? file.problems : [];
  }

  setConfiguration(text: string | undefined): void {
    update(this.configuration, text);
  }

  /** No text means that the editor closed the file. */
  setOpenText(uri: string, text: string | undefined): void {
    const wasOpen = this.open.has(uri);
    if (text === undefined) this.open.delete(uri);
    else this.open.set(uri, text);
    this.read.get(uri)?.file.setOpenText(text);
    if (wasOpen && text !== undefined) this.takeText(uri);
    else this.refresh([uri]);
  }

  /** Looks again at what was read in or around these files and folders, and says whether any of it changed. */
  refresh(uris: readonly string[]): boolean {
    const isTouched = (uri: string): boolean => uris.some((each) => overlaps(each, uri));
    let hasChanged = false;
    for (const [folder, listing] of this.folders) {
      const known = new Set(listing.value);
      // A change to a file that is listed, and still there, leaves the list as it is.
      const mayDiffer = (uri: string): boolean =>
        overlaps(uri, folder) && !(known.has(relativePath(folder, uri)) && this.isFile(uri));
      if (!uris.some(mayDiffer) || !update(listing, this.list(folder))) continue;
      hasChanged = true;
      const now = new Set(listing.value);
      for (const name of [...known, ...now])
        if (!known.has(name) || !now.has(name)) this.onChange(joined(folder, name));
    }
    for (const [uri, found] of this.probed) {
      if (!isTouched(uri) || !update(found, this.isFile(uri))) continue;
      hasChanged = true;
      this.onChange(uri);
    }
    for (const [uri, { file }] of this.read) {
      if (!isTouched(uri)) continue;
      file.refresh();
      hasChanged = this.takeText(uri) || hasChanged;
    }
    return hasChanged;
  }

  /** Whether anything was read in or around this file or folder. */
  concerns(uri: string): boolean {
    return [this.folders, this.probed, this.read].some((map) =>
      [...map.keys()].some((each) => overlaps(each, uri)),
    );
  }

  private watched<Value>(map: Map<string, Watched<Value>>, uri: string, look: (uri: string) => Value): Value {
    let watched = map.get(uri);
    if (!watched) map.set(uri, (watched = { value: look(uri), signal: new Signal() }));
    watched.signal.track();
    return watched.value;
  }

  private reading(uri: string): Read | undefined {
    let read = this.read.get(uri);
    if (read || !this.isInside(uri)) return read;
    const file = new TrackedFile(this.files, uri);
    file.setOpenText(this.open.get(uri));
    const text = { value: file.text, signal: new Signal() };
    const outline = new Memo(() => {
      text.signal.track();
      if (text.value === undefined) return undefined;
      const format = formatOf(nameOf(uri));
      return format ? readPage(text.value, format) : readDiagram(text.value);
    });
    this.read.set(uri, (read = { file, text, outline }));
    return read;
  }

  private takeText(uri: string): boolean {
    const read = this.read.get(uri);
    // The file may have been replaced by a link that leaves the guide.
    if (!read || !update(read.text, this.isInside(uri) ? read.file.text : undefined)) return false;
    this.onChange(uri);
    return true;
  }

  private isFile(uri: string): boolean {
    return contains(this.root, uri) && (this.open.has(uri) || this.files.stat(uri)?.kind === 'file');
  }

  /** Also once its links are followed. What is not there counts as inside, since it may come. */
  private isInside(uri: string): boolean {
    if (!contains(this.root, uri)) return false;
    try {
      return this.open.has(uri) || contains(this.files.realUri(this.root), this.files.realUri(uri));
    } catch (error) {
      if (error instanceof FileError) return true;
      throw error;
    }
  }

  private list(top: string): string[] {
    if (!contains(this.root, top) || top === this.root) return [];
    const names = new Set(
      [...this.open.keys()].filter((uri) => contains(top, uri)).map((uri) => relativePath(top, uri)),
    );
    for (const { folder, files } of walk(
      this.files,
      top,
      (name, inFolder) => isVisible(name) && this.isInside(joined(inFolder, name)),
    ))
      for (const name of files.filter(isVisible)) names.add(relativePath(top, joined(folder, name)));
    return [...names].sort();
  }
}
