// The tables that FHIR readers know for a Questionnaire, a CapabilityStatement, an OperationDefinition and a ConceptMap.
import { lastPart } from '../../fhir/canonicals';
import type { Json, JsonObject } from '../../fhir/resources';
import type { Drawing } from '../core/drawing';
import { h, separated, type Content } from '../core/html';
import { prose } from '../core/prose';
import { table, type Icon, type Row } from '../core/table';
import {
  choiceIn,
  extensionsIn,
  extensionTexts,
  objectsIn,
  textOf,
  textsIn,
  valueInFull,
} from '../core/values';
import { code, dim, facts, line } from '../core/widgets';

type View = (drawing: Drawing, json: JsonObject) => Content;

function linked({ links }: Drawing, urls: Json | undefined, separator: Content = ', '): Content {
  return separated(
    textsIn(urls).map((url) => (url.startsWith('#') ? url : links.toCanonical(url))),
    separator,
  );
}

const ITEM_ICONS: Readonly<Record<string, Icon | undefined>> = {
  group: 'group',
  choice: 'choice',
  'open-choice': 'choice',
  coding: 'choice',
  reference: 'reference',
  display: 'datatype',
};

function itemRows(drawing: Drawing, holder: JsonObject, parentKey: string): Row[] {
  const { links } = drawing;
  const valueOf = (one: JsonObject, stem = 'value'): Content => valueInFull(links, choiceIn(one, stem)?.[1]);
  return objectsIn(holder.item).map((item, at) => {
    const key = `${parentKey}/item/${at}`;
    const conditions = objectsIn(item.enableWhen).map((one) => [
      code(textOf(one.question)),
      ` ${textOf(one.operator)} `,
      valueOf(one, 'answer'),
    ]);
    const expressions = extensionsIn(item, /Expression$/).map((one) =>
      line(
        lastPart(String(one.url)).replace(/^.*-/, ''),
        code(textOf(objectsIn(one.valueExpression)[0]?.expression)),
      ),
    );
    const description = [
      h(
        'div',
        '',
        separated([textOf(item.prefix), textOf(item.text)], ' '),
        item.readOnly === true && dim(' (read only)'),
      ),
      line('Code', valueInFull(links, item.code)),
      line('Enable When', separated(conditions, item.enableBehavior === 'any' ? ' or ' : ' and ')),
      line('Value Set', linked(drawing, item.answerValueSet)),
      line(
        'Options',
        objectsIn(item.answerOption).map((one) => h('div', 'nested', valueOf(one))),
      ),
      line('Initial', separated(objectsIn(item.initial).map((one) => valueOf(one)))),
      line('Max Length', textOf(item.maxLength)),
      expressions,
    ];
    const cardinality = item.type !== 'display' && `${item.required ? 1 : 0}..${item.repeats ? '*' : 1}`;
    return {
      key,
      icon: ITEM_ICONS[String(item.type)] ?? 'primitive',
      cells: [textOf(item.linkId), cardinality, textOf(item.type), description],
      children: itemRows(drawing, item, key),
    };
  });
}

const questionnaire: View = (drawing, json) =>
  table(
    drawing.marks,
    { columns: ['Link Id', 'Card.', 'Type', 'Text & Constraints'], kind: 'elements', noun: 'items' },
    itemRows(drawing, json, ''),
  );

function expectationOf(holder: JsonObject): Content {
  return extensionTexts(holder, /capabilitystatement-expectation$/).map((verb) => [
    ' ',
    h('small', 'dim', verb),
  ]);
}

function abilitiesOf(drawing: Drawing, holder: JsonObject): Content {
  const named = (one: JsonObject, name: string): Content => [
    typeof one.definition === 'string' ? drawing.links.toCanonical(one.definition, name) : name,
    expectationOf(one),
  ];
  return [
    line('Profile', linked(drawing, holder.profile)),
    line('Supported Profiles', linked(drawing, holder.supportedProfile)),
    line(
      'Interactions',
      separated(objectsIn(holder.interaction).map((one) => [code(textOf(one.code)), expectationOf(one)])),
    ),
    line(
      'Search Parameters',
      separated(objectsIn(holder.searchParam).map((one) => named(one, String(one.name)))),
    ),
    line('Includes', separated(textsIn(holder.searchInclude).map(code))),
    line('Reverse Includes', separated(textsIn(holder.searchRevInclude).map(code))),
    line(
      'Operations',
      separated(
        objectsIn(holder.operation).map((one) => named(one, `$${String(one.name).replace(/^\$/, '')}`)),
      ),
    ),
    prose(drawing.links, holder.documentation),
  ];
}

const capabilityStatement: View = (drawing, json) => [
  facts([
    ['Kind', textOf(json.kind)],
    ['FHIR Version', textOf(json.fhirVersion)],
    ['Formats', separated(textsIn(json.format).map(code))],
    ['Instantiates', linked(drawing, json.instantiates)],
    ['Imports', linked(drawing, json.imports)],
  ]),
  objectsIn(json.rest).map((rest, restAt) => {
    const rows = objectsIn(rest.resource).map((resource, at) => ({
      key: `/rest/${restAt}/resource/${at}`,
      cells: [
        [drawing.links.toType(String(resource.type)), expectationOf(resource)],
        abilitiesOf(drawing, resource),
      ],
    }));
    return [
      h('h3', '', `REST ${textOf(rest.mode) ?? ''}`),
      abilitiesOf(drawing, rest),
      line('Security', prose(drawing.links, objectsIn(rest.security)[0]?.description)),
      table(drawing.marks, { columns: ['Resource', 'Capabilities'] }, rows),
    ];
  }),
];

function parameterRows(drawing: Drawing, list: Json | undefined, listKey: string): Row[] {
  const { links } = drawing;
  return objectsIn(list).map((one, at) => {
    const [binding] = objectsIn(one.binding);
    const targets = one.targetProfile !== undefined && ['(', linked(drawing, one.targetProfile, ' | '), ')'];
    const description = [
      prose(links, one.documentation),
      line('Binding', binding && [linked(drawing, binding.valueSet), ` (${textOf(binding.strength)})`]),
    ];
    return {
      key: `${listKey}/${at}`,
      icon: one.part ? 'group' : /^[a-z]/.test(String(one.type)) ? 'primitive' : 'datatype',
      cells: [
        textOf(one.name),
        textOf(one.use)?.toUpperCase(),
        `${textOf(one.min) ?? ''}..${textOf(one.max) ?? ''}`,
        typeof one.type === 'string' && [links.toType(one.type), targets],
        description,
      ],
      children: parameterRows(drawing, one.part, `${listKey}/${at}/part`),
    };
  });
}

const operationDefinition: View = (drawing, json) => {
  const ofType = textsIn(json.resource).flatMap((type) => [
    json.type === true && `/${type}`,
    json.instance === true && `/${type}/[id]`,
  ]);
  const places = [json.system === true && '', ...ofType].filter((place) => place !== false);
  const columns = ['Name', 'Use', 'Card.', 'Type', 'Documentation'];
  return [
    facts([
      ['Invoked At', places.map((place) => h('div', '', code(`[base]${place}/$${textOf(json.code) ?? ''}`)))],
      ['Affects State', json.affectsState !== undefined && (json.affectsState ? 'Yes' : 'No')],
      ['Base', linked(drawing, json.base)],
      ['Input Profile', linked(drawing, json.inputProfile)],
      ['Output Profile', linked(drawing, json.outputProfile)],
    ]),
    table(
      drawing.marks,
      { columns, kind: 'elements', noun: 'parameters' },
      parameterRows(drawing, json.parameter, '/parameter'),
    ),
    prose(drawing.links, json.comment),
  ];
};

const conceptMap: View = (drawing, json) =>
  objectsIn(json.group).map((group, groupAt) => {
    const concept = (one: JsonObject): Content =>
      separated([code(textOf(one.code)), textOf(one.display), linked(drawing, one.valueSet)], ' ');
    const rows = objectsIn(group.element).flatMap((element, at): Row[] => {
      const key = `/group/${groupAt}/element/${at}`;
      const targets = objectsIn(element.target);
      if (targets.length === 0) return [{ key, cells: [concept(element), dim('not mapped'), '', ''] }];
      return targets.map((target, index) => ({
        key: index === 0 ? key : `${key}/target/${index}`,
        cells: [
          concept(element),
          textOf(target.equivalence ?? target.relationship),
          concept(target),
          textOf(target.comment),
        ],
      }));
    });
    return [
      h(
        'h3',
        '',
        'From ',
        linked(drawing, group.source ?? '?'),
        ' to ',
        linked(drawing, group.target ?? '?'),
      ),
      table(
        drawing.marks,
        { columns: ['Source', 'Relationship', 'Target', 'Comment'], noun: 'mappings' },
        rows,
      ),
      line('Other Codes', valueInFull(drawing.links, group.unmapped)),
    ];
  });

/** By resource type, each with the label of its tab. */
export const SPECIAL_VIEWS: ReadonlyMap<unknown, readonly [string, View]> = new Map([
  ['Questionnaire', ['Items', questionnaire]],
  ['CapabilityStatement', ['Resources', capabilityStatement]],
  ['OperationDefinition', ['Parameters', operationDefinition]],
  ['ConceptMap', ['Mappings', conceptMap]],
] as const);
