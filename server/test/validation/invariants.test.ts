import assert from 'node:assert/strict';
import { evaluateByLibrary } from '../../src/fhirpath/evaluation/library';
import { Budget, Undecided } from '../../src/fhirpath/evaluation/limits';
import { Regexes } from '../../src/fhirpath/evaluation/regex';
import { compileShortcut } from '../../src/fhirpath/evaluation/shortcut';
import { Node } from '../../src/validation/core/node';
import { Structures } from '../../src/validation/core/structures';
import { Types } from '../../src/validation/core/types';
import { subtreeOf } from '../../src/validation/links/resolver';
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
    ['name.given.count() * 2 = 4', "name.given.join('') = 'BA'"],
  ]) {
    it(`passes ${holds}, and fails ${fails}`, () => {
      assert.deepEqual(
        validate(ann, obeying(holds))
          .trials.filter(({ kind }) => kind === 'invariant')
          .map(({ passed }) => passed),
        [true],
      );
      expectFindings(['failed-invariant at .: w-1: A rule'], ann, obeying(fails));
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
      ['failed-invariant at .'],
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

  it('is silent on a faulty expression, and on one that rests on what is not at hand', () => {
    for (const expression of [
      'nmae.exists()',
      'name.exsits()',
      'name.(',
      "gender.memberOf('http://elsewhere.test/ValueSet/x')",
      '%terminologies.expand(gender).exists()',
    ])
      expectFindings([], ann, obeying(expression));
  });

  it('leaves out an invariant that fails for a fault which is told', () => {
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

  it('stands on the entry that fails a test of all entries', () => {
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
});

describe('the shortcut of an expression', () => {
  it("agrees with the library on FHIR's invariants, wherever both decide", () => {
    const types = new Types(new Structures(storeOf([])));
    const quantity = { value: 1, code: 'mg' };
    const resources = [
      {
        ...ann,
        telecom: [{ value: '1' }],
        contact: [{ gender: 'male', period: { start: '2020-01-02', end: '2020-01-01' } }],
      },
      {
        resourceType: 'Observation',
        code: { coding: [{ code: 'a' }] },
        valueRatio: { numerator: quantity },
        dataAbsentReason: { text: 'A' },
        component: [{ code: { coding: [{ code: 'a' }] } }],
        effectiveTiming: { repeat: { period: -1, count: 2 } },
      },
      {
        resourceType: 'Bundle',
        type: 'document',
        total: 1,
        entry: [
          { fullUrl: 'a', resource: ann },
          { fullUrl: 'a', request: { method: 'GET' } },
        ],
      },
      {
        resourceType: 'Questionnaire',
        name: 'a b',
        item: [
          {
            linkId: 'a',
            type: 'display',
            required: true,
            item: [{ linkId: 'a', type: 'group', maxLength: 1 }],
          },
        ],
      },
      profile('P', 'Patient', {
        '.': { sliceName: 'a b', label: 'A' },
        name: { min: 2, max: '1', fixedString: 'a', patternString: 'a' },
      }),
    ];
    const outcomes = { true: 0, false: 0 };
    for (const node of resources.flatMap((json) =>
      subtreeOf(Node.ofResource(JSON.parse(JSON.stringify(json)), types)),
    )) {
      for (const { expression } of [node.member?.rule, node.layout].flatMap(
        (one) => one?.constraints ?? [],
      )) {
        const setting = {
          host: { model: types },
          node,
          place: node,
          budget: new Budget(() => 0),
          regexes: new Regexes(),
        };
        let quick;
        try {
          quick = compileShortcut(expression)([node], [node], setting);
        } catch (fault) {
          assert.ok(fault instanceof Undecided, String(fault));
          continue;
        }
        if (expression.startsWith('contained.where')) continue;
        assert.deepEqual(quick, evaluateByLibrary(expression, setting), `${expression} at ${node.path}`);
        outcomes[quick[0] === true]++;
      }
    }
    assert.ok(outcomes.true > 200 && outcomes.false > 20, JSON.stringify(outcomes));
  });
});
