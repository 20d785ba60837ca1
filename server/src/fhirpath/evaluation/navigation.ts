// Steps to children, and tests of types.
import type { DataNode } from '../data-node';
import { Undecided } from './limits';
import { known, type Compiled, type Scope } from './scope';
import {
  fromTruth,
  isNode,
  NOTHING,
  single,
  SystemValue,
  textOf,
  typeOf,
  type Item,
  type Items,
} from './values';

const SYSTEM_TYPES = new Set([
  'Boolean',
  'Integer',
  'Decimal',
  'String',
  'Date',
  'DateTime',
  'Time',
  'Quantity',
]);

export function gather(items: Items, pick: (item: Item, index: number) => Items): Items {
  if (items.length <= 1) return items.length === 0 ? NOTHING : pick(items[0], 0);
  const found: Item[] = [];
  for (let index = 0; index < items.length; index++)
    for (const one of pick(items[index], index)) found.push(one);
  return found;
}

function partOf({ type, text, qualifier }: SystemValue, name: string): Items {
  if (type === 'TypeInfo') return name === 'name' ? [text] : name === 'namespace' ? [qualifier] : NOTHING;
  if (type !== 'Quantity') return name === 'value' ? [text] : NOTHING;
  if (name === 'value') return [new SystemValue('decimal', text)];
  return name === 'code' || name === 'unit' ? [qualifier.replaceAll("'", '')] : NOTHING;
}

export function childrenNamed(item: Item, name: string, scope: Scope): Items {
  if (typeof item !== 'object') return name === 'value' ? [String(item)] : NOTHING;
  if (item instanceof SystemValue) return partOf(item, name);
  if (item.isPrimitive && name === 'value') {
    // To HL7's validator the value of any primitive is a string.
    const text = textOf(known([item], scope)[0]);
    return text === undefined ? NOTHING : [text];
  }
  if (scope.evaluation.unknowns?.hasChild(item, name)) throw new Undecided(`${name} is still to be added`);
  return item.all(name);
}

/** At the start of a path, a name with a capital may be the input's type. */
export function member(name: string, mayBeType: boolean): Compiled {
  return (input, scope) => {
    if (input.length === 1 && !mayBeType) return childrenNamed(input[0], name, scope);
    return gather(input, (item) =>
      mayBeType && isNode(item) && isOfType(item, name) ? [item] : childrenNamed(item, name, scope),
    );
  };
}

export function children(input: Items): Items {
  return gather(input, (item) => (isNode(item) ? item.children() : NOTHING));
}

export function descendants(input: Items): Items {
  const found = [...children(input)] as DataNode[];
  for (const node of found) for (const child of node.children()) found.push(child);
  return found;
}

/** The type of a logical model is a URL, of which an expression has only the end. */
function isOfType(node: DataNode, name: string): boolean {
  // R4's definitions give a resource's id the type string, though the specification's text says id.
  if (name === 'id' && node.name === 'id' && node.parent === node.resource) return true;
  return node.isA(name) || node.type.endsWith(`/${name}`);
}

function systemTypeOf(item: Item): string {
  return typeOf(item).replace(/^./, (letter) => letter.toUpperCase());
}

export function typeInfo(item: Item): SystemValue {
  return isNode(item)
    ? new SystemValue('TypeInfo', item.type, 'FHIR')
    : new SystemValue('TypeInfo', systemTypeOf(item), 'System');
}

/** `form` is `is`, `ofType`, `as()` for the function, or `as` for the operator. */
export function typeTest(form: string, written: string): Compiled {
  const name = written.replace(/^(FHIR|System)\./, '');
  const fits = (item: Item, { evaluation: { services } }: Scope): boolean => {
    if (!isNode(item)) return !written.startsWith('FHIR.') && systemTypeOf(item) === name;
    if (written.startsWith('System.')) return false;
    if (form === 'is') return isOfType(item, name);
    if (form === 'as' && !services.isStrictAboutCasts && item.type.toLowerCase() === name.toLowerCase())
      return true;
    // A cast does not take a code for a string, though `is` does. The operator does not take an Age for a Quantity.
    return item.isPrimitive || form === 'as' ? item.type === name : isOfType(item, name);
  };
  return (input, scope) => {
    if (input.length === 0) return NOTHING;
    const { model, isStrictAboutCasts } = scope.evaluation.services;
    const fitting = input.filter((item) => fits(item, scope));
    const isType = fitting.length > 0 || SYSTEM_TYPES.has(name) || written.startsWith('System.');
    if (!isType && model.ancestryOf(name).length === 0) throw new Undecided(`the type ${written} is unknown`);
    if (form === 'is') return fromTruth(input.length === 1 && fitting.length === 1);
    if (form !== 'ofType' && isStrictAboutCasts) single(input);
    return fitting;
  };
}
