// What authors commonly write, for a guide that has no habits yet. The lists are model-written from knowledge of
// FHIR, the commonest word first.
import type { Slot } from './uses';

const HIGHEST = 1.6;
const LOWEST = 0.6;

const RESOURCES = `Patient Observation Practitioner Organization Encounter Condition Bundle Procedure PractitionerRole
  Composition Questionnaire QuestionnaireResponse MedicationRequest MedicationStatement DiagnosticReport ServiceRequest
  DocumentReference Location Device Specimen Medication AllergyIntolerance Immunization RelatedPerson Task CarePlan
  CapabilityStatement OperationDefinition SearchParameter Parameters Library Coverage Consent Provenance Group Goal
  ConceptMap NamingSystem ValueSet CodeSystem Appointment Communication Claim PlanDefinition Measure HealthcareService
  Endpoint Identifier Address HumanName Extension`;

const TYPES = `string CodeableConcept Reference Quantity dateTime boolean code Coding integer Period Identifier date uri
  canonical decimal markdown Attachment Range url Ratio SimpleQuantity BackboneElement`;

const ELEMENTS = `code status subject value[x] system value extension identifier coding name category text display
  reference type url resource entry item valueQuantity valueString valueCodeableConcept effective[x] effectiveDateTime
  linkId title description date patient performer author given family gender birthDate address telecom unit use start
  end id profile fullUrl component section encounter note intent version period parameter line city country postalCode
  active clinicalStatus publisher kind min max meta method request issued onset[x] onsetDateTime valueBoolean
  valueCode valueCoding valueReference medication[x] medicationCodeableConcept answer rest`;

const COMMON: Partial<Record<Slot, string>> = {
  parent: RESOURCES,
  instanceOf: RESOURCES,
  context: RESOURCES,
  target: RESOURCES,
  type: TYPES,
  element: ELEMENTS,
  elementCaret: `short definition slicing comment discriminator type path rules description requirements binding
    extension ordered mustSupport alias example mapping valueSet strength maxLength`,
  itemCaret: `status version experimental url publisher date context purpose extension caseSensitive expression type
    contact jurisdiction abstract copyright title name description`,
  operator: 'MS 1..1 only = from ^ contains 0..0 1..* 0..1 0..*',
};

const scores = new Map<Slot, ReadonlyMap<string, number>>();

/** Zero for a word that is not common. */
export function commonness(slot: Slot, word: string): number {
  let known = scores.get(slot);
  if (!known) {
    const words = COMMON[slot]?.split(/\s+/) ?? [];
    known = new Map(words.map((one, index) => [one, HIGHEST - ((HIGHEST - LOWEST) * index) / words.length]));
    scores.set(slot, known);
  }
  return known.get(word) ?? 0;
}
