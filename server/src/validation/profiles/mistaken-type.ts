// A sound value that the QA rejects. Once a profile slices a choice, the Publisher adds a slice for each type
// that has none, and puts a value into the last slice that it fits. So a code can end in that for strings.
import { withArticle } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Pass } from '../core/pass';
import { isAbsolute } from '../core/publisher';
import type { ElementRule } from '../core/rule';
import { definedBy, say } from '../core/say';

/** The validator asks for no type of the value of an extension that it checks against its own definition. */
function isExempt({ parent }: Node, { element }: ElementRule): boolean {
  return element.root.name === 'Extension' && isAbsolute(parent?.text('url') ?? '');
}

export function checkMistakenType(value: Node, choice: ElementRule, pass: Pass): void {
  const { slices, types } = choice;
  // A required slice leaves the choice no other type.
  if (slices.some(({ min }) => min > 0) || isExempt(value, choice)) return;
  const origin = choice.originOf('slicing');
  // A later profile's slice takes the place of an added one, and one that is ruled out changes the types.
  if (slices.some(({ max, element }) => max === 0 || element.declared.owner !== origin.owner)) return;
  if (!types.some(({ code }) => code === value.type)) return;
  const sliced = slices.flatMap((slice) => slice.types.map(({ code }) => code));
  const added = types.map(({ code }) => code).filter((code) => !sliced.includes(code));
  const taken = [...sliced, ...added].reverse().find((code) => value.isA(code));
  if (taken === undefined || taken === value.type) return;
  const cause = pass.engine.causeOf(choice, 'slicing');
  // A package's snapshot was made before, perhaps without the added slices.
  if (cause?.resource.origin !== 'built') return;
  const by = definedBy(origin);
  const { name } = choice.element;
  pass.add({
    node: value,
    code: 'wrong-type',
    message: say`${value} is ${withArticle(value.type, 'a')}, but the IG Publisher treats it as ${withArticle(taken, 'a')} and rejects it, because ${by} allows both types and has rules for only one type of ${name}. In ${by}, write "${name} only ${value.type}".`,
    topic: 'mistaken type',
    cause,
  });
}
