import assert from 'node:assert/strict';
import { complete } from '../../src/features/completion';
import { findingsIn } from '../../src/features/findings';
import { Findings } from '../../src/project/findings/findings';
import { CANONICAL, open } from '../marked';

const CORE = 'http://hl7.org/fhir/SearchParameter/';
const GUIDE = `Profile: Adult
Parent: Patient
Profile: Nap
Parent: Observation
Instance: bed
InstanceOf: SearchParameter
Usage: #definition
* name = "Bed"
* status = #draft
* description = "A bed"
* code = #bed-number
* base = #Patient
* type = #token
RuleSet: Searches(name)
* rest.resource[=].searchParam[+].name = "{name}"
Instance: server
InstanceOf: CapabilityStatement
Usage: #definition
* status = #draft
* date = "2024-01-01"
* description = "A server"
* kind = #requirements
* fhirVersion = #4.0.1
* format = #json
* rest.mode = #server
* rest.resource[+].type = #Observation
* rest.resource[+].type = #Patient
`;

function offered(rules) {
  const { project, uri, position } = open(GUIDE + rules);
  const { items } = complete(project, uri, position, { markdown: false, snippets: false });
  return items.map(({ textEdit }) => textEdit.newText);
}

describe("completion in a CapabilityStatement goes by the resource's type, for", () => {
  const resource = '* rest.resource[=].';
  const cases = {
    'a name': [`${resource}searchParam.name = "‸"`, ['bed-number', 'birthdate', '_id'], 'value-quantity'],
    'a name in an open string': [
      `${resource}searchParam.name = "b‸`,
      ['bed-number', 'birthdate'],
      'based-on',
    ],
    'a name with no quotes yet': [`${resource}searchParam.name = ‸`, ['"bed-number"'], '"based-on"'],
    'a name in an argument': ['* insert Searches(b‸)', ['bed-number', 'birthdate'], 'based-on'],
    'a name in an earlier resource': [
      '* rest.resource[0]\n  * searchParam.name = "‸"',
      ['based-on'],
      'bed-number',
    ],
    'a definition': [
      `${resource}searchParam.definition = "‸"`,
      [`${CANONICAL}/SearchParameter/bed`, `${CORE}individual-birthdate`],
      `${CORE}Observation-based-on`,
    ],
    'a definition in Canonical()': [`${resource}searchParam.definition = Canonical(‸)`, ['bed'], 'Adult'],
    'a supported profile': [`${resource}supportedProfile = Canonical(‸)`, ['Adult'], 'Nap'],
    'a profile with no value yet': [`${resource}profile = ‸`, ['Canonical(Adult)'], 'Canonical(Nap)'],
  };
  for (const [name, [rules, wanted, unwanted]] of Object.entries(cases)) {
    it(name, () => {
      const texts = offered(rules);
      assert.deepEqual(
        [...wanted, unwanted].filter((text) => texts.includes(text)),
        wanted,
      );
    });
  }

  it('the definition of the name beside it, and the reverse, which come first', () => {
    const parameter = `${resource}searchParam.`;
    const url = `${CORE}individual-gender`;
    assert.equal(offered(`${parameter}name = "gender"\n${parameter}definition = "‸"`)[0], url);
    assert.equal(offered(`${parameter}definition = "${url}"\n${parameter}name = "‸"`)[0], 'gender');
  });
});

describe('a CapabilityStatement gets a hint', () => {
  function mismatches(index) {
    const { project, uri } = open(`${GUIDE}* rest.resource[${index}]
  * supportedProfile = Canonical(Adult)
  * searchParam[+].name = "bed-number"
  * searchParam[=].type = #token
  * searchParam[=].definition = Canonical(bed)
  * searchParam[+].name = "_id"
  * searchParam[=].type = #token
  * searchParam[=].definition = "${CORE}Resource-id"`);
    return findingsIn(new Findings(project, project.onFault), uri)
      .filter(({ diagnostic }) => diagnostic.code === 'definition-mismatch')
      .map(({ diagnostic: { severity, message } }) => `${severity} ${String(message).split('.')[0]}`);
  }

  it('at a search parameter and a profile for another type, and at no others', () => {
    assert.deepEqual(mismatches(0), [
      '4 This search parameter is for Patient, not for Observation',
      '4 This profile is for Patient, not for Observation',
    ]);
    assert.deepEqual(mismatches(1), []);
  });
});
