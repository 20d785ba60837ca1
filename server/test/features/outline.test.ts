import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { MOST_CHILDREN, outline } from '../../src/features/common/outline';
import { parse } from '../../src/syntax/parse';
import { codeSystem, SAMPLE } from '../syntax/support';

const documentOf = (text) => TextDocument.create('', 'fsh', 0, text);
const outlineOf = (text) => outline(parse(text), documentOf(text));
const lines = (symbols, indent = '') =>
  symbols.flatMap(({ name, detail, children = [] }) => [
    `${indent}${name}: ${detail}`,
    ...lines(children, `${indent}  `),
  ]);

describe('the outline', () => {
  it('lists items with their slices, elements and concepts', () => {
    assert.deepEqual(lines(outlineOf(SAMPLE)), [
      '$loinc: http://loinc.org',
      'Pressure: Profile of Observation',
      '  component[upper]: 1..1',
      '  component[lower]: 0..1',
      'Note: Extension',
      'Named: RuleSet(first, second)',
      'Box: Logical',
      '  lid: 0..1 BackboneElement',
      '    size: 1..1 Quantity',
      'Colour: CodeSystem',
      '  #red: Red',
      '    #"dark red": Dark red',
      'Colours: ValueSet',
      'one: Instance of Pressure',
      'one-1: Invariant',
      'ToV2: Mapping of Pressure',
    ]);
  });

  it('names an item that has no name yet', () => assert.equal(outlineOf('Profile:')[0].name, 'Profile:'));

  it('caps the children of a huge item, and says so', () => {
    const text = codeSystem(MOST_CHILDREN + 500);
    const [{ children, detail, range }] = outlineOf(text);
    assert.equal(children.length, MOST_CHILDREN);
    assert.match(detail, /first 2000/);
    assert.equal(documentOf(text).getText(children.at(-1).selectionRange), '#c1999');
    assert.equal(range.end.line, MOST_CHILDREN + 500);
  });
});
