// What a page's Liquid can read as `site.data`.
import type { Site } from '../../guide/site/site';
import type { Drawing } from '../core/drawing';

/** The addresses of the guide's dependencies, by the names that the Publisher gives them. */
function dependencyAddresses({ model }: Drawing, site: Site): Record<string, string> {
  const entries = site
    .config()
    .root.get('dependencies')
    .members()
    .flatMap(({ key: { text: id = '' }, value }) => {
      const canonical = model.library.packages.find((source) => source.id === id)?.manifest?.canonical;
      const address = canonical ?? value.get('uri').text?.split('/ImplementationGuide/')[0];
      return address ? [[value.get('id').text ?? id.replace(/[.-]/g, '_'), address]] : [];
    });
  return Object.fromEntries(entries) as Record<string, string>;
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
  return {
    ig,
    fhir: {
      ...{ ig, canonical, igId: id, igName: name, igVer: version },
      path: drawing.links.specification,
      version: fhirVersion,
      packageId: root.get('packageId').text ?? id,
      ver: dependencyAddresses(drawing, site),
    },
  };
}
