// Gives guide/implementation-guide/ what it needs of a guide on a host.
import { isObject } from '../../fhir/assigned-values';
import type { JsonObject } from '../../fhir/resources';
import {
  type ImplementationGuide,
  implementationGuide,
} from '../../guide/implementation-guide/implementation-guide';
import type { PredefinedFile } from '../../guide/implementation-guide/members';
import type { SiteFiles } from '../../guide/site/site-files';
import { relativePath } from '../files/uris';
import type { Guide } from '../guide';
import { isPublished } from '../predefined/folders';
import { entriesByFile, NO_TYPE } from '../predefined/load';

export interface GeneratedGuide extends ImplementationGuide {
  /** The configuration as JSON. */
  readonly config: JsonObject;
  readonly files: SiteFiles;
}

function predefinedFiles({ setup, host, root }: Guide): PredefinedFile[] {
  const { library, configuration } = setup;
  const entries = entriesByFile({ ...library, publisherOnly: undefined });
  // SUSHI reads XML by R4's definitions, and passes over any other type.
  const isRead = (uri: string, type: string): boolean =>
    !/\.xml$/i.test(uri) ||
    library
      .core('r4')
      .find(type)
      .some(({ kind }) => kind === 'resource');
  return (setup.scanner?.scannedFiles() ?? []).flatMap(([uri]) => {
    const entry = entries.get(uri);
    if (!entry || !isRead(uri, entry.resourceType) || !isPublished(host.files, configuration, root!, uri))
      return [];
    const json = entry.readWhole();
    return json && json.resourceType !== NO_TYPE ? { path: relativePath(root!, uri), json } : [];
  });
}

/**
 * The guide's resource as SUSHI makes it. Undefined for a project with `FSHOnly` or with no sushi-config.yaml, and
 * where the configuration has no id or is not valid YAML. `leftOut` is that of `exportedFiles`.
 */
export function implementationGuideOf(
  guide: Guide,
  leftOut: readonly string[] = [],
): GeneratedGuide | undefined {
  const site = guide.pages.view?.site;
  if (!site || site.config().isFshOnly || site.config().isBroken || site.config().id === undefined)
    return undefined;
  const config = site.config().root.toJson() as JsonObject | undefined;
  if (!isObject(config)) return undefined;
  const contents = { model: site.model, predefined: predefinedFiles(guide), leftOut: new Set(leftOut) };
  return { ...implementationGuide(config, site.files, contents), config, files: site.files };
}
