// Where to mark a failed invariant, and the words that name the elements to change.
import type { Culprit } from '../../fhirpath/evaluation/culprits';
import type { Node } from '../core/node';
import { say, shown, type Text } from '../core/say';

const MOST_NAMED = 4;

function phraseOf(culprit: Culprit): Text {
  const node = culprit.node as Node;
  switch (culprit.kind) {
    case 'absent': {
      const path = [...node.path, culprit.name];
      return (words) => `${words.path(path)} is absent`;
    }
    case 'absent-extension':
      return say`${node} has no extension ${culprit.name}`;
    case 'present':
      return say`${node} is present`;
    case 'entry':
      return say`${node} does not meet it`;
    case 'value':
      if (node.value === undefined) return say`${node} has no value`;
      return node.isPrimitive
        ? say`${node} is ${shown(node.value, node.type)}`
        : say`${node} does not meet it`;
  }
}

/** The mark moves from the invariant's context to a value inside it where all the culprits are there. */
export function blame(context: Node, culprits: readonly Culprit[]): { marked: Node; detail: Text | string } {
  const nameOf = (culprit: Culprit): string => ('name' in culprit ? culprit.name : '');
  const isSame = (a: Culprit, b: Culprit): boolean => a.node === b.node && nameOf(a) === nameOf(b);
  const distinct = culprits.filter((one, at) => culprits.findIndex((other) => isSame(one, other)) === at);
  // A path in another resource would be read as a path in this one.
  const isNameable = distinct.every(({ node }) => (node as Node).root === context.root);
  const isJustContext =
    distinct.length === 1 && distinct[0].node === context && !nameOf(distinct[0]) && !context.isPrimitive;
  if (distinct.length === 0 || distinct.length > MOST_NAMED || !isNameable || isJustContext)
    return { marked: context, detail: '' };
  const first = distinct[0].node as Node;
  const isOnePlace = distinct.every(({ node }) => node === first) && first.chain().includes(context);
  const phrases = distinct.map(phraseOf);
  return {
    marked: isOnePlace ? first : context,
    detail: (words) => ` Here ${phrases.map((phrase) => phrase(words)).join(', and ')}.`,
  };
}
