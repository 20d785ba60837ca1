// What the configuration tells the Publisher, and not SUSHI.
import type { ProjectSettings } from '../../compiler/core/settings';
import { entriesOf, isObject } from '../../fhir/assigned-values';
import type { ListedResource } from '../../fhir/resource-store';
import type { Json, JsonObject } from '../../fhir/resources';
import type { YamlValue } from './yaml';

type Publication = ProjectSettings['publication'];

/** The guide's elements that the Publisher can copy to each definition. */
const SHARED = ['version', 'publisher', 'contact', 'jurisdiction', 'copyright', 'useContext'];
const COUNTRY = /^urn:iso:std:iso:3166(?::-2)?#([A-Z]{2})\b/;
/** R4 has a closed list of parameters, so a guide gives the others in this extension. */
const PARAMETER = 'http://hl7.org/fhir/tools/StructureDefinition/ig-parameter';

const textsOf = (value: YamlValue): string[] => value.items().flatMap(({ text }) => text ?? []);
const objectsIn = (value: Json | undefined): JsonObject[] => entriesOf(value).filter(isObject);
const textOf = (value: Json | undefined): string | undefined =>
  typeof value === 'string' ? value : undefined;

function byKey(map: YamlValue): [string, string[]][] {
  return map.members().map(({ key, value }) => [key.text ?? '', textsOf(value)]);
}

function listedAs({ exampleCanonical, exampleBoolean, isExample, profile }: JsonObject): ListedResource {
  const named = textOf(exampleCanonical ?? entriesOf(profile)[0]);
  const flag = exampleBoolean ?? isExample;
  return { profile: named, isExample: named !== undefined || (typeof flag === 'boolean' ? flag : undefined) };
}

/** Each jurisdiction is a code as in FSH, or a CodeableConcept. */
function countryOf(jurisdictions: Json | undefined): string | undefined {
  const codes = entriesOf(jurisdictions).flatMap((one) =>
    isObject(one) ? objectsIn(one.coding).map(({ system, code }) => `${system}#${code}`) : String(one),
  );
  return codes.map((code) => COUNTRY.exec(code)?.[1]).find(Boolean);
}

/** SUSHI makes contacts of the first publisher's addresses, and of any further publishers. */
function hasPublisherContact(publisher: YamlValue): boolean {
  const [first, second] = publisher.items();
  return second !== undefined || ['url', 'email'].some((name) => first?.get(name).text);
}

export function readPublication(root: YamlValue): Publication {
  const has = (name: string): boolean =>
    root.get(name).items().length > 0 || (name === 'contact' && hasPublisherContact(root.get('publisher')));
  const resources = root.get('resources').members();
  return {
    id: root.get('id').text,
    packageId: root.get('packageId').text ?? root.get('id').text,
    language: root.get('language').text?.replace(/^#/, ''),
    country: countryOf(root.get('jurisdiction').toJson() as Json | undefined),
    parameters: Object.fromEntries(byKey(root.get('parameters'))),
    extensions: root
      .get('extension')
      .items()
      .map((extension) => extension.toJson() as Json | undefined)
      .filter(isObject),
    global: byKey(root.get('global')).flatMap(([type, profiles]) =>
      profiles.map((profile) => ({ type, profile })),
    ),
    lacks: SHARED.filter((name) => !has(name)),
    resources: Object.fromEntries(
      resources.flatMap(({ key, value }) =>
        objectsIn(value.toJson() as Json | undefined).map((entry) => [key.text, listedAs(entry)]),
      ),
    ),
  };
}

function parametersOf(definition: JsonObject): Publication['parameters'] {
  const extended = objectsIn(definition.extension)
    .filter(({ url }) => url === PARAMETER)
    .map(({ extension }) => {
      const [code, value] = ['code', 'value'].map((name) => {
        const part = objectsIn(extension).find(({ url }) => url === name);
        return part?.valueString ?? part?.valueCode ?? part?.valueCoding;
      });
      return { code, value };
    });
  const values = new Map<string, string[]>();
  for (const { code, value } of [...objectsIn(definition.parameter), ...extended]) {
    // In R5 the code is a Coding.
    const name = textOf(isObject(code) ? code.code : code);
    if (name === undefined || typeof value !== 'string') continue;
    if (!values.get(name)?.push(value)) values.set(name, [value]);
  }
  return Object.fromEntries(values);
}

/** For a guide that has an ImplementationGuide resource in place of sushi-config.yaml. */
export function publicationOfResource(guide: JsonObject): Publication {
  const [definition = {}] = objectsIn(guide.definition);
  return {
    hasOwnResource: true,
    id: textOf(guide.id),
    packageId: textOf(guide.packageId),
    language: textOf(guide.language),
    country: countryOf(guide.jurisdiction),
    parameters: parametersOf(definition),
    extensions: objectsIn(guide.extension),
    global: objectsIn(guide.global).map(({ type, profile }) => ({
      type: String(type),
      profile: String(profile),
    })),
    lacks: SHARED.filter((name) => entriesOf(guide[name]).length === 0),
    resources: Object.fromEntries(
      objectsIn(definition.resource).map((entry) => [
        objectsIn(entry.reference)[0]?.reference,
        listedAs(entry),
      ]),
    ),
  };
}
