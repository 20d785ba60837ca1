// The part of a page that is special to a code system.
import type { ConceptJson, CodeSystemJson, JsonObject } from '../../fhir/resources';
import { withCommas } from '../../wording/phrases';
import { NO_MARKS, type Drawing } from '../core/drawing';
import { h, separated, type Content } from '../core/html';
import { prose } from '../core/prose';
import { table, type Row } from '../core/table';
import { choiceIn, objectsIn, textOf, textsIn, valueInFull } from '../core/values';
import { code, cutNote, dim, line, MOST_ROWS, section, type Fact } from '../core/widgets';

const CONTENTS: Readonly<Record<string, string | undefined>> = {
  complete: 'All codes are here',
  fragment: 'Only some of the codes are here',
  example: 'The codes here are only examples',
  'not-present': 'The codes are defined elsewhere',
  supplement: 'It adds to the codes of another system',
};

export function codeSystemFacts({ links }: Drawing, json: JsonObject): Fact[] {
  const {
    content = '',
    caseSensitive,
    hierarchyMeaning,
    valueSet,
    supplements,
  } = json as unknown as CodeSystemJson;
  return [
    ['Content', CONTENTS[content] ?? content],
    ['Case Sensitive', caseSensitive !== undefined && (caseSensitive ? 'Yes' : 'No')],
    ['Hierarchy', hierarchyMeaning],
    ['Supplements', supplements && links.toCanonical(supplements)],
    ['Value Set', valueSet && links.toCanonical(valueSet)],
  ];
}

export function designationsText({ designation = [] }: Pick<ConceptJson, 'designation'>): Content {
  return designation.map(({ language, use, value }) => {
    const kind = [language, use?.display ?? use?.code].filter(Boolean).join(', ');
    return h('div', '', value, kind && dim(` (${kind})`));
  });
}

function countOf(concepts: readonly ConceptJson[]): number {
  return concepts.reduce((sum, { concept }) => sum + 1 + (concept ? countOf(concept) : 0), 0);
}

export function conceptsTable({ links, marks }: Drawing, json: JsonObject): Content {
  const { concept: concepts = [], id } = json as unknown as CodeSystemJson;
  let count = 0;
  const rowsOf = (list: readonly ConceptJson[], parentKey: string): Row[] => {
    const rows: Row[] = [];
    for (const [at, concept] of list.entries()) {
      if (count === MOST_ROWS) break;
      count++;
      const key = `${parentKey}/concept/${at}`;
      const properties = concept.property?.map((one) =>
        line(one.code, valueInFull(links, choiceIn(one, 'value')?.[1])),
      );
      rows.push({
        key,
        anchor: `${id}-${concept.code}`,
        cells: [
          code(concept.code),
          concept.display,
          concept.definition,
          properties,
          designationsText(concept),
        ],
        children: concept.concept && rowsOf(concept.concept, key),
      });
    }
    return rows;
  };
  const [rows, total] = [rowsOf(concepts, ''), countOf(concepts)];
  return [
    h(
      'p',
      '',
      `This code system lists ${total === 0 ? 'no' : withCommas(total)} ${total === 1 ? 'code' : 'codes'}.`,
    ),
    cutNote(count, total, 'codes'),
    table(marks, { columns: ['Code', 'Display', 'Definition', 'Properties', 'Designations'] }, rows),
  ];
}

export function codeSystemBody(drawing: Drawing, json: JsonObject): Content {
  const { links, marks } = drawing;
  const properties = objectsIn(json.property).map(({ code: name, type, uri, description }, at) => ({
    key: `/property/${at}`,
    cells: [
      code(textOf(name)),
      textOf(type),
      [prose(links, description), uri !== undefined && h('div', 'dim url', textOf(uri))],
    ],
  }));
  const filters = objectsIn(json.filter).map(({ code: name, operator, value, description }) => ({
    cells: [code(textOf(name)), separated(textsIn(operator)), textOf(value), textOf(description)],
  }));
  return [
    section('Properties', table(marks, { columns: ['Code', 'Type', 'Description'] }, properties)),
    section('Filters', table(NO_MARKS, { columns: ['Code', 'Operators', 'Value', 'Description'] }, filters)),
    section('Concepts', conceptsTable(drawing, json)),
  ];
}
