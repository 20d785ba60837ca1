// Brings a folder in step with a build. Only a file that is known to be generated is ever removed.
import { contentOf, type ExportPlan } from '../export/plan';
import { carryOut, draftsIn } from '../export/write';
import { FileError, type Files } from '../files/files';
import { joined, parentOf, relativePath } from '../files/uris';
import { UserError } from '../files/user-error';
import {
  type GeneratedFiles,
  hasGeneratedHeading,
  HOME_PAGE,
  LINK_REFERENCES,
  MENU,
} from './generated-files';

export interface Changes {
  readonly written: number;
  readonly removed: number;
}

/** The list has the ImplementationGuide under the configuration's path, so that `export` leaves it alone. */
function withGuideResource(
  files: Files,
  plan: ExportPlan,
  owner: string,
  own: GeneratedFiles['guideResource'],
): ExportPlan {
  const { folder } = plan;
  const key = relativePath(folder, owner);
  const list = new Map(plan.list);
  const earlier = list.get(key) ?? [];
  list.set(key, own ? [own.name] : []);
  const isListed = new Set([...list.values()].flat());
  const former = earlier.filter(
    (name) => !isListed.has(name) && files.entryKind(joined(folder, name)) === 'file',
  );
  const writes = new Map(plan.writes);
  // It takes the place of an item's file of the same name, as it does in SUSHI.
  if (own && contentOf(files, joined(folder, own.name)) === own.text) writes.delete(own.name);
  else if (own) writes.set(own.name, own.text);
  return {
    ...plan,
    list,
    writes,
    removals: [...plan.removals.filter((name) => name !== own?.name), ...former],
  };
}

async function writeOthers(
  files: Files,
  folder: string,
  wanted: ReadonlyMap<string, string>,
): Promise<Changes> {
  const textAt = (path: string): string | undefined => contentOf(files, joined(folder, path));
  const isGenerated = (path: string): boolean =>
    path === LINK_REFERENCES
      ? /^(\[.*\]: .*\s*)+$/.test(textAt(path) ?? '')
      : hasGeneratedHeading(textAt(path) ?? '');
  // The folder that is built into may be another guide's, with a home page of its own.
  const isAuthors = (path: string): boolean =>
    path === HOME_PAGE && files.entryKind(joined(folder, path)) !== undefined && !isGenerated(path);
  const writes = [...wanted].filter(([path, text]) => textAt(path) !== text && !isAuthors(path));
  const removals = [MENU, LINK_REFERENCES].filter((path) => !wanted.has(path) && isGenerated(path));
  const folders = new Set([...wanted.keys()].map((path) => parentOf(joined(folder, path))));
  const drafts = [...folders].flatMap((each) => draftsIn(files, each));
  let current = folder;
  try {
    for (current of [...drafts, ...removals.map((path) => joined(folder, path))]) await files.remove(current);
    for (const [path, text] of writes)
      await files.write((current = joined(folder, path)), text, { replacesLink: true });
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new UserError(
      `${files.display(current)} cannot be written: ${error.message}. The build is not complete.`,
    );
  }
  return { written: writes.length, removed: removals.length };
}

/** `plan` is that of the items' resources, and `configuration` is the URI of the guide's. */
export async function writeBuild(
  files: Files,
  folder: string,
  plan: ExportPlan,
  configuration: string,
  { guideResource, others }: GeneratedFiles,
): Promise<Changes> {
  const whole = withGuideResource(files, plan, configuration, guideResource);
  await carryOut(files, whole);
  const { written, removed } = await writeOthers(files, folder, others);
  return { written: whole.writes.size + written, removed: whole.removals.length + removed };
}
