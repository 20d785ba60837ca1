import type { Element } from '../../fhir/element';
import type { AssignedValue } from '../../fhir/facts';
import { NUMBER_FORMATS, STRING_FORMATS } from '../../fhir/primitives';
import type { Declaration } from '../../source/declaration';
import type { Json, JsonObject } from '../../fhir/resources';
import type { Span } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { label } from '../paths/label';
import type { Site } from '../../source/places';
import type { Repair } from '../../source/reporter';
import type { Deferred } from './draft';

const LONGEST_SHOWN_VALUE = 200;

/** Where a value is going. Without an element, its names are still resolved. */
export interface Target {
  readonly checker: Checker;
  readonly site: Site;
  readonly element?: Element;
  /** The code of the element's one type. */
  readonly type?: string;
  readonly inline?: ContainedResources;
  readonly namesAreText?: boolean;
}

export interface ContainedResources {
  /** The ids, names and URLs of the resources that the item contains. */
  readonly contained: ReadonlySet<string>;
  /** The id of the one that the rules so far have given this id, name or URL. */
  containedId(key: string): string | undefined;
}

/** As a pattern. Whether it is fixed is for the rule to say. */
export interface Converted extends AssignedValue {
  /** What is written for a partial value. The verdict seldom needs it, and it may be costly. */
  readonly exact?: Deferred;
  /** It sets only this member, so another rule for the same path adds to it. */
  readonly part?: 'concept' | 'reference' | 'resourceType';
  /** It is a whole instance, which is this item's if it is the project's. */
  readonly isInstance?: boolean;
  readonly item?: Declaration;
}

/** The JSON that SUSHI writes for a value. */
export function exactJson({ exact, value }: Converted): Json {
  return exact?.() ?? value;
}

export function shownValue(value: Json | undefined): string {
  const json = JSON.stringify(value) ?? '';
  return json.length > LONGEST_SHOWN_VALUE ? `${json.slice(0, LONGEST_SHOWN_VALUE)}…` : json;
}

/** Without the members that have no value. */
export function present(members: JsonObject): JsonObject {
  const json: JsonObject = {};
  for (const key in members) if (members[key] !== undefined) json[key] = members[key];
  return json;
}

export function targetOf(
  checker: Checker,
  site: Site,
  element?: Element,
  inline?: ContainedResources,
  namesAreText = false,
): Target {
  return { checker, site, element, type: element?.onlyType?.code || undefined, inline, namesAreText };
}

export const CODED_TEXT = ['code', 'string', 'uri'];

const EXAMPLES: Readonly<Record<string, string>> = {
  boolean: 'true or false',
  code: 'a code, such as #active',
  Coding: 'a code, such as system#code "Display"',
  CodeableConcept: 'a code, such as system#code "Display"',
  CodeableReference: 'a code or a Reference(…)',
  Reference: 'a Reference(…)',
  canonical: 'a Canonical(…) or a URL in quotes',
  Ratio: "a ratio, such as 1 'mg' : 2 'mL'",
};

export function converted({ type = '' }: Pick<Target, 'type'>, value: Json, partial = false): Converted {
  return { type, value, exactly: false, partial };
}

export function isQuantity({ checker, type }: Target): boolean {
  return type !== undefined && checker.model.definitions.ancestryOf(type).includes('Quantity');
}

function whatItTakes(target: Target, type: string): string {
  if (Object.hasOwn(EXAMPLES, type)) return EXAMPLES[type];
  if (isQuantity(target)) return "a quantity, such as 5 'mg'";
  const format = NUMBER_FORMATS.get(type) ?? STRING_FORMATS.get(type);
  return (
    format?.expected ??
    (/^(Backbone)?Element$/.test(type) ? 'values for its elements' : `an instance of that type`)
  );
}

/** `given` names the value, as in "a number". */
export function reportMismatch(target: Target, span: Span, given: string, repairs?: Repair[]): undefined {
  const { checker, site, element, type } = target;
  if (!element || type === undefined) return undefined;
  const message = `${label(element)} is of type ${type}, so it takes ${whatItTakes(target, type)}, not ${given}.`;
  checker.report('invalid-value', site, span, message, { repairs });
  return undefined;
}
