import assert from 'node:assert/strict';
import { CANONICAL, validate } from './json-guide';

describe("a value set's regular expression", () => {
  const url = `${CANONICAL}/CodeSystem/long`;
  const system = {
    resourceType: 'CodeSystem',
    id: 'long',
    url,
    content: 'complete',
    concept: [{ code: `${'a'.repeat(60)}b` }],
  };

  for (const [value, codes] of [
    ['(?!b)a+b', []],
    ['(a+)+', ['costly-expression']],
    ['\\p{InGreek}', ['unchecked-expression']],
    ['(a', ['invalid-filter']],
  ])
    it(`${value} gets ${codes[0] ?? 'no mark'}`, () => {
      const include = [{ system: url, filter: [{ property: 'code', op: 'regex', value }] }];
      const { findings } = validate({ resourceType: 'ValueSet', status: 'draft', compose: { include } }, [
        system,
      ]);
      assert.deepEqual(
        findings.filter(({ at }) => at.includes('filter')).map(({ code }) => code),
        codes,
      );
    });
});
