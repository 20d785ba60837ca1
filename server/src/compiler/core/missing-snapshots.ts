// The checks lay a differential over its base, but SUSHI fails where it needs the elements of such a definition.
import { withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import type { PackageEntry } from '../../fhir/library';
import type { Site } from '../../source/places';
import type { Span } from '../../syntax/tree';
import type { Checker } from './checker';
import { isLocal, nameOf, type Definition } from './definitions';
import { snapshotOf } from '../../fhir/snapshots';

const SIBLINGS_SAMPLED = 4;
const warned = new WeakMap<Checker, Set<PackageEntry>>();

/** A package that was published without snapshots has one warning, in the configuration. */
function isAlone({ source, kind }: PackageEntry): boolean {
  return source.role === 'predefined' || source.entries(kind).slice(0, SIBLINGS_SAMPLED).some(snapshotOf);
}

/** Once for each item. */
export function warnOfMissingSnapshot(
  checker: Checker,
  site: Site,
  span: Span,
  definition: Definition,
): void {
  if (
    isLocal(definition) ||
    snapshotOf(definition) ||
    warned.get(checker)?.has(definition) ||
    !isAlone(definition)
  )
    return;
  warned.set(checker, (warned.get(checker) ?? new Set<PackageEntry>()).add(definition));
  const advice =
    definition.source.role === 'predefined'
      ? 'Add one to its file, or write it in FSH.'
      : `Use a version of ${definition.source.id} that has one.`;
  const message = `This is valid FSH, but ${nameOf(definition)} has no snapshot, which SUSHI needs here. ${advice}`;
  checker.report('sushi-limitation', site, span, message);
}

/** For a path that goes on below an element whose type is a predefined profile. */
export function warnOfEnteringProfile(checker: Checker, site: Site, span: Span, scope: Element): void {
  const profiles = scope.onlyType?.profiles;
  if (profiles?.length !== 1) return;
  const predefined = checker.model.library.packages.find(({ role }) => role === 'predefined');
  const entry = predefined?.find(withoutVersion(profiles[0])).find(({ type }) => type !== undefined);
  if (entry) warnOfMissingSnapshot(checker, site, span, entry);
}
