import fs from 'node:fs/promises';
import path from 'node:path';
import type { ItemAt } from '../../../server/src/lsp/protocol';
import { type Conversion, inScratchFolder, type Job, readIfPresent, run } from './run';

/** A guide's folder with the unsaved texts of its files by path, or the text of a lone file. */
export type FshSource =
  | { readonly root: string; readonly unsaved: ReadonlyMap<string, string> }
  | { readonly text: string; readonly fhirVersion: string };

interface IndexEntry {
  readonly outputFile: string;
  readonly fshName: string;
  readonly fshType: string;
}

const FSH_FOLDER = path.join('input', 'fsh');
const READ_BY_SUSHI = /\.(fsh|ya?ml|json|xml|txt|ini)$/i;

/** Copies what may have unsaved edits and links the other folders, which can be large. */
async function mirror(
  root: string,
  copy: string,
  unsaved: ReadonlyMap<string, string>,
  folder = '',
): Promise<void> {
  await fs.mkdir(path.join(copy, folder), { recursive: true });
  for (const name of await fs.readdir(path.join(root, folder))) {
    const entry = path.join(folder, name);
    const [from, to] = [path.join(root, entry), path.join(copy, entry)];
    const stats = await fs.stat(from).catch(() => undefined);
    if (stats?.isDirectory()) {
      // On Windows and macOS, SUSHI reads `input/FSH` too.
      const plain = entry.toLowerCase();
      const holdsFsh = plain === 'input' || plain === FSH_FOLDER || plain.startsWith(FSH_FOLDER + path.sep);
      await (holdsFsh ? mirror(root, copy, unsaved, entry) : fs.symlink(from, to, 'junction'));
    } else if (stats?.isFile() && READ_BY_SUSHI.test(name)) {
      await fs.writeFile(to, unsaved.get(from) ?? (await fs.readFile(from)));
    }
  }
}

async function stage(source: FshSource, project: string): Promise<void> {
  if ('root' in source) return mirror(source.root, project, source.unsaved);
  const configuration = {
    canonical: 'http://example.org',
    fhirVersion: source.fhirVersion,
    status: 'draft',
    FSHOnly: true,
  };
  await fs.mkdir(path.join(project, FSH_FOLDER), { recursive: true });
  await fs.writeFile(path.join(project, FSH_FOLDER, 'input.fsh'), source.text);
  await fs.writeFile(path.join(project, 'sushi-config.yaml'), JSON.stringify(configuration));
}

async function outputOf(item: ItemAt, generated: string): Promise<string | undefined> {
  const index = await readIfPresent(path.join(generated, 'data', 'fsh-index.json'));
  const entries = JSON.parse(index ?? '[]') as IndexEntry[];
  const entry = entries.find(({ fshName, fshType }) => fshName === item.name && fshType === item.kind);
  // Older versions of SUSHI write no such index.
  const file = entry?.outputFile ?? `${item.resourceType}-${item.id}.json`;
  return readIfPresent(path.join(generated, 'resources', path.basename(file)));
}

/** Builds a copy of the source with SUSHI, and gives the JSON of one item. */
export function fshToJson(job: Job, source: FshSource, item: ItemAt): Promise<Conversion> {
  return inScratchFolder(async (scratch) => {
    const [project, out] = [path.join(scratch, 'project'), path.join(scratch, 'out')];
    await stage(source, project);
    const log = (line: string): void =>
      job.log('root' in source ? line.split(project).join(source.root) : line);
    const errors = await run({ ...job, log }, ['build', project, '--out', out], scratch);
    return { text: await outputOf(item, path.join(out, 'fsh-generated')), errors };
  });
}
