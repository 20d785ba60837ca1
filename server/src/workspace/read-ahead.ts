// A host whose files arrive slowly learns from this what to fetch before the guides are checked. A file that is left
// out here still comes when it is first asked for, but until then the guide is checked without it.
import { DEFAULT_CONFIGURATION } from '../guide/config/configuration';
import { parseConfiguration } from '../guide/config/parse';
import { BASELINE_NAME } from './baseline-file';
import { type Files, namesIn } from './files/files';
import { readSource } from './files/source-file';
import { joined, relativePath } from './files/uris';
import { walk } from './files/walk';
import { configurationIn, findGuides, guideAround, guideOwning, isConfiguration, isSkipped } from './layout';
import { isPageFile } from './pages/page-files';
import { predefinedFiles } from './predefined/folders';
import { sourcesOf } from './sources';
import { txCacheFolderOf } from './terminology/guide-codes';

/** Reads the files that checking needs, of the guides in these folders and of those that these documents belong to. */
export function readAhead(files: Files, folders: readonly string[], documents: readonly string[]): void {
  const roots = new Set([
    ...folders.flatMap((folder) => [...findGuides(files, folder).roots, guideAround(files, folder)]),
    ...documents.map((uri) => guideOwning(files, uri)),
  ]);
  for (const uri of [...roots].flatMap((root) => (root === undefined ? [] : filesOf(files, root)))) {
    try {
      files.read(uri);
    } catch {
      // The guide reports it, when it reads the file itself.
    }
  }
}

function filesOf(files: Files, root: string): string[] {
  const uri = configurationIn(files, root);
  const text = uri !== undefined && isConfiguration(uri) ? readSource(files, uri)?.text : undefined;
  const parsed = text === undefined ? undefined : parseConfiguration(text);
  const configuration = parsed?.configuration ?? parsed?.salvaged ?? DEFAULT_CONFIGURATION;
  const inInput = [...walk(files, joined(root, 'input'), (name) => !isSkipped(name))].flatMap(
    ({ folder, files: names }) => names.map((name) => joined(folder, name)),
  );
  const txCache = txCacheFolderOf(root, configuration.settings.publication.parameters);
  return [
    ...sourcesOf(files, root).uris,
    ...predefinedFiles(files, configuration, root),
    ...[...inInput, ...namesIn(files, root).map((name) => joined(root, name))].filter((file) =>
      isPageFile(relativePath(root, file)),
    ),
    joined(root, BASELINE_NAME),
    ...namesIn(files, txCache).flatMap((name) => (name.endsWith('.cache') ? joined(txCache, name) : [])),
  ];
}
