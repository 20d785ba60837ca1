import assert from 'node:assert/strict';
import { documentationUrl } from '../../src/features/documentation';
import { open } from '../marked';

const SPECIFICATION = 'https://hl7.org/fhir/';
const BIRTH_PLACE = 'http://hl7.org/fhir/StructureDefinition/patient-birthPlace';
const patient = (rules) => `Profile: P\nParent: Patient\n${rules}`;

function urlAt(marked, options = {}) {
  const { project, uri, position } = open(marked, options);
  return documentationUrl(project, uri, position);
}

describe('the documentation page', () => {
  it("is the specification's, in the project's release", () => {
    assert.equal(urlAt('Profile: P\nParent: Pat‸ient'), `${SPECIFICATION}R4/patient.html`);
    assert.equal(urlAt('Profile: P\nParent: Pat‸ient', { release: 'r5' }), `${SPECIFICATION}R5/patient.html`);
    assert.equal(urlAt('Profile: P\nParent: Do‸sage'), `${SPECIFICATION}R4/dosage.html#Dosage`);
  });

  it('of an element is where it is defined', () => {
    assert.equal(
      urlAt(patient('* dece‸ased[x] MS')),
      `${SPECIFICATION}R4/patient-definitions.html#Patient.deceased_x_`,
    );
    assert.equal(
      urlAt(patient('* name.fam‸ily MS')),
      `${SPECIFICATION}R4/datatypes-definitions.html#HumanName.family`,
    );
  });

  it('is the canonical URL outside the specification', () => {
    assert.equal(
      urlAt(patient(`* extension contains ${BIRTH_PLACE} named born 0..1\n* extension[bo‸rn] MS`)),
      BIRTH_PLACE,
    );
  });

  it('of a local profile is that of its nearest published ancestor', () => {
    assert.equal(urlAt(`${patient('')}Profile: Q\nParent: ‸P`), `${SPECIFICATION}R4/patient.html`);
  });

  it('of a keyword is in the language reference', () => {
    assert.match(urlAt(patient('* name ob‸eys a')), /shorthand\/reference\.html#obeys-rules$/);
  });

  it('is never anything but a web page', () => {
    assert.equal(urlAt('Alias: $a = command:quit\nValueSet: V\n* $‸a#b'), null);
    assert.equal(urlAt(patient('// na‸me')), null);
  });
});
