// The client's texts that depend on data. Nothing here needs VS Code, so unit tests reach it.
import truncate from 'lodash-es/truncate';
import type { BuiltJson, ElementNode, PackageStatus, ProjectStatus } from '../../server/src/lsp/protocol';

/** A notification turns `[text](command:…)` into a link, and names come from files that anyone may write. */
export const withoutLinks = (message: string): string => message.replaceAll('](', '] (');

export const isUnusable = ({ state }: PackageStatus): boolean => state === 'missing' || state === 'damaged';

/** The innermost project that holds the document. */
export function projectOf(uri: string, projects: readonly ProjectStatus[]): ProjectStatus | undefined {
  return projects
    .filter(({ root }) => uri === root || uri.startsWith(root.endsWith('/') ? root : `${root}/`))
    .sort((a, b) => b.root.length - a.root.length)[0];
}

export function describePackages(packages: readonly PackageStatus[]): string {
  const unusable = packages.filter(isUnusable);
  const loaded = packages.length - unusable.length;
  const summary = `${loaded} ${loaded === 1 ? 'package' : 'packages'} loaded`;
  if (unusable.length === 1) return `${summary}, ${unusable[0].id} ${unusable[0].state}`;
  return unusable.length ? `${summary}, ${unusable.length} missing or damaged` : summary;
}

/** What the status item says of a guide. */
export function describeProject({
  busy,
  packages,
  accepted,
}: Pick<ProjectStatus, 'busy' | 'packages' | 'accepted'>): string {
  const findings = accepted ? `, ${accepted} ${accepted === 1 ? 'finding' : 'findings'} accepted` : '';
  return busy ?? describePackages(packages) + findings;
}

/** VS Code does not wrap a row of the language status, and shows about this many characters. The log has the rest. */
const LONGEST_STATUS = 70;

/** Why a guide lacks definitions or packages, if that is known. */
export function describeObstacle(
  { busy, packages, downloadFailure }: Pick<ProjectStatus, 'busy' | 'packages' | 'downloadFailure'>,
  isTrusted: boolean,
  browserTrouble?: string,
): string | undefined {
  const isRestricted = !isTrusted && packages.some(({ state }) => state === 'missing');
  const ofDownload = isRestricted ? 'Nothing is downloaded in Restricted Mode.' : downloadFailure;
  const cause = browserTrouble ?? (busy ? undefined : ofDownload);
  return cause && truncate(cause, { length: LONGEST_STATUS, omission: '…' });
}

/** The columns of a published element table, on one line. */
export function describeElement({ flags, cardinality, types, binding }: ElementNode): string {
  return [[cardinality, ...flags].join(' ').trim(), types, binding].filter(Boolean).join(' · ');
}

/** Why a tree with these top-level nodes has no elements to show, if that is so. */
export function explainEmptyTree(nodes: readonly ElementNode[], changedOnly: boolean): string | undefined {
  if (!nodes.some((node) => node.hasChildren))
    return 'The elements are unknown. Check the Parent, and that its package is loaded.';
  const changes = nodes.some((node) => node.changed || node.changedBelow);
  return changedOnly && !changes ? 'This item changes no element.' : undefined;
}

/** Why the JSON view is empty, incomplete or out of date, if it is. */
export function explainJson(
  shown: Pick<BuiltJson, 'isIncomplete'> | undefined,
  isServerStopped: boolean,
  hasUnsavedConfiguration: boolean,
): string | undefined {
  if (isServerStopped) return 'No JSON: the FSH server is not running.';
  if (!shown) return 'No JSON: the item at the cursor does not build.';
  if (hasUnsavedConfiguration) return 'May be out of date: save sushi-config.yaml.';
  return shown.isIncomplete ? 'Incomplete: the FSH has errors or unknown names.' : undefined;
}
