// What a page's Liquid can read as `site.data`.
import type { Site } from '../../guide/site/site';
import type { Drawing } from '../core/drawing';

/** The built-in copies of these have no manifest. Each has a package for each release of FHIR. */
const BUILT_IN_SITES = new Map([
  ['hl7.fhir.uv.extensions', 'http://hl7.org/fhir/extensions'],
  ['hl7.terminology', 'http://terminology.hl7.org'],
]);

/** The addresses of the guide's dependencies, by the names that the Publisher gives them. */
function dependencyAddresses({ model }: Drawing, site: Site): Record<string, string> {
  const entries = site
    .config()
    .root.get('dependencies')
    .members()
    .flatMap(({ key: { text: id = '' }, value }) => {
      const canonical = model.library.packages.find((source) => source.id === id)?.manifest?.canonical;
      const address =
        canonical ??
        value.get('uri').text?.split('/ImplementationGuide/')[0] ??
        BUILT_IN_SITES.get(id.replace(/\.r\d+b?$/, ''));
      return address ? [[value.get('id').text ?? id.replace(/[.-]/g, '_'), address]] : [];
    });
  return Object.fromEntries(entries) as Record<string, string>;
}

/** By id. */
function structureDefinitions(drawing: Drawing): Record<string, unknown> {
  const { catalog, surroundings } = drawing;
  const entries = catalog.all.flatMap((one) => {
    const json = one.resource.summary.resourceType === 'StructureDefinition' && one.resource.json();
    if (!json) return [];
    const {
      id,
      url,
      name,
      title = name,
      description,
      status,
      kind,
      type,
      abstract,
      derivation,
      baseDefinition: base,
    } = json;
    const found = typeof base === 'string' ? catalog.find(base) : undefined;
    const parent = found && catalog.subjectOf(found);
    const basepath = parent?.file ?? (found && surroundings.publishedPage(found.summary));
    const own = { url, name, title, description, status, kind, type, abstract, derivation };
    return [[id, { ...own, path: one.file, base, basename: parent?.name, basepath }]];
  });
  return Object.fromEntries(entries) as Record<string, unknown>;
}

/** Liquid takes a missing value for an empty one, so the page says when it has asked for one. */
function watched<Data extends object>({ notices }: Drawing, path: string, data: Data): Data {
  return new Proxy(data, {
    getOwnPropertyDescriptor(known, key) {
      if (typeof key === 'string' && !(key in known))
        notices.add(`Only the Publisher has ${path}.${key}, so what the page makes from it is missing.`);
      return Reflect.getOwnPropertyDescriptor(known, key);
    },
  });
}

export function siteData(drawing: Drawing, site: Site): Record<string, unknown> {
  const { root } = site.config();
  const [id, name, title, version, status, description, copyright] = [
    'id',
    'name',
    'title',
    'version',
    'status',
    'description',
    'copyright',
  ].map((key) => root.get(key).text);
  const { canonical } = site;
  const publisher = root
    .get('publisher')
    .items()
    .map((one) => one.text ?? one.get('name').text)[0];
  const fhirVersion = root.get('fhirVersion').items()[0]?.text;
  const ig = {
    id,
    name,
    title: title ?? name,
    version,
    status,
    description,
    copyright,
    publisher,
    fhirVersion,
    url: `${canonical}/ImplementationGuide/${id}`,
  };
  let structures: Record<string, unknown> | undefined;
  return watched(drawing, 'site.data', {
    ig,
    get structuredefinitions() {
      return (structures ??= structureDefinitions(drawing));
    },
    fhir: watched(drawing, 'site.data.fhir', {
      ...{ ig, canonical, igId: id, igName: name, igVer: version },
      path: drawing.links.specification,
      version: fhirVersion,
      packageId: root.get('packageId').text ?? id,
      ver: watched(drawing, 'site.data.fhir.ver', dependencyAddresses(drawing, site)),
    }),
  });
}
