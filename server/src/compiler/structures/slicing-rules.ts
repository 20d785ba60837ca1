import type { Element } from '../../fhir/element';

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
  const lines = [`discriminator.type = #${type}`, `discriminator.path = "${path}"`, 'rules = #open'];
  return lines.map((line) => `* ${listPath} ^slicing.${line}`);
}
