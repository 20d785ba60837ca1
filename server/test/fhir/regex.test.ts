import assert from 'node:assert/strict';
import fc from 'fast-check';
import { regexFault, UnreadableRegex } from '../../src/fhir/regex/read';
import { Regexes, RegexTooSlow } from '../../src/fhir/regex/regexes';

const raw = String.raw;

describe("Java's regular expressions", () => {
  for (const [pattern, matching, other] of [
    [raw`(?!000|666)\d{3}-\d{2}`, '123-45', '666-45'],
    [raw`\w+(?<!_id)`, 'a_ix', 'a_id'],
    [raw`(?<letter>[ab])\k<letter>\1`, 'bbb', 'bba'],
    ['[a-z&&[^aeiou]]+', 'xyz', 'xaz'],
    ['[a-c[x-z]]', 'y', 'm'],
    ['[]a-]+', ']-a', 'b'],
    [raw`\Q1+1\E=2`, '1+1=2', '11=2'],
    ['a*+b|a*+a', 'aab', 'aaa'],
    ['(?>ab|a)b', 'abb', 'ab'],
    ['a(?i:b)c', 'aBc', 'aBC'],
    ['(?i)é[a-c]', 'éB', 'ÉB'],
    ['(?iu)é', 'É', 'e'],
    ['(?x) a b # letters', 'ab', 'a b'],
    [raw`\p{Alpha}\p{IsLatin}\pL\P{Lu}`, 'aéжx', 'ééжx'],
    [raw`\s\h`, '\t\u00a0', '\u00a0\t'],
    [raw`\Aa$\R\z`, 'a\r\n', 'a\n\n'],
    [raw`\x41\u0042\0103\x{1F600}.`, 'ABC😀😀', 'ABC😀'],
    [raw`[\s\S]{1,1048576}`, 'a'.repeat(200_000), ''],
    ['(a|b)*', 'ab'.repeat(100_000), 'abc'],
  ])
    it(`reads ${pattern}`, () => {
      const regexes = new Regexes();
      assert.deepEqual(
        [matching, other].map((text) => regexes.matchesWhole(pattern, text)),
        [true, false],
      );
    });

  it('replaces with groups', () => {
    const regexes = new Regexes();
    assert.equal(
      regexes.replaceAll(raw`(\d+)/(?<day>\d+)`, 'on 3/14, 4/1', '${day}.$10\\$'),
      'on 14.30$, 1.40$',
    );
    assert.equal(regexes.replaceAll('x*', 'axb', '-'), '-a--b-');
    assert.throws(() => regexes.replaceAll('a', 'a', '$1'), UnreadableRegex);
  });

  it('tells a faulty pattern from one that it does not support', () => {
    for (const pattern of ['(a', 'a)', '[a', '*a', 'a**', 'a{', 'a{2,1}', '[z-a]', 'a\\', raw`\k<x>`])
      assert.ok(regexFault(pattern), pattern);
    for (const pattern of [raw`\p{InGreek}`, raw`\X`, '((a|b){300}){300}', '('.repeat(5000)]) {
      assert.equal(regexFault(pattern), undefined);
      assert.throws(() => new Regexes().finds(pattern, 'a'), { isInvalid: false });
    }
  });

  it("finds what JavaScript's engine finds, in the syntax that they share", () => {
    const { sequence } = fc.letrec((tie) => {
      const atom = fc.constantFrom('a', 'b', '.', '[ab]', '[^a]', raw`\d`);
      const count = fc.constantFrom('', '', '*', '+', '?', '*?', '+?', '{2}', '{1,2}');
      const counted = fc.tuple(atom, count).map((parts) => parts.join(''));
      // A repeated group starts with a character, since the two differ on rounds that take none.
      const group = fc.tuple(atom, tie('sequence'), atom, count).map(([a, b, c, n]) => `(${a}${b}|${c})${n}`);
      const look = fc
        .tuple(fc.constantFrom('=', '!', '<=', '<!'), counted)
        .map(([kind, body]) => `(?${kind}${body})`);
      const term = fc.oneof(
        { maxDepth: 2 },
        counted,
        counted,
        group,
        look,
        fc.constantFrom('^', '$', raw`\b`),
      );
      return { sequence: fc.array(term, { minLength: 1, maxLength: 3 }).map((terms) => terms.join('')) };
    });
    const texts = fc.string({ unit: fc.constantFrom('a', 'b', '1', ' '), maxLength: 8 });
    fc.assert(
      fc.property(sequence, texts, (pattern, text) => {
        const expected = text.replace(new RegExp(pattern, 'g'), '<$&>');
        assert.equal(new Regexes().replaceAll(pattern, text, '<$0>'), expected);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it('does not drain its reserve on a text that it has matched before', () => {
    const regexes = new Regexes();
    for (let round = 0; round < 200; round++)
      assert.equal(regexes.finds('^(a+)+$', `${'a'.repeat(17)}!`), false);
    assert.throws(() => regexes.finds('^(a+)+$', `${'a'.repeat(60)}!`), RegexTooSlow);
  });
});
