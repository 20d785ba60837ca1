import assert from 'node:assert/strict';
import { CORE, faultsOf, openCase, profile } from './cases';

const dependency = (name, id, title?) => ({
  resourceType: 'StructureDefinition',
  url: `http://example.org/other/StructureDefinition/${id}`,
  derivation: 'constraint',
  kind: 'resource',
  type: 'Condition',
  baseDefinition: `${CORE}Condition`,
  ...{ name, id, title },
});

const resources = [
  dependency('USCoreConditionProblemsProfile', 'us-core-condition-problems'),
  dependency('USCoreConditionDiagnosisProfile', 'us-core-condition-diagnosis'),
  dependency('SRPrecondition', 'sr-precondition'),
  dependency('WardHx', 'ward-hx', 'Ward Falls History'),
];

function suggested(parent, available = resources) {
  const [{ message }] = faultsOf(openCase(profile(parent), { resources: available }));
  return (
    String(message)
      .split('Did you mean')[1]
      ?.match(/(?<=")[\w-]+(?=")/g) ?? []
  );
}

describe('an unknown name gets suggestions', () => {
  const both = ['USCoreConditionProblemsProfile', 'USCoreConditionDiagnosisProfile'];
  const cases = {
    'that start with it': ['USCoreCondition', both],
    'that start with it but for a typo': ['USCoreConditon', both],
    'that have all its words': ['USCoreConditionProfile', both],
    'that contain it': ['ConditionDiagnosis', [both[1]]],
    'as ids, where it is written like one': [
      'us-core-condition',
      ['us-core-condition-problems', 'us-core-condition-diagnosis'],
    ],
    'by their title': ['FallsHistory', ['WardHx']],
    'that correct a typo, before longer names': ['Conditio', ['Condition']],
  };
  for (const [name, [typed, expected]] of Object.entries(cases)) {
    it(name, () => assert.deepEqual(suggested(typed), expected));
  }

  it('but none that only ends like it', () => {
    assert.deepEqual(suggested('USCoreCondition', resources.slice(2)), []);
  });
});
