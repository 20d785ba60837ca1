// Where definitions and elements are published.
import { isLocal, type Definition } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import type { PackageEntry, Summary } from '../../fhir/library';
import { extensionUrlOf } from '../../fhir/relatives';
import { definingOrigin, isPackaged } from './origins';

const RELEASE_FOLDERS: Partial<Record<string, string>> = { '4.0': 'R4', '4.3': 'R4B', '5.0': 'R5' };

/** The data types that the specification does not describe on datatypes.html. */
const TYPE_PAGES: Record<string, readonly string[]> = {
  references: ['Reference', 'CodeableReference'],
  extensibility: ['Extension'],
  narrative: ['Narrative', 'xhtml'],
  resource: ['Meta'],
  dosage: ['Dosage'],
  elementdefinition: ['ElementDefinition'],
  marketingstatus: ['MarketingStatus'],
  productshelflife: ['ProductShelfLife'],
  types: ['Base', 'Element', 'BackboneElement', 'DataType', 'BackboneType', 'PrimitiveType'],
  metadatatypes: [
    ...[
      'Availability',
      'ContactDetail',
      'Contributor',
      'DataRequirement',
      'Expression',
      'ExtendedContactDetail',
    ],
    ...['MonetaryComponent', 'ParameterDefinition', 'RelatedArtifact', 'TriggerDefinition', 'UsageContext'],
    'VirtualServiceDetail',
  ],
};

/** The address of a core definition's page without its `.html`, in the release that it comes from. */
function corePage({ source, kind, url = '', id = '' }: PackageEntry): string | undefined {
  const folder = RELEASE_FOLDERS[source.version.slice(0, 3)];
  const isCore = source.role === 'core' || source.role === 'lent';
  if (!isCore || !folder || !url.startsWith('http://hl7.org/fhir/') || kind === 'instance') return undefined;
  const base = `https://hl7.org/fhir/${folder}/`;
  if (kind === 'type' || (kind === 'profile' && id.endsWith('Quantity'))) {
    const page = Object.keys(TYPE_PAGES).find((name) => TYPE_PAGES[name].includes(id)) ?? 'datatypes';
    return base + (page === 'types' && folder !== 'R5' ? id.toLowerCase() : page);
  }
  const prefix = kind === 'extension' || kind === 'valueSet' || kind === 'codeSystem' ? `${kind}-` : '';
  return base + (prefix + id).toLowerCase();
}

/** Outside the core specification, a canonical URL leads to its page by convention. */
export function pageOf(definition: Summary): string | undefined {
  if (!isPackaged(definition) || definition.source.role === 'predefined') return undefined;
  const page = corePage(definition);
  if (page)
    return `${page}.html${definition.kind === 'type' || page.endsWith('datatypes') ? `#${definition.id}` : ''}`;
  return webAddress(definition.url);
}

export function webAddress(url: string | undefined): string | undefined {
  return url !== undefined && /^https?:\/\/[^\s/]\S*$/.test(url) ? url : undefined;
}

/** The project's own definitions have no page yet, so theirs is that of the nearest ancestor with one. */
export function nearestPage(model: Model, definition: Definition): string | undefined {
  const structure = (isLocal(definition) && model.definitions.structureOfInstance(definition)) || definition;
  return model.definitions.lineage(structure).line.map(pageOf).find(Boolean);
}

export function pageOfElement(model: Model, element: Element): string | undefined {
  const extensionUrl = extensionUrlOf(element);
  if (extensionUrl !== undefined) {
    const extension = model.definitions.find(extensionUrl, ['extension']);
    return extension && pageOf(extension);
  }
  const { owner, elementId } = definingOrigin(model, element);
  const page = isPackaged(owner) && owner.url?.startsWith(CORE_STRUCTURES) ? corePage(owner) : undefined;
  const isDefining = owner.kind === 'resource' || (owner.kind === 'type' && /^[A-Z]/.test(elementId));
  return page && isDefining ? `${page}-definitions.html#${elementId.replace('[x]', '_x_')}` : pageOf(owner);
}
