// Which published guide a URL or a name probably comes from.

interface WellKnownGuide {
  readonly id: string;
  readonly canonical: string;
  /** How the names and ids of its definitions go. */
  readonly names?: RegExp;
}

const GUIDES: readonly WellKnownGuide[] = [
  { id: 'hl7.fhir.us.core', canonical: 'http://hl7.org/fhir/us/core', names: /^us-?core/i },
  { id: 'hl7.fhir.us.mcode', canonical: 'http://hl7.org/fhir/us/mcode', names: /^mcode-/i },
  { id: 'hl7.fhir.us.qicore', canonical: 'http://hl7.org/fhir/us/qicore', names: /^qi-?core/i },
  { id: 'hl7.fhir.uv.ips', canonical: 'http://hl7.org/fhir/uv/ips', names: /uv-?ips$/i },
  { id: 'hl7.fhir.uv.ipa', canonical: 'http://hl7.org/fhir/uv/ipa', names: /^ipa-/i },
  { id: 'hl7.fhir.uv.sdc', canonical: 'http://hl7.org/fhir/uv/sdc', names: /^sdc-?(base)?questionnaire/i },
  { id: 'hl7.fhir.uv.crmi', canonical: 'http://hl7.org/fhir/uv/crmi', names: /^crmi/i },
  { id: 'hl7.fhir.uv.cpg', canonical: 'http://hl7.org/fhir/uv/cpg', names: /^cpg-/i },
  { id: 'hl7.fhir.au.core', canonical: 'http://hl7.org.au/fhir/core', names: /^au-?core/i },
  { id: 'hl7.fhir.au.base', canonical: 'http://hl7.org.au/fhir', names: /^aubase/i },
  { id: 'hl7.fhir.eu.base', canonical: 'http://hl7.eu/fhir/base' },
  { id: 'hl7.fhir.eu.extensions', canonical: 'http://hl7.eu/fhir/extensions' },
  { id: 'hl7.fhir.eu.laboratory', canonical: 'http://hl7.eu/fhir/laboratory', names: /eu-?lab$/i },
  { id: 'hl7.fhir.be.core', canonical: 'https://www.ehealth.fgov.be/standards/fhir/core' },
  { id: 'hl7.fhir.fr.core', canonical: 'https://hl7.fr/ig/fhir/core', names: /^fr-?core/i },
  { id: 'ch.fhir.ig.ch-core', canonical: 'http://fhir.ch/ig/ch-core', names: /^ch-?core/i },
  { id: 'de.basisprofil.r4', canonical: 'http://fhir.de' },
];

const DEFINITION_URL = /^(.+)\/(?:StructureDefinition|ValueSet|CodeSystem)\/[^/]+$/;
/** HL7's guides for the United States and for the world have their package's id in their canonical. */
const HL7_GUIDE = /^http:\/\/hl7\.org\/fhir\/(us|uv)\/([a-z][a-z\d-]*)$/;

/** The id of the package. The text has no version. */
export function likelyPackageOf(text: string): string | undefined {
  const canonical = DEFINITION_URL.exec(text)?.[1];
  if (canonical === undefined)
    return text.includes(':') ? undefined : GUIDES.find(({ names }) => names?.test(text))?.id;
  const [, realm, code] = HL7_GUIDE.exec(canonical) ?? [];
  return GUIDES.find((guide) => guide.canonical === canonical)?.id ?? (realm && `hl7.fhir.${realm}.${code}`);
}
