import {
  configProblem,
  FILE_START,
  type ConfigProblem,
  type Dependency,
} from '../../guide/config/configuration';
import { isValidRequest, type PackageCache } from '../packages/cache';
import { labelOf, type PackageRequest } from '../packages/catalog';
import type { PlannedPackage } from './load-order';

/** `failure` is why the download failed, if one was tried. */
function missingMessage(planned: PlannedPackage, failure: string | undefined): string {
  const cause = !isValidRequest(planned)
    ? 'is not a valid package name and version.'
    : failure
      ? `could not be downloaded. ${failure}`
      : 'is not in the package cache.';
  const standIn = planned.standIn ? ` The built-in ${labelOf(planned.standIn)} is used in its place.` : '';
  return `${labelOf(planned)} ${cause}${standIn} Names that it might define are not checked.`;
}

export function missingProblem(planned: PlannedPackage, failure: string | undefined): ConfigProblem {
  return configProblem('dependency-missing', planned.span ?? FILE_START, missingMessage(planned, failure));
}

export function damagedProblem(
  { span }: PlannedPackage,
  found: PackageRequest,
  damage: string,
  cache: PackageCache,
): ConfigProblem {
  const message = `${labelOf(found)} is damaged: ${damage}. Delete ${cache.files.display(cache.folderOf(found))} to have it downloaded again.`;
  return configProblem('dependency-damaged', span ?? FILE_START, message);
}

export function noSnapshotsProblem({ span }: PlannedPackage, found: PackageRequest): ConfigProblem {
  const message = `${labelOf(found)} has definitions with no snapshot. They are checked here, but SUSHI fails where one is a Parent or an InstanceOf, or where a path leads into one. Use a version that has snapshots, or have them generated in the cached copy.`;
  return configProblem('dependency-no-snapshots', span ?? FILE_START, message);
}

/** `trouble` is the replacement's own problem, which joins this one so that the line has one warning. */
export function legacyProblem(
  legacy: Dependency,
  { id, version }: PackageRequest,
  trouble: ConfigProblem | undefined,
): ConfigProblem {
  const edits = [{ start: legacy.start, end: legacy.end, text: id }];
  if (legacy.versionSpan) edits.push({ ...legacy.versionSpan, text: version });
  const message = `${legacy.id} is the old name for cross-version extensions. Depend on ${id}, which is used instead.`;
  return configProblem(
    'dependency-legacy-xver',
    legacy,
    trouble ? `${message} ${trouble.message}` : message,
    {
      title: `Replace with ${id}`,
      edits,
    },
  );
}
