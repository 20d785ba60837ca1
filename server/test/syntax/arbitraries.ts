import fc from 'fast-check';

const PIECES = [
  ...[
    '\n',
    '\n',
    '\r\n',
    ' ',
    ' ',
    '\t',
    '\ufeff',
    '\n* ',
    '\n* ',
    '\n  * ',
    '*',
    '"',
    '"""',
    '“',
    "'",
    '\\',
    '/',
    '//',
    '/*',
    '*/',
  ],
  ...[
    '(',
    ')',
    '[',
    ']',
    '[[',
    ']]',
    '{a}',
    ',',
    '.',
    ':',
    '#',
    '^',
    '=',
    ' = ',
    ' -> ',
    '|',
    'a',
    'Tit',
    '5',
    ' 0..1 ',
    ' MS ',
  ],
  ...[
    '\nProfile: P',
    '\nProfile',
    '\nprofile: ',
    'Alias: ',
    '\nRuleSet: R',
    '\nCodeSystem: C',
    '\nValueSet: V',
    '\nTitle: ',
  ],
  ...[
    '\nContext: ',
    '\nCharacteristics: ',
    '\nUsage: ',
    ' insert R(',
    'insert ',
    ' Reference(',
    ' contains ',
    ' named ',
    ' and ',
    ' or ',
  ],
  ...[
    ' only ',
    'obeys ',
    ' from ',
    'include ',
    'codes ',
    'system ',
    'valueset ',
    ' where ',
    ' (required)',
    ' "b c" ',
    ' #d ',
  ],
];

const piece = fc.constantFrom(...PIECES);

export const anyText = fc.oneof(
  { weight: 9, arbitrary: fc.array(piece, { maxLength: 60, size: 'max' }).map((pieces) => pieces.join('')) },
  { weight: 1, arbitrary: fc.string({ unit: 'binary' }) },
);

const edit = fc
  .record({
    place: fc.noBias(fc.nat(100_000)),
    removed: fc.constantFrom(0, 0, 1, 3, 40),
    added: fc.oneof(piece, fc.constant('')),
  })
  .map((change) => {
    const apply = (text) => {
      const at = change.place % (text.length + 1);
      return text.slice(0, at) + change.added + text.slice(at + change.removed);
    };
    return Object.assign(apply, { toString: () => JSON.stringify(change) });
  });

/** Functions from a text to the edited text. */
export const edits = fc.array(edit, { maxLength: 12 });
