// Codes of the project's code systems that are written without their system, which another element gives.
import type { Definition } from '../../compiler/core/definitions';
import { isTopLevel } from '../../compiler/core/identity';
import type { ItemRecord } from '../../compiler/core/record';
import { codesOf } from '../../compiler/for-features';
import type { Model } from '../../project/model';
import type { Declaration } from '../../source/declaration';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import type { Site } from '../../source/places';
import type { StringValue } from '../../syntax/tree';
import { assignedValue, lastName, localNamed, textOf, type Assignments } from '../common/assignments';
import { contentOf, partOf, withoutQuotes, type Use } from './occurrence';
import { codeReferent, ownerOf } from './referent';

/** For a path that ends so, the element that names the code's system, and how many steps up it is. */
const SYSTEM_ELEMENTS: readonly (readonly [end: RegExp, levels: number, name: string])[] = [
  [/\bgroup\.element\.code$/, 2, 'source'],
  [/\bgroup\.element\.target\.code$/, 3, 'target'],
  [/\bgroup\.unmapped\.code$/, 2, 'target'],
  [/\b(?:dependsOn|product)\.value$/, 1, 'system'],
  [/\b(?:include|exclude)\.(?:concept\.code|filter\.value)$/, 2, 'system'],
  [/(?:^|\.)code$/, 1, 'system'],
];
const SUPPLEMENT_CONCEPT = /(?:(?:^|\.)concept)+\.code$/;
const PROPERTY_VALUE = /(?:^|\.)property\.valueCode$/;
const STATUS_PROPERTY = 'http://hl7.org/fhir/concept-properties#status';
const HIERARCHY_PROPERTIES = ['concept', 'code', 'parent', 'child'];

/** Asked for at each concept, of which there may be thousands. */
const supplementRules = new WeakMap<ItemRecord, ExpandedRule | undefined>();

/** The project's code system that this one supplements. */
export function supplementedBy(model: Model, codeSystem: Declaration): Definition | undefined {
  const record = model.recordOf(codeSystem);
  if (!supplementRules.has(record))
    supplementRules.set(
      record,
      record.rules.findLast((one) => isTopLevel(one) && lastName(one) === 'supplements'),
    );
  const rule = supplementRules.get(record);
  const base = rule && localNamed(model, textOf(model, assignedValue(rule)), 'codeSystem');
  return base?.declaration === codeSystem ? undefined : base;
}

/** Each code of the system in a string. With `isList`, commas separate several. */
function usesInString(
  model: Model,
  system: Definition,
  site: Site,
  string: StringValue,
  isList: boolean,
): Use[] {
  const content = contentOf(site, string);
  const codes = codesOf(model, system);
  return [...content.text.matchAll(isList ? /[^,\s](?:[^,]*[^,\s])?/g : /^.+$/g)]
    .filter(([code]) => codes.get(code))
    .map(({ 0: code, index }) => ({
      referent: codeReferent(ownerOf(system), code),
      role: 'use',
      site,
      word: partOf(content, index, index + code.length),
      isInString: true,
    }));
}

/** Undefined where the filter's value is no concept. */
function takesList(property: string | undefined, operator: string | undefined): boolean | undefined {
  if (!HIERARCHY_PROPERTIES.includes(property ?? '') || operator === 'regex' || operator === 'exists')
    return undefined;
  return operator === 'in' || operator === 'not-in';
}

function usesInFilters(model: Model, { rule, site }: ExpandedRule): Use[] {
  if (rule.kind !== 'component' || !rule.system) return [];
  const system = localNamed(model, model.withoutAlias(rule.system.text), 'codeSystem');
  return rule.filters.flatMap(({ property, operator, value }) => {
    const isList = takesList(property.text, operator?.text.toLowerCase());
    return system && value?.kind === 'string' && isList !== undefined
      ? usesInString(model, system, site, value, isList)
      : [];
  });
}

export class CodeReader {
  private own?: { readonly system: Definition; readonly statusProperties: readonly (string | undefined)[] };

  constructor(
    private readonly assignments: Assignments,
    private readonly user: Declaration,
  ) {}

  usesIn(expanded: ExpandedRule): Use[] {
    const { assignments } = this;
    const { model } = assignments;
    const { site, steps, caretSteps } = expanded;
    const value = assignedValue(expanded);
    if (!value) return usesInFilters(model, expanded);
    const name = lastName(expanded);
    const isBareCode = value.kind === 'code' && !value.system;
    if (!(isBareCode && (name === 'code' || name === 'valueCode')) && name !== 'value') return [];
    const path = [...steps, ...caretSteps].map(({ segment }) => segment.name.text).join('.');
    const system = PROPERTY_VALUE.test(path)
      ? this.systemOfProperty(expanded)
      : this.systemNear(expanded, path);
    const isList = path.endsWith('filter.value')
      ? takesList(assignments.near(expanded, 1, 'property'), assignments.near(expanded, 1, 'op'))
      : false;
    if (!system || isList === undefined) return [];
    if (value.kind === 'string') return usesInString(model, system, site, value, isList);
    if (!isBareCode || (name === 'valueCode' && !codesOf(model, system).get(value.code.text))) return [];
    const referent = codeReferent(ownerOf(system), value.code.text);
    const mention = assignments.mentionOf(site, value.code);
    return [{ referent, role: 'use', site, word: withoutQuotes(site, value.code), mention }];
  }

  private systemNear(expanded: ExpandedRule, path: string): Definition | undefined {
    const { assignments } = this;
    const named = (levels: number, name: string): Definition | undefined =>
      localNamed(assignments.model, assignments.near(expanded, levels, name), 'codeSystem');
    const row = SYSTEM_ELEMENTS.find(([end]) => end.test(path));
    const [concepts] = SUPPLEMENT_CONCEPT.exec(path) ?? [];
    return (
      (row && named(row[1], row[2])) ??
      (concepts ? named(concepts.split('concept').length, 'supplements') : undefined)
    );
  }

  /** FHIR says that a property of the type `code` names a concept of the same system. Its own `status` does not. */
  private systemOfProperty(expanded: ExpandedRule): Definition | undefined {
    const { assignments, user } = this;
    const { model, record } = assignments;
    const definition = model.definitionOf(user);
    if (definition?.kind !== 'codeSystem') return undefined;
    this.own ??= {
      system: supplementedBy(model, user) ?? definition,
      statusProperties: record.rules
        .filter((rule) => textOf(model, assignedValue(rule)) === STATUS_PROPERTY)
        .map((rule) => assignments.near(rule, 1, 'code'))
        .concat('status'),
    };
    return this.own.statusProperties.includes(assignments.near(expanded, 1, 'code'))
      ? undefined
      : this.own.system;
  }
}
