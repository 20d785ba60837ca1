import type { Element } from '../../fhir/element';
import { printRule } from '../../syntax/print';
import { printCode, printString } from '../../syntax/print-values';

const TELLING_CHILDREN = ['code', 'system', 'type', 'use', 'url'];

/** Rules that slice the list in the way that is usual for its type. */
export function slicingRules(list: Element, listPath: string): string[] {
  const isTyped = list.isChoice || list.onlyType?.code === 'Reference';
  const child = /^Cod/.test(list.onlyType?.code ?? '')
    ? undefined
    : TELLING_CHILDREN.find((name) => list.child(name));
  const [type, path] = list.isChoice
    ? ['type', '$this']
    : isTyped
      ? ['profile', 'resolve()']
      : ['value', child ?? '$this'];
  const values = {
    'discriminator.type': printCode(type),
    'discriminator.path': printString(path),
    rules: printCode('open'),
  };
  return Object.entries(values).map(([name, value]) =>
    printRule({ kind: 'caret', path: listPath, caretPath: `slicing.${name}`, value }),
  );
}
