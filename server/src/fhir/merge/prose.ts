// The long prose of a package's elements, which the trees leave out until it is asked for.
import type { Origin } from '../facts';
import type { PackageEntry, Summary } from '../library';
import type { ElementJson, StructureDefinitionJson } from '../resources';
import { idOf } from '../element-ids';

const SPECIFICATIONS: Readonly<Record<string, string | undefined>> = {
  'hl7.fhir.r4.core': 'http://hl7.org/fhir/R4',
  'hl7.fhir.r4b.core': 'http://hl7.org/fhir/R4B',
  'hl7.fhir.r5.core': 'http://hl7.org/fhir/R5',
};
const RELATIVE_LINK = /\]\((?![a-z][\w+.-]*:|[#/])(?=[^\s()]+\))/gi;

const wholeElements = new WeakMap<Summary, ReadonlyMap<string, ElementJson>>();

/** In another guide, a relative link would point at a page that is not there. */
function withAbsoluteLinks(json: ElementJson, site: string): ElementJson {
  const linked = (text: string | undefined): string | undefined =>
    text?.replace(RELATIVE_LINK, () => `](${site}/`);
  const { definition, comment, requirements, binding } = json;
  return {
    ...json,
    definition: linked(definition),
    comment: linked(comment),
    requirements: linked(requirements),
    binding: binding?.description ? { ...binding, description: linked(binding.description) } : binding,
  };
}

function readElements(owner: Partial<PackageEntry>): Map<string, ElementJson> {
  const { source } = owner;
  const site = source && (SPECIFICATIONS[source.id] ?? source.manifest?.canonical);
  const elements = (owner.readWhole?.() as StructureDefinitionJson | undefined)?.snapshot?.element ?? [];
  return new Map(elements.map((json) => [idOf(json), site ? withAbsoluteLinks(json, site) : json]));
}

export function withProse(json: ElementJson, { owner }: Origin): ElementJson {
  let elements = wholeElements.get(owner);
  if (!elements) wholeElements.set(owner, (elements = readElements(owner)));
  return elements.get(idOf(json)) ?? json;
}
