// The ImplementationGuide resource of a package.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { Json, JsonObject } from '../../fhir/resources';
import { implementationGuideOf } from '../build/implementation-guide';
import type { PlannedPackage } from '../config/load-order';
import type { Guide } from '../guide';
import { readOwnFile } from './own-resources';

const PARAMETER = 'http://hl7.org/fhir/tools/StructureDefinition/ig-parameter';
/** Before R5 no other code is valid. */
const R4_PARAMETER =
  /^(apply|path-(resource|pages|tx-cache)|expansion-parameter|rule-broken-links|generate-(xml|json|turtle)|html-template)$/;
const AUTOMATIC: Readonly<Record<string, { id: string; uri: string } | undefined>> = {
  'hl7.terminology': { id: 'hl7tx', uri: 'http://terminology.hl7.org/ImplementationGuide/hl7.terminology' },
  'hl7.fhir.uv.extensions': {
    id: 'hl7ext',
    uri: 'http://hl7.org/fhir/extensions/ImplementationGuide/hl7.fhir.uv.extensions',
  },
};

/** With `FSHOnly`, SUSHI writes none. */
function leastResource({ project, setup }: Guide): JsonObject {
  const { canonical, id, packageId, version, status = 'draft' } = project.model.store.publication;
  const name = packageId?.replace(/(?:^|[^a-z\d]+)(.?)/gi, (_, first: string) => first.toUpperCase());
  return {
    resourceType: 'ImplementationGuide',
    id: id ?? packageId,
    url: `${canonical}/ImplementationGuide/${id ?? packageId}`,
    version,
    name,
    status,
    packageId,
    fhirVersion: [setup.configuration.core.version],
  };
}

/** SUSHI keeps the quotes round a number or a boolean of the configuration. In FHIR's JSON they are invalid. */
function withoutQuotes(extension: Json): Json {
  if (!isObject(extension)) return extension;
  const { valueInteger: integer, valueBoolean: boolean } = extension;
  if (typeof integer === 'string' && /^-?\d+$/.test(integer))
    return { ...extension, valueInteger: Number(integer) };
  return boolean === 'true' || boolean === 'false'
    ? { ...extension, valueBoolean: boolean === 'true' }
    : extension;
}

/** As the Publisher reads it. */
export function sourceResourceOf(guide: Guide): JsonObject {
  const { uri, file, isFromGuideResource } = guide.setup;
  const json = isFromGuideResource
    ? readOwnFile(guide, uri!, file?.text ?? '')
    : implementationGuideOf(guide)?.json;
  if (!json) return leastResource(guide);
  return json.extension ? { ...json, extension: entriesOf(json.extension).map(withoutQuotes) } : json;
}

function withValidParameters(definition: JsonObject): JsonObject {
  const all = entriesOf(definition.parameter).filter(isObject);
  const isValid = ({ code }: JsonObject): boolean => typeof code !== 'string' || R4_PARAMETER.test(code);
  if (all.every(isValid)) return definition;
  const moved = all
    .filter((one) => !isValid(one))
    .map(({ code, value }) => ({
      url: PARAMETER,
      extension: [
        { url: 'code', valueString: code },
        { url: 'value', valueString: value },
      ],
    }));
  const { extension, ...rest } = definition;
  const parameter = all.some(isValid) ? all.filter(isValid) : undefined;
  return { extension: [...entriesOf(extension), ...moved], ...rest, parameter };
}

/** The members that the Publisher changes. */
export function publishedMembers(
  { dependsOn, definition }: JsonObject,
  dependencies: readonly PlannedPackage[],
): Record<string, Json | undefined> {
  const automatic = dependencies.flatMap(({ id: packageId, version, role }) => {
    const known = role === 'automatic' ? AUTOMATIC[packageId.replace(/\.r\d$/, '')] : undefined;
    return known ? { ...known, packageId, version } : [];
  });
  const all = [...automatic, ...entriesOf(dependsOn)];
  return {
    dependsOn: all.length > 0 ? all : undefined,
    definition: isObject(definition) ? withValidParameters(definition) : undefined,
  };
}
