// SUSHI checks each slicing of a profile, also one that a package's profile handed down.
import type { Element } from '../../fhir/element';
import type { PackageEntry } from '../../fhir/library';
import { snapshotOf } from '../../fhir/snapshots';
import type { Checker } from '../core/checker';
import { isLocal, nameOf, type Definition } from '../core/definitions';
import { label } from '../paths/label';

const incomplete = new WeakMap<PackageEntry, readonly Element[]>();

/** The caret path of a required part that the element's slicing lacks. */
function lackOf({ facts: { slicing } }: Element): string | undefined {
  if (!slicing) return undefined;
  if (slicing.rules === undefined) return '^slicing.rules';
  const at = slicing.discriminator?.findIndex((one) => !one?.type || !one.path) ?? -1;
  return at < 0
    ? undefined
    : `^slicing.discriminator[${at}].${slicing.discriminator?.[at]?.type ? 'path' : 'type'}`;
}

function incompleteIn(entry: PackageEntry): readonly Element[] {
  let found = incomplete.get(entry);
  if (!found) {
    const elements = [snapshotOf(entry) ?? []].flat();
    for (const element of elements) {
      const { children, slices } = element.ownParts();
      elements.push(...children, ...slices);
    }
    incomplete.set(entry, (found = elements.filter(lackOf)));
  }
  return found;
}

/** Only for a direct child of the package's profile, since a rule there mends it for all that derive from it. */
export function checkInheritedSlicing(checker: Checker, parent: Definition, root: Element): void {
  const word = checker.declaration.metadata('Parent')?.name;
  if (!word || isLocal(parent) || parent.source.role === 'core' || checker.incomplete) return;
  for (const inherited of incompleteIn(parent)) {
    // A rule that changed the slicing has been checked.
    if (root.find(inherited.id)?.facts.slicing !== inherited.facts.slicing) continue;
    const path = inherited.id.slice(inherited.id.indexOf('.') + 1).replace(/:([^.]+)/g, '[$1]');
    const lack = lackOf(inherited);
    const rule = `* ${path} ${lack} = ${lack === '^slicing.rules' ? '#open' : '…'}`;
    const message = `${nameOf(parent)} slices ${label(inherited)} with no ${lack}, so SUSHI fails on each profile that derives from it. Add "${rule}".`;
    checker.report('invalid-slicing', checker.home, word, message);
  }
}
