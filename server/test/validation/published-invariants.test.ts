import { expectFindings, profile } from './json-guide';

describe("published invariants, as HL7's validator reads them", () => {
  it("lets a role have two telecoms under US Core's pd-1, and not none", () => {
    const constraint = [
      { key: 'pd-1', severity: 'error', human: 'A contact', expression: 'telecom or endpoint' },
    ];
    const role = profile('Role', 'PractitionerRole', { '.': { constraint } });
    const example = { resourceType: 'PractitionerRole', id: 'a', meta: { profile: [role.url] } };
    const telecom = ['1', '2'].map((value) => ({ system: 'phone', value }));
    expectFindings([], { ...example, telecom }, [role]);
    expectFindings(['failed-invariant at .: pd-1'], example, [role]);
  });

  it('fails mdd-1 where a date has only an extension', () => {
    const absent = {
      url: 'http://hl7.org/fhir/StructureDefinition/data-absent-reason',
      valueCode: 'unknown',
    };
    const dispense = {
      ...{ resourceType: 'MedicationDispense', id: 'a', status: 'completed', whenPrepared: '2023-06-05' },
      medicationCodeableConcept: { text: 'Aspirin' },
    };
    expectFindings([], { ...dispense, whenHandedOver: '2023-06-05' });
    expectFindings(['failed-invariant at .: mdd-1'], {
      ...dispense,
      _whenHandedOver: { extension: [absent] },
    });
  });
});
