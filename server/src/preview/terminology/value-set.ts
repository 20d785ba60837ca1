// The part of a page that is special to a value set: its rules in words, and its expansion.
import type { ComponentJson, FilterJson, JsonObject, ValueSetJson } from '../../fhir/resources';
import { MOST_EXPANDED_CODES } from '../../terminology/expansion';
import { gapInValueSet } from '../../terminology/gaps';
import { terminologyOf } from '../../terminology/terminology';
import { withCommas } from '../../wording/phrases';
import { NO_MARKS, type Drawing } from '../core/drawing';
import { h, separated, type Content } from '../core/html';
import { table, type Row } from '../core/table';
import { code, cutNote, dim, MOST_ROWS, section } from '../core/widgets';
import { designationsText } from './code-system';

/** The Publisher cuts an expansion here too. */
const MOST_CODES = 1000;

const OPERATORS: Readonly<Record<string, string | undefined>> = {
  '=': 'is',
  'is-a': 'is, or descends from,',
  'descendent-of': 'descends from',
  'is-not-a': 'neither is nor descends from',
  regex: 'matches',
  in: 'is one of',
  'not-in': 'is none of',
  generalizes: 'is, or is an ancestor of,',
  'child-of': 'is a child of',
  'descendent-leaf': 'is a leaf below',
};

function filterText({ property, op, value }: FilterJson): Content {
  if (op === 'exists') return [code(property), value === 'false' ? ' is absent' : ' is present'];
  return [code(property), ` ${OPERATORS[op] ?? op} `, code(value)];
}

function ruleText(
  { links }: Drawing,
  verb: string,
  { system, version, concept, filter, valueSet }: ComponentJson,
): Content {
  const sets = separated(
    (valueSet ?? []).map((url) => links.toCanonical(url)),
    ' and in ',
  );
  if (system === undefined) return [h('b', '', verb), ' the codes that are in ', sets];
  return [
    h('b', '', verb),
    concept ? ' these codes from ' : filter || valueSet ? ' the codes from ' : ' all codes from ',
    links.toCanonical(system),
    links.isNamed(system) && [' ', h('span', 'dim url', `(${system})`)],
    version && `, version ${version}`,
    filter && [' where ', separated(filter.map(filterText), ' and ')],
    valueSet && [' that are also in ', sets],
  ];
}

export function composeText(drawing: Drawing, json: JsonObject): Content {
  const { compose } = json as unknown as ValueSetJson;
  const terminology = terminologyOf(drawing.model.store);
  const rules = (['include', 'exclude'] as const).flatMap((kind) =>
    (compose?.[kind] ?? []).map((component, at) => {
      const key = `/compose/${kind}/${at}`;
      const { concept: concepts = [], system: url, version } = component;
      const system =
        url !== undefined && concepts.length > 0 ? terminology.codeSystem(url, version) : undefined;
      const rows = concepts.slice(0, MOST_ROWS).map((concept, index): Row => {
        const known = system?.find(concept.code);
        const display = concept.display ?? dim(known?.display);
        return {
          key: `${key}/concept/${index}`,
          cells: [code(concept.code), display, known?.definition, designationsText(concept)],
        };
      });
      const words = ruleText(drawing, kind === 'include' ? 'Include' : 'Exclude', component);
      // A mark on one of the codes is not the rule's too.
      const isOfRule = (row: string): boolean => !row.includes('/concept/');
      const { marks } = drawing;
      const findings = marks.findings.map((one) => ({ ...one, rows: one.rows.filter(isOfRule) }));
      return [
        table({ ...marks, findings, current: marks.current.filter(isOfRule) }, { columns: [] }, [
          { key, cells: [words] },
        ]),
        table(marks, { columns: ['Code', 'Display', 'Definition', 'Designations'] }, rows),
        cutNote(rows.length, concepts.length, 'codes'),
      ];
    }),
  );
  if (rules.length === 0) return h('p', '', 'This value set has no rules.');
  return [
    rules,
    compose?.inactive !== undefined &&
      h('p', '', `Inactive codes are ${compose.inactive ? 'included' : 'left out'}.`),
  ];
}

export function expansionTable({ links, model }: Drawing, json: JsonObject): Content {
  const terminology = terminologyOf(model.store);
  const valueSet = terminology.readValueSet(json as unknown as ValueSetJson);
  const { codes = [], isComplete = false } = terminology.expand(valueSet) ?? {};
  const count = `${withCommas(codes.length)} ${codes.length === 1 ? 'code' : 'codes'}`;
  const reason = codes.length === MOST_EXPANDED_CODES ? undefined : gapInValueSet(valueSet);
  const known =
    codes.length > 0
      ? `This value set has at least ${count}. Others cannot be listed`
      : 'The codes cannot be listed';
  const rows = codes
    .slice(0, MOST_CODES)
    .map(({ system, code: symbol, display, definition, status, isAbstract }) => ({
      cells: [
        code(symbol),
        links.toCanonical(system),
        [display, status && dim(` (${status})`), isAbstract && dim(' (abstract)')],
        definition,
      ],
    }));
  return [
    isComplete
      ? h('p', '', `This value set has ${count}.`)
      : h('p', 'notice', `${known} here${reason ? `, because ${reason}` : ''}.`),
    cutNote(rows.length, codes.length, 'codes'),
    table(NO_MARKS, { columns: ['Code', 'System', 'Display', 'Definition'] }, rows),
  ];
}

export function valueSetBody(drawing: Drawing, json: JsonObject): Content {
  return [
    section('Logical Definition', composeText(drawing, json)),
    section('Expansion', expansionTable(drawing, json)),
  ];
}
