// A profile's claim that whatever fits it also fits another.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import { formatCardinality } from '../../fhir/facts';
import { listed } from '../../wording/phrases';
import type { Node } from '../core/node';
import { textNode } from '../core/reading';
import type { ElementRule } from '../core/rule';
import type { Scope } from '../core/scope';
import type { Structure } from '../core/structures';

const COMPLIES_WITH = `${CORE_STRUCTURES}structuredefinition-compliesWithProfile`;

/** What the other profile asks of an element, and this one does not. */
function gapIn(own: ElementRule, other: ElementRule, scope: Scope): string | undefined {
  const { name } = other.element;
  if (own.min < other.min || own.max > other.max) return `${name} ${formatCardinality(other)}`;
  if (own.max === 0) return undefined;
  if (other.assigned && !own.assigned) return `a value for ${name}`;
  const codes = other.types.map(({ code }) => code);
  const isAllowed = ({ code }: { code: string }): boolean =>
    [code, ...scope.types.ancestryOf(code)].some((type) => codes.includes(type));
  // Slices may narrow a choice's types.
  if (own.element.isChoice && own.slices.length === 0 && !own.types.every(isAllowed))
    return `${name} only ${listed(codes)}`;
  const required = other.slices.find(({ min }) => min > 0);
  return required && own.slices.length === 0 && !own.element.isChoice
    ? `the slice ${name}[${required.element.sliceName}]`
    : undefined;
}

/** The Publisher compares the elements right below the root, and so does this. */
export function checkCompliance(definition: Node, own: Structure, scope: Scope): void {
  for (const claim of definition.extensions(COMPLIES_WITH)) {
    const stated = textNode(claim, 'value');
    const other = stated && scope.types.find(stated.value);
    if (!stated || !other?.isSound) continue;
    const name = other.resource.summary.name ?? other.url;
    const gaps = other.root.children.flatMap((rule) => {
      const counterpart = own.root.child(rule.name);
      return (counterpart && gapIn(counterpart, rule, scope)) ?? [];
    });
    if (other.type !== own.type)
      scope.report(
        stated,
        'definition-mismatch',
        `A profile of ${own.type} cannot comply with ${name}, which is one of ${other.type}.`,
      );
    else if (gaps.length > 0)
      scope.report(
        stated,
        'definition-mismatch',
        `To comply with ${name}, this profile needs ${listed(gaps, 'and')}.`,
      );
  }
}
