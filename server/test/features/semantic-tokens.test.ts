import assert from 'node:assert/strict';
import { Range } from 'vscode-languageserver-types';
import { LEGEND, semanticTokens } from '../../src/features/semantic-tokens';
import { open } from '../marked';

function tokensOf(fsh, range = undefined) {
  const { project, uri, document } = open(fsh);
  const { data } = semanticTokens(project, uri, range);
  const tokens = [];
  for (let at = 0, line = 0, character = 0; at < data.length; at += 5) {
    const [lines, characters, length, type, bits] = data.slice(at, at + 5);
    line += lines;
    character = characters + (lines === 0 ? character : 0);
    const text = document.getText(Range.create(line, character, line, character + length));
    tokens.push(
      [text, LEGEND.tokenTypes[type], ...LEGEND.tokenModifiers.filter((_, bit) => bits & (1 << bit))].join(
        ' ',
      ),
    );
  }
  return tokens;
}

describe('semantic tokens', () => {
  it('tell kinds of definition apart', () => {
    const fsh =
      'Extension: E\n* ^status = #retired\nProfile: P\nParent: Observation\n* extension contains E named e 0..1\n* value[x] only Quantity\n* subject only Reference(Patient)\nInstance: i\nInstanceOf: P';
    assert.deepEqual(
      tokensOf(fsh).filter((token) => !/property|enumMember/.test(token)),
      [
        'E decorator declaration deprecated',
        'P interface declaration',
        'Observation class defaultLibrary',
        'E decorator deprecated',
        'e label declaration',
        'Quantity type defaultLibrary',
        'Patient class defaultLibrary',
        'i variable declaration',
        'P interface',
      ],
    );
  });

  it('colour a rule set from where it is inserted, and arguments by what they become', () => {
    const fsh =
      'Alias: $a = http://a.org\nRuleSet: R(s)\n* code = {s}#x\nProfile: P\nParent: Observation\n* insert R($a)';
    assert.deepEqual(tokensOf(fsh, Range.create(1, 0, 2, 20)), [
      'R function declaration',
      's parameter declaration',
      'code property defaultLibrary',
      's parameter',
      'x enumMember',
    ]);
    assert.deepEqual(tokensOf(fsh).slice(-2), ['R function', '$a macro']);
  });

  it('colour the concepts of a code system', () => {
    assert.deepEqual(tokensOf('CodeSystem: C\n* #a\n* #a #b'), [
      'C enum declaration',
      'a enumMember declaration',
      'a enumMember',
      'b enumMember declaration',
    ]);
  });
});
