// Imports resources into a guide's folder, and makes the guide if there is none.
import { textOf } from '../../decompiler/core/source';
import { listed } from '../../wording/phrases';
import type { Files } from '../files/files';
import { joined } from '../files/uris';
import { UserError } from '../files/user-error';
import type { Guide } from '../guide';
import type { Host } from '../host';
import { guideAround, sourceFolderOf } from '../layout';
import { createGuide, problemOfId } from '../new-guide';
import { labelOf } from '../packages/catalog';
import { Input, type Conversion, type ConvertOptions } from './convert';
import { gather, type GatherOptions, type ImportInput } from './inputs';
import { statedCanonical, statedDependencies, statedProperties } from './stated';

export interface ImportOptions extends ConvertOptions {
  /** The folder of the guide. Without it nothing is written. */
  readonly into?: string;
}

export interface ImportResult extends Conversion {
  /** The URIs of the new files, those of a new guide included. */
  readonly written: readonly string[];
}

/** What an import needs of the service. */
export interface Importer {
  readonly host: Host;
  openGuide(root: string): Guide;
  /** With no files, it only downloads and indexes the guide's packages. */
  check(
    guide: Guide,
    uris: readonly string[],
    options: GatherOptions & { disabled: string[]; validates: boolean },
  ): Promise<unknown>;
}

async function newGuideFor(host: Host, root: string, input: Input): Promise<string[]> {
  const { statements } = input;
  const { manifests, guide } = statements;
  const id = [manifests[0]?.name, guide?.packageId, guide?.id]
    .map(textOf)
    .find((one) => one && !problemOfId(one));
  const { written } = await createGuide(host, root, {
    id,
    canonical: statedCanonical(statements),
    fhirVersion: await input.release(),
    configuration: statedProperties(statements, input.dependencies()),
  });
  return written.map((path) => joined(root, path));
}

function noteLacking({ setup }: Guide, input: Input, { onNote }: ImportOptions): void {
  const { missing, packages } = setup.library;
  const lacking = statedDependencies(input.statements).filter(
    ({ id }) => !missing.includes(id) && !packages.some((one) => one.id === id),
  );
  if (lacking.length > 0)
    onNote(
      `The input depends on ${listed(lacking.map(labelOf), 'and')}, which sushi-config.yaml does not list under dependencies.`,
    );
  if (missing.length > 0) onNote(`${listed(missing, 'and')} could not be loaded.`);
}

function refuseIfBroken(guide: Guide): void {
  const [unread] = guide.unreadFiles();
  if (!guide.setup.isConfigured)
    throw new UserError(
      'The configuration of the guide has errors, which `check` lists. Nothing was imported.',
    );
  if (unread)
    throw new UserError(
      `${unread} cannot be read, so the names that the guide has are not known. Nothing was imported.`,
    );
}

async function writeNew(files: Files, uri: string, text: string): Promise<void> {
  try {
    await files.write(uri, text, { isNew: true });
  } catch (error) {
    throw new UserError(
      `${files.display(uri)} cannot be written: ${(error as Error).message}. Nothing was imported.`,
    );
  }
}

export async function convertForGuide(
  guide: Guide,
  inputs: readonly ImportInput[],
  options: ConvertOptions,
): Promise<Conversion> {
  const { host, setup } = guide;
  refuseIfBroken(guide);
  const input = await Input.read(host, await gather(host, inputs, options), setup.library.release);
  noteLacking(guide, input, options);
  return input.forGuide(guide, options);
}

/** It overwrites no file. Where it fails, it takes back the files that it wrote. */
export async function importResources(
  importer: Importer,
  inputs: readonly ImportInput[],
  options: ImportOptions,
): Promise<ImportResult> {
  const { host } = importer;
  const { files } = host;
  const { into } = options;
  if (into !== undefined && (files.stat(into)?.kind ?? 'folder') !== 'folder')
    throw new UserError(`${files.display(into)} is not a folder.`);
  const gathered = await gather(host, inputs, options);
  if (gathered.files.length === 0) throw new UserError('There is no .json or .xml file to import.');
  const existing = into === undefined ? undefined : guideAround(files, into);
  let guide = existing === undefined ? undefined : importer.openGuide(existing);
  const written: string[] = [];
  try {
    const input = await Input.read(host, gathered, guide?.setup.library.release);
    if (into === undefined || input.statements.resources.length === 0)
      return { ...(await input.forAnyGuide(options)), written };
    if (!guide) written.push(...(await newGuideFor(host, into, input)));
    guide ??= importer.openGuide(into);
    await importer.check(guide, [], {
      downloads: options.downloads,
      onNote: options.onNote,
      disabled: [],
      validates: false,
    });
    refuseIfBroken(guide);
    noteLacking(guide, input, options);
    const conversion = await input.forGuide(guide, options, existing === undefined);
    if (conversion.files.size === 0) for (const uri of written.splice(0)) await files.remove(uri);
    for (const [path, text] of conversion.files) {
      const uri = joined(sourceFolderOf(files, existing ?? into), path);
      await writeNew(files, uri, text);
      written.push(uri);
    }
    return { ...conversion, written };
  } catch (error) {
    for (const uri of written) await files.remove(uri);
    throw error;
  } finally {
    guide?.close();
  }
}
