// Code systems from outside HL7 that many guides use, and the words that authors know them by.

export const SNOMED_CT = 'http://snomed.info/sct';
export const LOINC = 'http://loinc.org';
export const UCUM = 'http://unitsofmeasure.org';
export const LANGUAGES = 'urn:ietf:bcp:47';
export const MEDIA_TYPES = 'urn:ietf:bcp:13';
export const URIS = 'urn:ietf:rfc:3986';

export interface WellKnownSystem {
  readonly title: string;
  readonly url: string;
  /** In small letters and digits. The first is the usual alias, without its `$`. */
  readonly words: readonly string[];
}

function system(title: string, url: string, ...words: string[]): WellKnownSystem {
  return { title, url, words };
}

export const WELL_KNOWN_SYSTEMS: readonly WellKnownSystem[] = [
  system('SNOMED CT', SNOMED_CT, 'sct', 'snomed', 'snomedct'),
  system('LOINC', LOINC, 'loinc', 'lnc'),
  system('UCUM', UCUM, 'ucum', 'unitsofmeasure', 'units'),
  system('RxNorm', 'http://www.nlm.nih.gov/research/umls/rxnorm', 'rxnorm', 'rxn'),
  system('ICD-10', 'http://hl7.org/fhir/sid/icd-10', 'icd10'),
  system('ICD-10-CM', 'http://hl7.org/fhir/sid/icd-10-cm', 'icd10cm'),
  system('ICD-10-PCS', 'http://www.cms.gov/Medicare/Coding/ICD10', 'icd10pcs'),
  system('ICD-9-CM', 'http://hl7.org/fhir/sid/icd-9-cm', 'icd9cm', 'icd9'),
  system('ICD-11 MMS', 'http://id.who.int/icd/release/11/mms', 'icd11'),
  system('ICF', 'http://hl7.org/fhir/sid/icf', 'icf'),
  system('ICPC-2', 'http://hl7.org/fhir/sid/icpc-2', 'icpc2', 'icpc'),
  system('ATC', 'http://www.whocc.no/atc', 'atc', 'whoatc'),
  system('CPT', 'http://www.ama-assn.org/go/cpt', 'cpt'),
  system('CVX', 'http://hl7.org/fhir/sid/cvx', 'cvx'),
  system('NDC', 'http://hl7.org/fhir/sid/ndc', 'ndc'),
  system('UNII', 'http://fdasis.nlm.nih.gov', 'unii'),
  system('NCI Thesaurus', 'http://ncicb.nci.nih.gov/xml/owl/EVS/Thesaurus.owl', 'ncit'),
  system('NUCC provider taxonomy', 'http://nucc.org/provider-taxonomy', 'nucc'),
  system('DICOM', 'http://dicom.nema.org/resources/ontology/DCM', 'dcm', 'dicom'),
  system('RadLex', 'http://radlex.org', 'radlex'),
  system('EDQM Standard Terms', 'http://standardterms.edqm.eu', 'edqm'),
  system('IEEE 11073 MDC', 'urn:iso:std:iso:11073:10101', 'mdc'),
  system('HGNC', 'http://www.genenames.org', 'hgnc'),
  system('HGVS', 'http://varnomen.hgvs.org', 'hgvs'),
  system('ISO 3166 countries', 'urn:iso:std:iso:3166', 'iso3166', 'country', 'countries'),
  system('ISO 4217 currencies', 'urn:iso:std:iso:4217', 'iso4217', 'currency'),
  system('UN M49 regions', 'http://unstats.un.org/unsd/methods/m49/m49.htm', 'm49', 'm49htm'),
  system('BCP 47 languages', LANGUAGES, 'bcp47', 'language', 'lang'),
  system('MIME types', MEDIA_TYPES, 'bcp13', 'mime', 'mimetypes'),
  system('URIs', URIS, 'rfc3986'),
];

/** The system that an alias such as `$SCT` or `ICD-10` usually stands for. */
export function wellKnownSystem(alias: string): WellKnownSystem | undefined {
  const word = alias.toLowerCase().replace(/[^a-z\d]/g, '');
  return WELL_KNOWN_SYSTEMS.find(({ words }) => words.includes(word));
}

export function wellKnownTitle(url: string): string | undefined {
  return WELL_KNOWN_SYSTEMS.find((known) => known.url === url)?.title;
}
