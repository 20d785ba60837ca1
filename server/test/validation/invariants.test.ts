import assert from 'node:assert/strict';
import { Validator } from '../../src/validation/validate';
import { claiming, CORE, expectFindings, profile, storeOf, urlOf, validate } from './json-guide';

const rule = (expression, severity = 'error') => ({
  constraint: [{ key: 'w-1', severity, human: 'A rule', expression }],
});
const ann = {
  ...{
    resourceType: 'Patient',
    id: 'ann',
    ...claiming('P'),
    active: true,
    gender: 'female',
    birthDate: '1980-02-03',
  },
  ...{
    deceasedBoolean: false,
    name: [{ use: 'old', family: 'Lee', given: ['A', 'B'] }],
    managingOrganization: { reference: 'Organization/clinic' },
  },
};
const clinic = { resourceType: 'Organization', id: 'clinic', name: 'Clinic' };
const obeying = (expression, element = '.', more = {}) => [
  profile('P', 'Patient', { [element]: rule(expression), ...more }),
  clinic,
];

describe('validation of invariants', () => {
  for (const [holds, fails] of [
    ["gender = 'female'", "gender = 'male'"],
    ['name.exists()', "maritalStatus.text = 'Wed'"],
    ['deceased.ofType(boolean).not()', 'deceased is dateTime'],
    ['birthDate < @2000-01-01', 'birthDate + 10 years > @2000-01-01'],
    ["managingOrganization.resolve().name = 'Clinic'", 'managingOrganization.resolve() is Group'],
    [
      "gender.memberOf('http://hl7.org/fhir/ValueSet/administrative-gender')",
      "gender memberOf 'http://hl7.org/fhir/ValueSet/name-use'",
    ],
    ["name.family.matches('^[\\\\-\\\\_A-Za-z]+$')", "name.family.matchesFull('L')"],
    ["birthDate.value.startsWith('19')", "birthDate.value.startsWith('20')"],
    ['gender.hasValue()', 'name.hasValue()'],
    ["name.text.matchesFull('A').not()", "name.text.matches('A').not()"],
    ["active = 'true'", "active != 'true'"],
    ["name.given ~ ('b' | 'a')", "name.given ~ ('b' | 'c')"],
    ["name.given.sort(-$this).first() = 'B'", "name.given.sort().first() = 'B'"],
    ["4 'g' ~ 4040 'mg'", "4 'g' = 4040 'mg'"],
    ['(deceased is Age).not()', 'deceased is Age'],
    ["name.family.matches('^(?!X)\\\\p{Upper}[a-z&&[^x]]++$')", "name.family.matches('(?i)^(?!l)')"],
    [
      "defineVariable('g', gender).name.all(%g = 'female')",
      'name.given.select($index).aggregate($this + $total, 0) = 2',
    ],
    ['name.given.count() * 2 = 4', "name.given.join('') = 'BA'"],
  ]) {
    it(`passes ${holds}, and fails ${fails}`, () => {
      assert.deepEqual(
        validate(ann, obeying(holds))
          .trials.filter(({ kind }) => kind === 'invariant')
          .map(({ passed }) => passed),
        [true],
      );
      const { findings } = validate(ann, obeying(fails));
      assert.deepEqual(
        findings.map(({ code }) => code),
        ['failed-invariant'],
      );
      assert.match(findings[0].message, /^it breaks w-1: A rule\./);
    });
  }

  it('knows conformsTo() and slice()', () => {
    const named = profile('Q', 'Patient', { photo: { min: 1 } });
    expectFindings(['failed-invariant at .'], ann, [named, ...obeying(`conformsTo('${urlOf('Q')}')`)]);
    const slices = {
      name: { slicing: { discriminator: [{ type: 'value', path: 'use' }] } },
      'name:old': {},
      'name:old.use': { patternCode: 'old' },
    };
    expectFindings(
      ['failed-invariant at name[0]'],
      ann,
      obeying(`name.slice('${urlOf('P')}', 'old').all(period.exists())`, '.', slices),
    );
  });

  it('is a hint where the invariant only warns', () => {
    expectFindings(['hint failed-invariant at .'], ann, [
      profile('P', 'Patient', { '.': rule('photo.exists()', 'warning') }),
      clinic,
    ]);
  });

  it('is silent on a faulty expression, and on one that rests on what is not loaded', () => {
    for (const expression of [
      'nmae.exists()',
      'name.exsits()',
      'name.(',
      "gender.memberOf('http://elsewhere.test/ValueSet/x')",
    ])
      expectFindings([], ann, obeying(expression));
  });

  it('says so where it cannot evaluate an expression', () => {
    for (const [expression, reason] of [
      ["name.family.matches('\\\\p{InGreek}')", 'InGreek} is not supported'],
      ["1 'cm' < 1 's'", 'cannot be compared'],
    ])
      expectFindings([`hint unchecked-expression at .: ${reason}`], ann, obeying(expression));
  });

  it("fails an expression that ends in an error, as HL7's validator does", () => {
    expectFindings(['failed-invariant at .: given has 2 values'], ann, obeying("name.given in ('A' | 'B')"));
    expectFindings(['failed-invariant at .: is never closed'], ann, obeying("name.family.matches('(L')"));
  });

  it('lets one operand decide where the other rests on what is not loaded', () => {
    const unknown = "gender.memberOf('http://elsewhere.test/ValueSet/x')";
    expectFindings(['failed-invariant at .: photo is absent'], ann, obeying(`${unknown} and photo.exists()`));
    expectFindings([], ann, obeying(`${unknown} or photo.exists()`));
  });

  it('excuses only the elements that the Publisher fills in', () => {
    const published = { isFshOnly: false };
    expectFindings([], ann, obeying('text.exists()'), published);
    expectFindings([], ann, obeying('name.all(%resource.text.div.exists())'), published);
    expectFindings(
      ['failed-invariant at name[0]: name[0].text is absent'],
      ann,
      obeying('name.text.exists()'),
      published,
    );
    expectFindings(['failed-invariant at .'], ann, obeying('text.exists() and photo.exists()'), published);
    expectFindings(['failed-invariant at .: text is absent'], ann, obeying('text.exists()'));

    const measure = { resourceType: 'Measure', ...claiming('P'), status: 'draft', author: [{ name: 'A' }] };
    const failures = (expression) =>
      validate(measure, [profile('P', 'Measure', { '.': rule(expression) })], published).findings.filter(
        ({ invariant }) => invariant === 'w-1',
      ).length;
    assert.deepEqual(
      ['version', 'date', 'contact'].map((name) => failures(`${name}.exists()`)),
      [0, 0, 0],
    );
    assert.equal(failures('meta.tag.version.exists()'), 1);
    assert.equal(failures("author.name = 'date contact'"), 1);
  });

  it('is silenced only by a fault in a value that it reads', () => {
    const misspelt = { ...ann, gender: 'femal' };
    const fault = 'code-outside-binding at gender';
    expectFindings([fault], misspelt, obeying("gender = 'female'"));
    expectFindings(['failed-invariant at .', fault], misspelt, obeying('contact.gender.exists()'));
    expectFindings(
      ['failed-invariant at .', fault],
      misspelt,
      obeying('gender.exists() implies photo.exists()'),
    );
  });

  for (const [expression, at, detail] of [
    ["gender = 'male'", 'gender', 'Here gender is #female.'],
    ["maritalStatus.text = 'Wed'", '.', 'Here maritalStatus is absent.'],
    ["active implies (gender = 'male' or gender = 'other')", 'gender', 'Here gender is #female.'],
    ['gender.empty() or name.period.start.exists()', 'name[0]', 'Here name[0].period is absent.'],
    ['photo.exists() or link.exists()', '.', 'Here photo is absent, and link is absent.'],
    ['gender.empty() or active.empty()', '.', 'Here gender is present, and active is present.'],
    ['name.exists() and birthDate.exists().not()', 'birthDate', 'Here birthDate is present.'],
    ["name.given.all($this = 'A')", 'name[0].given[1]', 'Here name[0].given[1] is "B".'],
    ['name.family.length() > 5', 'name[0].family', 'Here name[0].family is "Lee".'],
    ["extension('http://x.test/e').exists()", '.', 'Here it has no extension http://x.test/e.'],
  ])
    it(`names the element to change for ${expression}`, () => {
      expectFindings(
        [`failed-invariant at ${at}: it breaks w-1: A rule. ${detail}`],
        ann,
        obeying(expression),
      );
    });

  it('names no element of another resource', () => {
    const [{ message }] = expectFindings(
      ['failed-invariant at .'],
      ann,
      obeying("managingOrganization.resolve().name = 'X'"),
    );
    assert.equal(message, 'it breaks w-1: A rule.');
  });

  it('leaves out an invariant that fails for a fault which is reported', () => {
    expectFindings(
      ['incomplete-instance at .: photo'],
      ann,
      obeying('photo.exists()', '.', { photo: { min: 1 } }),
    );
    expectFindings(
      ['failed-invariant at .', 'incomplete-instance at .: photo'],
      ann,
      obeying('link.exists()', '.', { photo: { min: 1 } }),
    );
  });

  it('marks the entry that fails a test of all entries', () => {
    expectFindings(['failed-invariant at name[0]'], ann, obeying('name.all(text.exists())'));
  });

  it('gives a rule on a contained resource the container as %resource', () => {
    const json = { ...ann, contained: [clinic], managingOrganization: { reference: '#clinic' } };
    expectFindings([], json, obeying('%resource is Patient and %context is Organization', 'contained'));
  });

  it("evaluates FHIR's own as HL7's validator mends them", () => {
    const question = (more) => ({
      resourceType: 'Questionnaire',
      status: 'draft',
      item: [
        { linkId: 'a', type: 'boolean' },
        { linkId: 'b', type: 'string', ...more },
      ],
    });
    const condition = { question: 'a', operator: 'exists', answerBoolean: true };
    expectFindings([], question({ enableWhen: [condition] }));
    expectFindings(['failed-invariant at item[1]: que-12'], question({ enableWhen: [condition, condition] }));
  });

  it('orders the ends of a range in any system', () => {
    const range = (value) => ({
      resourceType: 'Parameters',
      parameter: [
        { name: 'p', valueRange: { low: { value, unit: 'beds' }, high: { value: 3, unit: 'beds' } } },
      ],
    });
    expectFindings([], range(2));
    expectFindings(['failed-invariant at parameter[0].valueRange: rng-2'], range(5));
  });

  for (const release of ['r4', 'r4b', 'r5']) {
    it(`finds a period that ends too early in ${release}`, () => {
      const period = (end) => ({ resourceType: 'Patient', name: [{ period: { start: '2020-05-01', end } }] });
      expectFindings([], period('2020-05-02'), [], { release });
      expectFindings(['failed-invariant at name[0].period: per-1'], period('2019'), [], { release });
    });
  }
});

describe('the budget of an expression', function () {
  this.timeout(30_000);
  const nested = (depth) => (depth === 0 ? 'true' : `%resource.descendants().all(${nested(depth - 1)})`);

  for (const [name, expression] of [
    ['nested loops', nested(12)],
    ['an endless repeat', '1.repeat($this + 1).exists()'],
    ['a string that doubles', "'a'.repeat($this & $this).exists()"],
    ['a regular expression', `'${'a'.repeat(60)}!'.matches('^(a+)+$')`],
  ]) {
    it(`stops ${name}, and says so once`, () => {
      expectFindings(['costly-expression at name[0].given[0]: w-1'], ann, obeying(expression, 'name.given'));
    });
  }

  it("stops an element's regular expression", () => {
    const profiles = [
      profile('P', 'Patient', {
        'name.text': { extension: [{ url: `${CORE}regex`, valueString: '(a|a)*' }] },
      }),
    ];
    expectFindings(
      ['costly-expression at name[0].text'],
      { resourceType: 'Patient', ...claiming('P'), name: [{ text: `${'a'.repeat(60)}!` }] },
      profiles,
    );
  });

  it('gives a slow regular expression up once for a guide, and not for another guide', () => {
    const profiles = obeying("matches('^(a+)+$')", 'name.family');
    const named = (length) => ({
      resourceType: 'Patient',
      ...claiming('P'),
      name: [{ family: `${'a'.repeat(length)}!` }],
    });
    const codes = (...lengths) => {
      const store = storeOf([...lengths.map(named), ...profiles]);
      const validator = new Validator(store);
      return store.allOwn('Patient').map((resource) => {
        const steps = validator.validate(resource);
        for (let step = steps.next(); ; step = steps.next())
          if (step.done) return step.value.findings[0].code;
      });
    };
    // Fifteen letters take more than the free steps, and three do not.
    assert.deepEqual(codes(60, 15, 3), ['costly-expression', 'costly-expression', 'failed-invariant']);
    assert.deepEqual(codes(15), ['failed-invariant']);
  });
});
