// Which definition an element, and each of its facts, comes from.
import { isConstraint } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import { isRuleOrigin } from '../../compiler/core/record';
import type { Element } from '../../fhir/element';
import type { Facts, Origin } from '../../fhir/facts';
import type { PackageEntry, Summary } from '../../fhir/library';

export function isPackaged(summary: Summary): summary is PackageEntry {
  return 'source' in summary;
}

/** A snapshot does not say what it inherited, so this finds the element in the profile and its ancestors. */
function lineOf(model: Model, origin: Origin): Element[] {
  const { owner, elementId } = origin;
  if (isRuleOrigin(origin) || !isPackaged(owner) || !isConstraint(owner)) return [];
  const line: Element[] = [];
  for (const ancestor of model.definitions.lineage(owner).line) {
    const root = model.trees.open(ancestor);
    // A slice's children start as those of the element that it slices.
    const element = root?.find(elementId) ?? root?.find(elementId.replace(/:[^.]*(?=\.)/g, ''));
    if (!element) break;
    line.push(element);
    if (!isConstraint(ancestor)) break;
  }
  return line;
}

export function definingOrigin(model: Model, element: Element): Origin {
  // A path such as valueString makes a slice that no author declared.
  const { declared } = element.isChoice && element.sliced ? element.sliced : element;
  return lineOf(model, declared).at(-1)?.declared ?? declared;
}

function fingerprint({ facts }: Element, names: readonly (keyof Facts)[]): string {
  // Snapshots differ in whether they pin versions.
  return JSON.stringify(names.map((name) => facts[name])).replace(/\|[^"]*"/g, '"');
}

/** The definition that gave these facts their present value. */
export function setterOf(model: Model, element: Element, names: readonly (keyof Facts)[]): Summary {
  const origin = element.originOf(...names);
  const line = lineOf(model, origin);
  const differing = line.findIndex((one) => fingerprint(one, names) !== fingerprint(line[0], names));
  return differing > 0 ? line[differing - 1].tree.owner : (line.at(-1)?.declared ?? origin).owner;
}
