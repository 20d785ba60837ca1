import assert from 'node:assert/strict';
import { CANONICAL, CORE, expectFindings, validate } from './json-guide';

const URL = `${CANONICAL}/Questionnaire/falls`;
const GENDER = 'http://hl7.org/fhir/administrative-gender';
const UCUM = 'http://unitsofmeasure.org';
const SDC = 'http://hl7.org/fhir/uv/sdc/StructureDefinition/sdc-questionnaire-';

const form = (item, more = {}) => ({
  resourceType: 'Questionnaire',
  id: 'falls',
  url: URL,
  status: 'active',
  item,
  ...more,
});
const question = (linkId, type, more = {}) => ({ linkId, type, ...more });
const when = (linkId, answer, operator = '=') => ({
  enableWhen: [{ question: linkId, operator, ...answer }],
});
const item = (linkId, ...answer) => ({ linkId, ...(answer.length > 0 && { answer }) });
const response = (items, more = {}) => ({
  resourceType: 'QuestionnaireResponse',
  questionnaire: URL,
  status: 'completed',
  ...(items.length > 0 && { item: items }),
  ...more,
});
const setting = (name, value) => ({
  extension: [{ url: name.includes(':') ? name : CORE + name, ...value }],
});
const fixOf = ([{ remedies }]) => remedies[0].mends[0].value;

const FELL = question('fell', 'boolean');
const YES = { answerBoolean: true };

describe('validating a questionnaire', () => {
  it('wants each link id once, and says so once', () => {
    expectFindings(
      ['invalid-question at item[1].item[0].linkId: "fell"'],
      form([FELL, question('more', 'group', { item: [FELL] })]),
    );
  });

  it('checks what each condition names', () => {
    const CONDITION = 'invalid-question at item[1].enableWhen[0]';
    const second = (more) => form([FELL, question('date', 'date', more), question('hurt', 'boolean')]);
    expectFindings([], second(when('fell', YES)));
    assert.equal(fixOf(expectFindings([`${CONDITION}.question`], second(when('fel', YES)))), 'fell');
    expectFindings([`${CONDITION}.question: its own answer`], second(when('date', YES)));
    expectFindings(
      [`${CONDITION}.question: inside it`],
      second({ ...when('sure', YES), item: [question('sure', 'boolean')] }),
    );
    expectFindings([`hint ${CONDITION}.question: after`], second(when('hurt', YES)));
    expectFindings([`hint ${CONDITION}.answerInteger`], second(when('fell', { answerInteger: 1 })));
  });

  it('compares it with the one that it derives from', () => {
    const base = form([
      question('side', 'choice', { required: true, answerOption: [{ valueString: 'left' }] }),
    ]);
    const check = (expected, code, items) => {
      const kind = setting('questionnaire-derivationType', {
        valueCoding: { system: 'http://hl7.org/fhir/questionnaire-derivationType', code },
      });
      expectFindings(expected, form(items, { url: `${URL}-2`, derivedFrom: [URL], _derivedFrom: [kind] }), [
        base,
      ]);
    };
    const [side] = base.item;
    check([], 'extends', [side, FELL]);
    check(['invalid-question at item[1].linkId'], 'compliesWith', [side, FELL]);
    check(['invalid-question at item[0].required'], 'extends', [{ ...side, required: false }]);
    check(['invalid-question at item[0].repeats'], 'extends', [{ ...side, repeats: true }]);
    check(['invalid-question at item[0].answerOption[0].valueString'], 'extends', [
      { ...side, answerOption: [{ valueString: 'up' }] },
    ]);
  });
});

describe('validating a response', () => {
  const check = (expected, questions, items, more = {}) =>
    expectFindings(expected, response(items, more), [form(questions)]);

  describe('by its items', () => {
    const COUNT = question('count', 'integer', { required: true });
    const [fell, count] = [item('fell', { valueBoolean: true }), item('count', { valueInteger: 2 })];

    it('wants required answers once it is completed', () => {
      check([], [FELL, COUNT], [fell, count]);
      check(['missing-answer at .: "count"'], [FELL, COUNT], [fell]);
      check(['missing-answer at item[0]'], [COUNT], [item('count')]);
      check([], [FELL, COUNT], [fell], { status: 'in-progress' });
    });

    it('says once what is wrong with an item that is astray', () => {
      assert.equal(
        fixOf(check(['misplaced-item at item[0].linkId'], [COUNT], [{ ...count, linkId: 'cuont' }])),
        'count',
      );
      const group = question('falls', 'group', { required: true, item: [COUNT] });
      check(['misplaced-item at item[0].linkId: inside "falls"'], [group], [count]);
      check(['invalid-answer at item[0].answer[0]'], [group], [item('falls', { item: [count] })]);
      check(
        ['misplaced-item at item[0].item[0]: answer.item'],
        [{ ...FELL, item: [COUNT] }],
        [{ linkId: 'fell', item: [count] }],
      );
    });

    it('keeps the order, the repeats and the text of the questionnaire', () => {
      check(['misplaced-item at item[1].linkId: order'], [FELL, COUNT], [count, fell]);
      check(['misplaced-item at item[1].linkId: does not repeat'], [FELL], [fell, fell]);
      check(
        ['invalid-answer at item[0].answer[1]'],
        [COUNT],
        [item('count', { valueInteger: 1 }, { valueInteger: 2 })],
      );
      assert.equal(
        fixOf(
          check(
            ['misplaced-item at item[0].text'],
            [{ ...FELL, text: 'Fell?' }],
            [{ ...fell, text: 'Fell' }],
          ),
        ),
        'Fell?',
      );
    });

    it('asks only the questions that are enabled, in each repeat of a group', () => {
      const questions = [
        question('day', 'group', { repeats: true, item: [FELL, { ...COUNT, ...when('fell', YES) }] }),
      ];
      const day = (...items) => ({ linkId: 'day', item: items });
      const upright = item('fell', { valueBoolean: false });
      check([], questions, [day(fell, count), day(upright)]);
      check(['missing-answer at item[1]'], questions, [day(upright), day(fell)]);
      check(['invalid-answer at item[1].item[1].answer[0]: not enabled'], questions, [
        day(fell, count),
        day(upright, count),
      ]);
    });

    it('is silent where it cannot tell whether a question is enabled', () => {
      const computed = setting(`${SDC}enableWhenExpression`, {
        valueExpression: { language: 'text/fhirpath', expression: '%age > 65' },
      });
      check([], [FELL, { ...COUNT, ...computed }], [fell]);
    });

    it('finds a contained questionnaire, and leaves another version alone', () => {
      expectFindings(
        ['missing-answer at .'],
        response([], { questionnaire: '#falls', contained: [form([COUNT])] }),
      );
      const { findings } = validate(response([], { questionnaire: `${URL}|1` }), [
        form([COUNT], { version: '2' }),
      ]);
      assert.deepEqual(
        findings.filter(({ code }) => code === 'missing-answer'),
        [],
      );
    });

    it('pauses in a long one', () => {
      const names = Array.from({ length: 2000 }, (_, index) => `q${index}`);
      const questions = names.map((name, index) =>
        question(`g${name}`, 'group', {
          item: [question(name, 'boolean', index > 0 && when(names[index - 1], YES))],
        }),
      );
      const { findings, pauses } = validate(
        response(names.map((name) => ({ linkId: `g${name}`, item: [item(name, { valueBoolean: true })] }))),
        [form(questions)],
      );
      assert.deepEqual(findings, []);
      assert.ok(pauses >= 10);
    });
  });

  describe('by its answers', () => {
    /** The first answer is right, and the second is not. */
    function tells(type, rules, right, wrong, words, extra = {}) {
      const others = [form([question('q', type, rules)], extra)];
      expectFindings([], response([item('q', right)]), others);
      return expectFindings(
        [`invalid-answer at item[0].answer[0].${Object.keys(wrong)[0]}: ${words}`],
        response([item('q', wrong)]),
        others,
      );
    }
    const coding = (code, system = GENDER) => ({ valueCoding: { system, code } });
    const quantity = (value, code) => ({ valueQuantity: { value, system: UCUM, code } });

    it('checks the type', () => {
      tells('integer', {}, { valueInteger: 2 }, { valueString: 'two' }, 'integer');
      tells('text', {}, { valueString: 'two' }, { valueInteger: 2 }, 'string');
    });

    it('checks options and value sets', () => {
      const side = (code) => coding(code, 'http://ward.test/sides');
      assert.equal(
        fixOf(tells('choice', { answerOption: [side('left')] }, side('left'), side('lefft'), '#left')),
        'left',
      );
      tells('open-choice', { answerOption: [side('left')] }, { valueString: 'both' }, side('up'), '#up');
      tells(
        'choice',
        { answerValueSet: 'http://hl7.org/fhir/ValueSet/administrative-gender' },
        coding('male'),
        coding('old', 'http://hl7.org/fhir/name-use'),
        '#old',
      );
      const contained = [
        {
          resourceType: 'ValueSet',
          id: 'men',
          status: 'active',
          compose: { include: [{ system: GENDER, concept: [{ code: 'male' }] }] },
        },
      ];
      tells('choice', { answerValueSet: '#men' }, coding('male'), coding('female'), '#female', { contained });
    });

    it('checks limits', () => {
      tells(
        'integer',
        setting('minValue', { valueInteger: 1 }),
        { valueInteger: 1 },
        { valueInteger: 0 },
        'at least 1',
      );
      tells(
        'date',
        setting('maxValue', { valueDate: '2022-06' }),
        { valueDate: '2022-06-30' },
        { valueDate: '2022-07' },
        'at most',
      );
      tells(
        'decimal',
        setting('maxDecimalPlaces', { valueInteger: 1 }),
        { valueDecimal: 1.5 },
        { valueDecimal: 1.25 },
        'decimal places',
      );
      tells('string', { maxLength: 3 }, { valueString: 'cot' }, { valueString: 'bunk' }, '3 characters');
      tells(
        'string',
        setting('regex', { valueString: '[0-9]+' }),
        { valueString: '12' },
        { valueString: '12a' },
        '[0-9]+',
      );
      const file = (contentType) => ({ valueAttachment: { contentType, data: 'QW5u' } });
      tells(
        'attachment',
        setting('mimeType', { valueCode: 'text/plain' }),
        file('text/plain'),
        file('image/png'),
        'text/plain',
      );
    });

    it('converts units before it compares quantities', () => {
      const most = setting(`${SDC}maxQuantity`, quantity(2, 'm'));
      tells('quantity', most, quantity(200, 'cm'), quantity(201, 'cm'), 'at most 2 m');
      tells('quantity', most, quantity(1, 'm'), quantity(1, 'kg'), 'of the same kind');
      tells(
        'quantity',
        setting('questionnaire-unitOption', coding('kg', UCUM)),
        quantity(1, 'kg'),
        quantity(1, 'g'),
        '#kg',
      );
    });

    it('counts the answers', () => {
      const answers = (count) => [
        item('q', ...Array.from({ length: count }, (_, valueInteger) => ({ valueInteger }))),
      ];
      const limited = (name) => [
        question('q', 'integer', { repeats: true, ...setting(name, { valueInteger: 2 }) }),
      ];
      check([], limited('questionnaire-maxOccurs'), answers(2));
      check(['invalid-answer at item[0].answer[2]'], limited('questionnaire-maxOccurs'), answers(3));
      check(['missing-answer at item[0]'], limited('questionnaire-minOccurs'), answers(1));
    });
  });
});
