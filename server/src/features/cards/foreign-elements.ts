// An element of another FHIR release, for a cross-version URL whose package is not loaded.
import type { Model } from '../../project/model';
import { crossVersionPackage } from '../../fhir/canonicals';
import type { ForeignElement } from '../../fhir/cross-version';
import type { Element } from '../../fhir/element';
import { formatCardinality } from '../../fhir/facts';
import type { PackageEntry } from '../../fhir/library';
import { field, paragraph, prose, type Card } from './card';
import { definitionCard } from './definition-card';
import { typesText } from './element-text';

function needsLine(id: string): Card[number] {
  return paragraph(...(field('Needs the package', [{ code: id }]) ?? []));
}

/** For an extension in a package that is cached, but not declared. */
export function undeclaredCard(model: Model, extension: PackageEntry): Card {
  return [...definitionCard(model, extension), needsLine(extension.source.id)];
}

export function foreignCard(model: Model, { release, element, url, substitute }: ForeignElement): Card {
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
    needsLine(crossVersionPackage(release, model.library.release)),
    paragraph(
      'This URL is unconfirmed, since that package is not loaded. Not every element has an extension.',
    ),
    substitute?.url !== undefined &&
      paragraph("HL7's extensions pack has ", { code: substitute.url }, ' for this element.'),
    ...prose(facts.definition ?? facts.short),
  ];
}
