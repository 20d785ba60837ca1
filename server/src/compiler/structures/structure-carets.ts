// What a caret rule may not set on a StructureDefinition, or sets in vain.
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import type { Checker } from '../core/checker';
import type { ItemCarets } from '../values/item-carets';
import type { Assignment } from '../values/value-node';
import { STRUCTURE_PROPERTIES } from './property-order';

/** SUSHI writes only the properties that R4 has. */
export function warnIfLeftOut(
  checker: Checker,
  { stops: [first] }: Assignment,
  written: readonly string[],
): void {
  if (written.includes(first.element.name)) return;
  const { site, segment } = first.step;
  const message = `This is valid FSH, but SUSHI leaves ${segment.name.text} out of the definition that it writes.`;
  checker.report('sushi-limitation', site, segment.name, message);
}

function keepsType(checker: Checker, { node, assigned, source }: Assignment): boolean {
  const { definition, model } = checker;
  if (node.depth !== 1 || node.element.name !== 'type' || !definition || definition.type !== undefined)
    return true;
  const type = model.definitions.typeOf(definition);
  if (type === undefined || assigned.value === type) return true;
  const message = `The type of a profile or an extension must be that of its parent, which is ${type}.`;
  checker.report('conflicting-value', source.site, source.value ?? source.span, message);
  return false;
}

export function applyStructureCaret(checker: Checker, carets: ItemCarets, expanded: ExpandedRule): void {
  const { rule, site, caretSteps } = expanded;
  const property = caretSteps[0]?.segment.name.text;
  if (rule.kind === 'caret' && (property === 'snapshot' || property === 'differential')) {
    const message = `The ${property} is built from the rules. To set a property of an element, write "* element ^property".`;
    return checker.report('misplaced-rule', site, rule.caretPath, message);
  }
  carets.apply(expanded, (assignment) => {
    if (assignment.stops.length > 0) warnIfLeftOut(checker, assignment, STRUCTURE_PROPERTIES);
    return keepsType(checker, assignment);
  });
}
