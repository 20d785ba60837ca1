import type { Place } from '../../source/places';
import type { Project } from '../../project/project';

/** A rename that is not made. The message gives the reason. */
export class RenameRefusal extends Error {}

/** Such as `profiles.fsh, line 12`. */
export function whereIs(project: Project, place: Place): string {
  const line = (project.locate(place)?.range.start.line ?? 0) + 1;
  return `${project.ownerOf(place)?.fileName}, line ${line}`;
}
