// Whether an extension belongs where a profile or an instance puts it.
import type { Element } from '../../fhir/element';
import { mayStandOn } from '../../fhir/extension-contexts';
import type { ResolvedContext } from '../core/record';
import type { Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { isLocal, nameOf, type Definition } from '../core/definitions';
import type { Step } from '../../source/expansion/expanded-rule';
import type { Queries } from '../core/queries';
import { label } from './label';
import type { Site } from '../../source/places';
import { listed, replacement } from '../../source/suggestions';

interface ExtensionUse {
  /** The `extension` or `modifierExtension` element, and the step that names it. */
  readonly list: Element;
  readonly step?: Step;
  readonly site: Site;
  readonly word: Word;
  readonly definition: Definition;
  /** For a profile's rule. In an instance, validation checks the context. */
  readonly checksContext?: boolean;
}

/** Empty where they are not known. */
export function contextsOf(model: Queries, extension: Definition): readonly ResolvedContext[] {
  return (isLocal(extension) ? model.contextsOf(extension.declaration)?.contexts : extension.contexts) ?? [];
}

function isModifier({ trees }: Queries, extension: Definition): boolean | undefined {
  if (!isLocal(extension) && extension.isModifier) return true;
  const root = trees.sharedRoot(extension);
  return !root || root.facts.uncertain ? undefined : root.facts.isModifier === true;
}

export function checkExtensionUse(checker: Checker, use: ExtensionUse): void {
  checker.later((finishing) => checkUse(finishing, use));
}

function checkUse(
  checker: Checker,
  { list, step, site, word, definition, checksContext }: ExtensionUse,
): void {
  const { model } = checker;
  const modifies = isModifier(model, definition);
  const name = nameOf(definition);
  if (modifies !== undefined && modifies !== (list.name === 'modifierExtension')) {
    const right = modifies ? 'modifierExtension' : 'extension';
    const canMove = step?.site === site && list.parent?.child(right) !== undefined;
    const message = `${name} is ${modifies ? 'a' : 'not a'} modifier extension, so it belongs under ${right}.`;
    checker.report('misplaced-extension', site, word, message, {
      repairs: canMove ? [replacement(step.segment.name, right)] : [],
    });
    return;
  }
  if (!checksContext || !list.parent) return;
  const contexts = contextsOf(model, definition);
  if (contexts.some(({ isFaulty }) => isFaulty) || mayStandOn(contexts, list.parent)) return;
  const places = listed([...new Set(contexts.map(({ expression }) => expression))]);
  checker.report(
    'extension-out-of-context',
    site,
    word,
    `The context of ${name} allows it on ${places}, not on ${label(list.parent)}.`,
  );
}
