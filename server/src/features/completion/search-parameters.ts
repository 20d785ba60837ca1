// The search parameters of the guide and its packages.
import type { Definition } from '../../compiler/core/definitions';
import { entriesOf } from '../../fhir/assigned-values';
import type { DefinitionPackage } from '../../fhir/library';
import type { JsonObject } from '../../fhir/resources';
import type { Model } from '../../project/model';

export interface SearchParameter {
  readonly definition: Definition;
  readonly code: string;
  readonly type: string;
  readonly bases: readonly string[];
}

/** A package's index does not have the bases, so each parameter is read, once. */
const packaged = new WeakMap<DefinitionPackage, readonly SearchParameter[]>();

function parameterOf(definition: Definition, json: JsonObject | undefined): SearchParameter[] {
  const { code, type, base } = json ?? {};
  if (typeof code !== 'string') return [];
  return [
    { definition, code, type: typeof type === 'string' ? type : '', bases: entriesOf(base).map(String) },
  ];
}

function parametersIn(source: DefinitionPackage): readonly SearchParameter[] {
  let parameters = packaged.get(source);
  if (!parameters) {
    parameters = source
      .entries('instance')
      .filter(({ resourceType, url }) => resourceType === 'SearchParameter' && url !== undefined)
      .flatMap((entry) => parameterOf(entry, entry.read() as JsonObject | undefined));
    packaged.set(source, parameters);
  }
  return parameters;
}

/** Those of the type and of its ancestors, the guide's own first. */
export function searchParametersOf(model: Model, type: string): SearchParameter[] {
  const { definitions, library } = model;
  const own = definitions.local
    .all()
    .filter((local) => definitions.resourceTypeOf(local) === 'SearchParameter')
    .flatMap((local) => parameterOf(local, model.resourceOf(local.declaration)?.json));
  const ancestry = definitions.ancestryOf(type);
  return [...own, ...library.packages.flatMap(parametersIn)].filter(({ bases }) =>
    bases.some((base) => ancestry.includes(base)),
  );
}
