// What could not be checked, and why. Silence about these is not a pass.
import type { UncheckedReason } from '../guide/site/resolve';
import type { Unchecked } from '../validation/core/finding';
import type { Guide } from './guide';

export type { Unchecked };

const LINKS: Record<UncheckedReason, Unchecked> = {
  liquid: { subject: 'A link or include', reason: 'its target is computed by Liquid, which is not run' },
  template: { subject: 'A link or include', reason: "the guide's template may make its target" },
  format: { subject: 'A link', reason: 'the Publisher may make its target from a file in another format' },
  anchor: { subject: "A link's anchor", reason: 'the Publisher or the template may make it' },
  package: { subject: 'A link', reason: 'its target may be in a dependency' },
};

/** One entry for each value, item or link. It validates the file if that is not done yet. */
export function uncheckedIn({ findings, predefined, pages }: Guide, uri: string): readonly Unchecked[] {
  const [values, links] = predefined.has(uri)
    ? [predefined.validationOf(uri).unchecked, pages.uncheckedInPredefined(uri, predefined)]
    : [findings.uncheckedIn(uri), pages.uncheckedIn(uri)];
  return [...values, ...links.map((reason) => LINKS[reason])];
}
