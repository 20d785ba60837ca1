// `check --watch`: the guides stay in memory, so a change costs only what it touches.
import {
  bearsOnGuideResource,
  type Guide,
  isConfiguration,
  isFsh,
  isSkipped,
  type Service,
} from '../workspace/service';
import { contains, nameOf } from '../workspace/files/uris';
import type { Open } from './run';
import { host, note, noteLines, UserError } from './terminal';

/** Gathers the changes of a branch switch, or of an editor that saves in several steps. */
const GATHER_MS = 100;
const POLL_LOCAL_BUILDS_MS = 1000;

/** `round` checks once, and gives the report. After the first, even its failure only waits for the next change. */
export async function checkOnChanges(
  service: Service,
  paths: readonly string[],
  round: (open: Open) => Promise<string>,
): Promise<void> {
  let guides = new Map<string, Guide>();
  let lastReport: string | undefined;

  async function checkAgain(isChanged: boolean): Promise<void> {
    host.files.forgetSpellings();
    const kept = new Map<string, Guide>();
    const report = await round((target) => {
      const known = guides.get(target.uri);
      const guide = known?.isCurrent ? known : service.openGuide(target.uri, target.isLone);
      if (guide === known) guide.refresh();
      kept.set(target.uri, guide);
      return guide;
    });
    guides = kept;
    if (!isChanged && report === lastReport) return;
    process.stdout.write((lastReport = report));
  }

  await checkAgain(true);
  let rounds = Promise.resolve();
  const enqueue = (isChanged: boolean): void => {
    rounds = rounds
      .then(() => checkAgain(isChanged))
      .catch((error: Error) =>
        noteLines((error instanceof UserError ? undefined : error.stack) ?? error.message),
      )
      .then(() => note('Watching for changes. Ctrl+C ends this.'));
  };
  setInterval(() => {
    if ([...guides.values()].some(({ setup }) => setup.hasNewLocalBuild)) enqueue(true);
  }, POLL_LOCAL_BUILDS_MS);
  let timer: NodeJS.Timeout | undefined;
  const roots = [...guides.values()].flatMap(({ root }) => root ?? []);
  const folders = [...guides.values()].flatMap(({ setup }) => setup.resourceFolders);
  const tops = outermost([...paths, ...roots, ...folders]);
  await host.files.watch(tops, {
    concerns(file, isFolder) {
      if (tops.includes(file) || [...guides.values()].some((guide) => guide.concerns(file, isFolder)))
        return true;
      if (isFolder) return !isSkipped(nameOf(file));
      return isFsh(file) || isConfiguration(file) || bearsOnGuideResource(file);
    },
    onChange() {
      clearTimeout(timer);
      timer = setTimeout(() => enqueue(true), GATHER_MS);
    },
    // A file may have changed while the watcher started.
    onReady: () => enqueue(false),
    onError: (error) => note(`Some files cannot be watched: ${String(error)}`),
  });
}

function outermost(paths: readonly string[]): string[] {
  const all = [...new Set(paths)];
  return all.filter((inner) => !all.some((outer) => outer !== inner && contains(outer, inner)));
}
