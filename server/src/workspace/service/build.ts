// Builds all of fsh-generated, as `sushi build` does.
import { exportedFiles, type ExportedFiles } from '../../features/exported-files';
import { listed } from '../../wording/phrases';
import { generatedFiles, jsonText, RESOURCES } from '../build/generated-files';
import { type Changes, writeBuild } from '../build/write';
import { contains, joined, relativePath } from '../files/uris';
import type { Guide } from '../guide';
import { sushiFolders } from '../predefined/folders';
import { prepareExport } from './export';

export interface BuildOptions {
  /** Give each StructureDefinition a snapshot. That needs the packages that validation needs. */
  readonly snapshot?: boolean;
}

export interface Built {
  /** The texts, by their paths from the folder that is built into. Empty where the configuration is broken. */
  readonly files: ReadonlyMap<string, string>;
  /** Sentences for the user, on what is left out or left in place. */
  readonly notes: readonly string[];
  /** Everything that SUSHI would write is there. */
  readonly isWhole: boolean;
  /** Absent where nothing can be built. */
  readonly write?: () => Promise<Changes>;
}

const STOPS_SUSHI = /^config-(syntax|missing-property|fhir-version)$/;

async function withSnapshots(
  guide: Guide,
  exported: ExportedFiles,
  problems: string[],
): Promise<ExportedFiles> {
  const addSnapshot = (await import('../../project/snapshots')).snapshotsFor(guide.project);
  const files = new Map(exported.files);
  for (const [name, declaration] of exported.writers) {
    const own = guide.project.model.resourceOf(declaration)!.json;
    const { json, problem } = addSnapshot(own);
    if (json !== own) files.set(name, jsonText(json));
    if (problem) problems.push(problem);
  }
  return { ...exported, files };
}

/** These have only a warning, since the FSH can be checked without them, but SUSHI fails on them. */
function unreadableFiles({ host, root, setup, predefined }: Guide): string[] {
  const folders = sushiFolders(host.files, setup.configuration, root!);
  return predefined
    .uris()
    .filter((uri) => folders.some((folder) => contains(folder, uri)))
    .filter((uri) => predefined.problemsOf(uri).some(({ code }) => code === 'predefined-unreadable'))
    .map((uri) => `${relativePath(root!, uri)} is left out, because it cannot be read.`);
}

/** `folder` is the one that holds fsh-generated. Nothing is written until `write` is called. */
export async function build(guide: Guide, folder: string, { snapshot }: BuildOptions = {}): Promise<Built> {
  const { setup, host } = guide;
  // While it watches, the last good configuration stays in force. That suits a check, and not a build.
  if (!setup.isConfigured || setup.diagnostics().some(({ code }) => STOPS_SUSHI.test(String(code))))
    return {
      files: new Map(),
      notes: ['Nothing is built until the configuration is corrected.'],
      isWhole: false,
    };
  const problems: string[] = [];
  const plain = exportedFiles(guide.project);
  const exported = snapshot ? await withSnapshots(guide, plain, problems) : plain;
  const generated = generatedFiles(guide, exported);
  const { guideResource, others, strayMembers = [] } = generated;
  problems.push(...unreadableFiles(guide));
  if (strayMembers.length > 0)
    problems.push(
      `"groups" names ${listed(strayMembers, 'and')}, which the ImplementationGuide does not list.`,
    );
  const { plan, notes, isWhole } = prepareExport(guide, joined(folder, RESOURCES), exported);
  const resources = new Map(exported.files);
  if (guideResource) resources.set(guideResource.name, guideResource.text);
  return {
    files: new Map([
      ...[...resources].map(([name, text]) => [`${RESOURCES}/${name}`, text] as const),
      ...others,
    ]),
    notes: [...notes, ...problems],
    isWhole: isWhole && problems.length === 0 && exported.replaced.size === 0,
    write: () => writeBuild(host.files, folder, plan!, setup.uri!, generated),
  };
}
