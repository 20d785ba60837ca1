// The ImplementationGuide resource that SUSHI makes of a configuration, with its keys in SUSHI's order.
import type { JsonObject } from '../../fhir/resources';
import { codeOf, listOf, membersOf, objectOf, objectsOf } from '../config/data-types';
import { releaseOfVersion } from '../config/fhir-version';
import type { SiteFiles } from '../site/site-files';
import { dependsOn } from './depends-on';
import { headerOf, r5Elements } from './header';
import { canonicalOf } from './names';
import { tableOfContents } from './pages';
import { parametersOf } from './parameters';
import { type Contents, resourceList, type ResourceList } from './resources';

export interface ImplementationGuide extends Pick<ResourceList, 'linkReferences' | 'strayMembers'> {
  readonly json: JsonObject;
}

/** `config` is the configuration as JSON. A value of the wrong type is passed over, since it has its own finding. */
export function implementationGuide(
  config: JsonObject,
  files: SiteFiles,
  contents: Contents,
): ImplementationGuide {
  const { model } = contents;
  const isR4 = (listOf(config.fhirVersion) ?? []).some((version) =>
    releaseOfVersion(String(codeOf(version)))?.startsWith('r4'),
  );
  const { grouping, resource, ...rest } = resourceList(config, contents, isR4);
  const global = membersOf(config.global).flatMap(([type, profiles]) =>
    (listOf(profiles) ?? []).map((profile) => ({ type, profile: canonicalOf(model, profile) })),
  );
  const templates = objectsOf(config.templates).map((one) => ({ ...one, code: codeOf(one.code) }));
  const json = {
    ...headerOf(config, isR4),
    dependsOn: dependsOn(config, model.library, isR4),
    global: global.length > 0 ? global : undefined,
    definition: {
      extension: objectOf(config.definition).extension ?? undefined,
      grouping,
      resource,
      page: tableOfContents(config, files, isR4),
      parameter: parametersOf(config, model, isR4),
      template: templates.length > 0 ? templates : undefined,
    },
    ...(isR4 ? {} : r5Elements(config)),
  };
  // This drops the keys that have no value.
  return { json: JSON.parse(JSON.stringify(json)) as JsonObject, ...rest };
}
