// The elements of the ImplementationGuide that come straight from the configuration.
import { isObject } from '../../fhir/assigned-values';
import type { Json, JsonObject } from '../../fhir/resources';
import {
  codeOf,
  codingOf,
  conceptOf,
  eachOf,
  listOf,
  objectsOf,
  quantityOf,
  rangeOf,
  referenceOf,
  textOf,
} from '../config/data-types';

/** Where R4 has no element for what R5 can say. */
export const r5Extension = (path: string): string =>
  `http://hl7.org/fhir/5.0/StructureDefinition/extension-ImplementationGuide.${path}`;

/** The list with more entries, or as it is where there are none. */
export function withMore(
  list: Json | undefined,
  more: readonly (JsonObject | undefined)[],
): Json | undefined {
  const added = more.filter(isObject);
  return added.length > 0 ? [...(listOf(list) ?? []), ...added] : list;
}

function contactsOf({ publisher, contact }: JsonObject): JsonObject[] | undefined {
  const publishers = objectsOf(publisher).flatMap(({ name, url, email }, at) => {
    const telecom = Object.entries({ url, email }).flatMap(([system, value]) =>
      value ? { system, value } : [],
    );
    // The first one's name is the `publisher`, so it is a contact only for its addresses.
    return telecom.length > 0 ? { name, telecom } : at > 0 ? { name } : [];
  });
  const others = objectsOf(contact).map((one) => {
    const telecom = objectsOf(one.telecom).map((point) => ({
      ...{ ...point, system: codeOf(point.system) ?? undefined },
      use: codeOf(point.use) ?? undefined,
    }));
    return { ...one, telecom: telecom.length > 0 ? telecom : undefined };
  });
  return publishers.length + others.length > 0 ? [...publishers, ...others] : undefined;
}

function useContextOf(written: Json): JsonObject | undefined {
  if (!isObject(written)) return undefined;
  return {
    code: codingOf(written.code),
    valueCodeableConcept: conceptOf(written.valueCodeableConcept),
    valueQuantity: quantityOf(written.valueQuantity),
    valueRange: rangeOf(written.valueRange),
    valueReference: referenceOf(written.valueReference),
  };
}

/** The elements that are new in R5. SUSHI writes them last. */
export function r5Elements(config: JsonObject): JsonObject {
  const versionAlgorithmString = config.versionAlgorithmString || undefined;
  return {
    copyrightLabel: config.copyrightLabel || undefined,
    versionAlgorithmString,
    versionAlgorithmCoding: versionAlgorithmString ? undefined : codingOf(config.versionAlgorithmCoding),
  };
}

function r5ElementsAsExtensions(config: JsonObject): JsonObject[] {
  const { copyrightLabel, versionAlgorithmString, versionAlgorithmCoding } = r5Elements(config);
  return [
    { url: r5Extension('copyrightLabel'), valueString: copyrightLabel },
    { url: r5Extension('versionAlgorithm'), valueString: versionAlgorithmString },
    { url: r5Extension('versionAlgorithm'), valueCoding: versionAlgorithmCoding },
  ].filter(({ valueString, valueCoding }) => valueString ?? valueCoding);
}

export function headerOf(config: JsonObject, isR4: boolean): JsonObject {
  const { id, meta, text } = config;
  return {
    resourceType: 'ImplementationGuide',
    id,
    meta: isObject(meta)
      ? { ...meta, security: eachOf(meta.security, codingOf), tag: eachOf(meta.tag, codingOf) }
      : undefined,
    implicitRules: config.implicitRules,
    language: codeOf(config.language),
    text: isObject(text) ? { ...text, status: codeOf(text.status) } : undefined,
    contained: config.contained,
    extension: withMore(config.extension, isR4 ? r5ElementsAsExtensions(config) : []),
    modifierExtension: config.modifierExtension,
    url: config.url ?? `${config.canonical}/ImplementationGuide/${id}`,
    version: textOf(config.version),
    name: config.name,
    title: config.title,
    status: codeOf(config.status),
    experimental: config.experimental,
    date: textOf(config.date),
    publisher: objectsOf(config.publisher)[0]?.name,
    contact: contactsOf(config),
    description: config.description,
    useContext: eachOf(config.useContext, useContextOf),
    jurisdiction: eachOf(config.jurisdiction, conceptOf),
    copyright: config.copyright,
    packageId: config.packageId ?? id,
    license: codeOf(config.license),
    fhirVersion: listOf(config.fhirVersion)?.map((version) => codeOf(version) ?? null),
  };
}
