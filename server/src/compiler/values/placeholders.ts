// Rules that give a missing element some valid value, for the author to replace.
import type { Element } from '../../fhir/element';
import { NUMBER_FORMATS, STRING_FORMATS } from '../../fhir/primitives';
import type { Queries } from '../core/queries';
import { boundValueSet, sampleCode } from '../codes/content';
import { printAssignment } from '../../syntax/print';
import { printCode, printString } from '../../syntax/print-values';

const DEEPEST = 5;
const TEXTS = ['TODO', '2000-01-01', '00:00:00', '2000-01-01T00:00:00Z', 'urn:oid:1.2.3'];
const TEXT_CHILDREN = ['text', 'display', 'value', 'family', 'start'];

function literalFor(model: Queries, element: Element, type: string): string | undefined {
  if (type === 'boolean') return 'false';
  if (NUMBER_FORMATS.has(type)) return '1';
  if (type === 'xhtml') return printString('<div xmlns="http://www.w3.org/1999/xhtml">TODO</div>');
  if (type === 'uuid') return printString('urn:uuid:00000000-0000-0000-0000-000000000000');
  const format = STRING_FORMATS.get(type);
  if (format) return printString(TEXTS.find(format.accepts) ?? 'TODO');
  if (type !== 'code' && (element.facts.binding?.strength !== 'required' || !type.startsWith('Cod')))
    return undefined;
  const first = sampleCode(model, boundValueSet(model, element));
  if (type === 'code') return printCode(first?.code ?? 'TODO');
  return first && type !== 'CodeableReference'
    ? printCode({ system: first.system, code: first.code })
    : undefined;
}

export function placeholderRules(model: Queries, element: Element, path: string, depth = 0): string[] {
  const type = element.facts.types[0]?.code ?? '';
  if (element.facts.assigned || depth > DEEPEST) return [];
  const literal = literalFor(model, element, type);
  if (literal !== undefined) return [printAssignment(path, literal)];
  if (type === 'Resource') return [printAssignment(`${path}.resourceType`, printString('Basic'))];
  const holder = element.facts.types.length > 1 ? model.trees.openType(type) : element;
  const children = holder?.children().filter(({ facts }) => facts.max > 0 && !facts.assigned) ?? [];
  const required = children.filter(({ facts }) => facts.min > 0);
  const optional =
    children.find(({ name }) => TEXT_CHILDREN.includes(name)) ??
    children.find(({ name, isExtensionList }) => name !== 'id' && !isExtensionList);
  return (required.length > 0 ? required : optional ? [optional] : []).flatMap((child) => {
    const name =
      child.isChoice && child.facts.types.length > 0 ? child.typedName(child.facts.types[0]) : child.name;
    const slices = child.isChoice ? [] : child.slices().filter(({ facts }) => facts.min > 0);
    if (slices.length === 0) return placeholderRules(model, child, `${path}.${name}`, depth + 1);
    return slices.flatMap((slice) =>
      placeholderRules(model, slice, `${path}.${name}[${slice.sliceName}]`, depth + 1),
    );
  });
}
