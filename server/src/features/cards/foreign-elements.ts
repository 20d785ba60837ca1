// The elements that another FHIR release has and the project's lacks: each has a cross-version extension.
import type { Model } from '../../project/model';
import { coreRoot } from '../../compiler/core/structure-trees';
import {
  crossVersionPackage,
  crossVersionUrl,
  hasCrossVersionPackage,
  RELEASES,
} from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { formatCardinality } from '../../fhir/facts';
import type { Library, Release } from '../../fhir/library';
import { field, paragraph, prose, type Card } from './card';
import { typesText } from './element-text';

export interface ForeignElement {
  readonly release: Release;
  readonly element: Element;
  readonly url: string;
  /** The package that defines the extension. */
  readonly dependency: string;
}

/** The other releases whose cross-version package the project does not have, the newest first. */
export function releasesWithoutPackage(library: Library): Release[] {
  return RELEASES.toReversed().filter(
    (other) => other !== library.release && !hasCrossVersionPackage(library, other),
  );
}

/** What lies below a lacking element is a part of its extension, and has no URL of its own. */
function lacking(theirs: Element, ours: Element): Element[] {
  return theirs.children().flatMap((child) => {
    const stem = child.name.replace('[x]', '');
    const own = ours.child(stem) ?? ours.child(`${stem}[x]`);
    if (own) return own.isUnfolded ? lacking(child, own) : [];
    const holdsResource = child.facts.types.some(({ code }) => code === 'Resource');
    return child.isExtensionList || holdsResource ? [] : [child];
  });
}

export function foreignElements(library: Library, release: Release, type: string): ForeignElement[] {
  const ours = coreRoot(library, library.release, type);
  const theirs = ours && coreRoot(library, release, type);
  const dependency = crossVersionPackage(release, library.release);
  return (theirs ? lacking(theirs, ours) : []).map((element) => ({
    release,
    element,
    url: crossVersionUrl(release, element.id),
    dependency,
  }));
}

export function foreignCard(model: Model, { release, element, url, dependency }: ForeignElement): Card {
  const { facts } = element;
  const parts = element.children().filter((child) => !child.isExtensionList && child.name !== 'id');
  const summary = (one: Element): string => `${formatCardinality(one.facts)} ${typesText(model, one.facts)}`;
  return [
    {
      lines: [
        [{ strong: element.id }, ` · Element of FHIR ${release.toUpperCase()}`],
        [{ code: url }],
        [{ code: summary(element) }, facts.isModifier && ' · modifier'],
      ],
    },
    { list: parts.map((part) => ({ line: [{ strong: part.name }, ' ', { code: summary(part) }] })) },
    paragraph(...(field('Needs the package', [{ code: dependency }]) ?? [])),
    ...prose(facts.definition ?? facts.short),
  ];
}
