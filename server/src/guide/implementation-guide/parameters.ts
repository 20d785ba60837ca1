// `ImplementationGuide.definition.parameter`.
import type { Json, JsonObject } from '../../fhir/resources';
import type { Model } from '../../project/model';
import { listOf, membersOf, objectsOf, splitCode } from '../config/data-types';
import { r5Extension } from './header';
import { canonicalOf } from './names';

const CORE_CODES = 'http://hl7.org/fhir/guide-parameter-code';
const TOOLS_CODES = 'http://hl7.org/fhir/tools/CodeSystem/ig-parameters';

function writtenParameters(config: JsonObject, model: Model): [name: string, value: Json][] {
  const year = config.copyrightYear ?? config.copyrightyear;
  const label = config.releaseLabel ?? config.releaselabel;
  const all: [string, Json][] = [];
  if (year) all.push(['copyrightyear', String(year)]);
  if (label) all.push(['releaselabel', label]);
  for (const [name, values] of membersOf(config.parameters))
    for (const value of listOf(values) ?? []) all.push([name, String(value)]);
  const addDefault = (name: string, value: string): void => {
    if (!all.some(([each]) => each === name)) all.push([name, value]);
  };
  if (/^https?:\/\/hl7\.org\//.test(String(config.canonical)))
    addDefault('path-history', `${config.canonical}/history.html`);
  // The Publisher cannot load a custom resource's definition, and would find it if it looked.
  if (model.declarations('Resource').length > 0) addDefault('autoload-resources', 'false');
  return all;
}

export function parametersOf(config: JsonObject, model: Model, isR4: boolean): JsonObject[] {
  const core = isR4 ? undefined : model.store.withUrl(CORE_CODES, 'CodeSystem')[0]?.json();
  const coreCodes = new Set(objectsOf(core?.concept).map(({ code }) => code));
  return writtenParameters(config, model).map(([name, value]) => {
    const parts = splitCode(name);
    const coding = parts.system ? { code: parts.code, system: canonicalOf(model, parts.system) } : undefined;
    if (!isR4)
      return {
        code: coding ?? { code: name, system: coreCodes.has(name) ? CORE_CODES : TOOLS_CODES },
        value,
      };
    const extension = coding && [
      { url: r5Extension('definition.resource.parameter.code'), valueCoding: coding },
    ];
    return { code: parts.code || name, value, extension };
  });
}
