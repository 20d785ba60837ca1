import type { Element } from '../../fhir/element';
import type { AssignedValue } from '../../fhir/facts';
import { NUMBER_FORMATS, STRING_FORMATS } from '../../fhir/primitives';
import type { Json } from '../../fhir/resources';
import type { Span } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { label } from '../paths/label';
import type { Site } from '../../source/places';
import type { Repair } from '../../source/reporter';

/** Where a value is going. Without an element, its names are still resolved. */
export interface Target {
  readonly checker: Checker;
  readonly site: Site;
  readonly element?: Element;
  /** The code of the element's one type. */
  readonly type?: string;
  /** The ids, names and URLs of the resources that the item contains. */
  readonly contained?: ReadonlySet<string>;
  readonly namesAreText?: boolean;
}

/** As a pattern. Whether it is fixed is for the rule to say. */
export type Converted = AssignedValue;

export function targetOf(
  checker: Checker,
  site: Site,
  element?: Element,
  contained?: ReadonlySet<string>,
  namesAreText = false,
): Target {
  return { checker, site, element, type: element?.onlyType?.code || undefined, contained, namesAreText };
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

export function asCode(text: string): string {
  return /\s/.test(text) ? `#"${text}"` : `#${text}`;
}
