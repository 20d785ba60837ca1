import { check } from './warnings';

describe('a type discriminator on a choice that has a slice', () => {
  it('goes by that slice, as the validator does', () => {
    check(`Profile: P
Parent: Task
* output ^slicing.discriminator.type = #type
* output ^slicing.discriminator.path = "value"
* output ^slicing.rules = #open
* output contains linked 1..1 and coded 0..1
* output[linked].valueReference 1..1
* output[coded].valueCodeableConcept from http://hl7.org/fhir/ValueSet/administrative-gender

Instance: i
InstanceOf: P
* status = #draft
* intent = #order
* output[linked].type.text = "Result"
* output[linked].valueReference.display = "Elsewhere"
`);
  });
});
