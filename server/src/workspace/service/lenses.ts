// How the examples of a profile or an invariant fare.
import { exampleLenses, lensSubjects } from '../../features/example-lenses';
import { jobsOfInstancesWithErrors } from '../../features/example-outcomes';
import type { Guide, GuideFile } from '../guide';

export const hasLenses = ({ guide, uri }: GuideFile): boolean => lensSubjects(guide.project, uri).size > 0;

export function lenses(
  { guide: { findings, predefined }, uri }: GuideFile,
  disabled: readonly string[],
): ReturnType<typeof exampleLenses> {
  const files = new Map(predefined.uris().map((file) => [file, predefined.validationOf(file)]));
  return exampleLenses(findings, files, uri, disabled);
}

/** An edit between two slices can undo what is done, so the last slice finds every file ready in one go. */
export function validationForLenses(guide: Guide): (deadline: number) => boolean {
  let waiting = guide.uris();
  return (deadline) => {
    while (waiting.length > 0) {
      if (!guide.validate(waiting.at(-1)!, deadline)) return false;
      waiting.pop();
      if (waiting.length > 0 && performance.now() >= deadline) return false;
    }
    waiting = guide.uris().filter((uri) => !guide.isValidated(uri));
    if (waiting.length > 0) return false;
    return [...jobsOfInstancesWithErrors(guide.findings).values()].every((job) => job.advance(deadline));
  };
}
