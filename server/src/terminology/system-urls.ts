// URLs that are almost those of a code system.
import { LOINC, SNOMED_CT, UCUM, WELL_KNOWN_SYSTEMS } from '../fhir/well-known-systems';

/** Home pages and identifiers that are often written in place of a system's URL. */
const MISTAKEN: readonly (readonly [RegExp, string])[] = [
  [/^(urn:oid:2\.16\.840\.1\.113883\.6\.1|http:\/\/(search\.)?loinc\.(org|com))$/, LOINC],
  [
    /^(urn:oid:2\.16\.840\.1\.113883\.6\.96|http:\/\/snomed\.(info|org)(\/sct|\/snomed-?ct)?|http:\/\/snomed\.info\/sct\/\d+(\/version\/\d+)?)$/,
    SNOMED_CT,
  ],
  [
    /^(urn:oid:2\.16\.840\.1\.113883\.6\.8|http:\/\/(ucum|units?ofmeasures?)\.(org|com)(\/ucum(\.html)?)?)$/,
    UCUM,
  ],
];

function bare(url: string): string {
  return url
    .trim()
    .replace(/^https:/i, 'http:')
    .replace(/[/#]+$/, '');
}

/** Without what is most often written differently: https, www, case and a final slash. */
export function loosely(url: string): string {
  return bare(url).toLowerCase().replace('//www.', '//');
}

/** The spellings that a URL may stand for. */
function respellings(url: string): string[] {
  const plain = bare(url);
  const page =
    /^http:\/\/(?:www\.|build\.)?(hl7\.org\/fhir|fhir\.org|terminology\.hl7\.org)\/(?:[\w.]+\/)?(?:codesystem|valueset)-(.+)\.html$/i.exec(
      plain,
    );
  const pageOf = page?.[1].startsWith('terminology') ? [] : [`http://hl7.org/fhir/${page?.[2]}`];
  // These moved to HL7's terminology with R4.
  const moved = /^http:\/\/hl7\.org\/fhir\/(?:(v[23])\/)?([\w-]+)$/.exec(plain);
  return [
    url.trim().replace(/[/#]+$/, ''),
    plain,
    plain.replace('//www.', '//'),
    plain.replace(/^http:/, 'https:'),
    plain.replace('/ValueSet/', '/CodeSystem/'),
    plain.replace('hl7.org/fhir/CodeSystem/', 'hl7.org/fhir/'),
    plain.replace('terminology.hl7.org/CodeSystem/', 'hl7.org/fhir/'),
    ...(page ? [...pageOf, `http://terminology.hl7.org/CodeSystem/${page[2]}`] : []),
    ...(moved ? [`http://terminology.hl7.org/CodeSystem/${moved[1] ? `${moved[1]}-` : ''}${moved[2]}`] : []),
  ];
}

/** The system that was meant by a URL that is none. */
export function intendedSystem(url: string, exists: (url: string) => boolean): string | undefined {
  const loose = loosely(url);
  const intended =
    WELL_KNOWN_SYSTEMS.find((system) => loosely(system.url) === loose)?.url ??
    MISTAKEN.find(([pattern]) => pattern.test(loose))?.[1] ??
    [...new Set(respellings(url))].find((other) => other !== url && exists(other));
  return intended === url ? undefined : intended;
}
