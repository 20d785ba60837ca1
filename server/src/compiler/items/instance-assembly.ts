// Applies an instance's rules to its profile's tree, and looks at what comes of it.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { Reads } from '../../incremental/reads';
import { inReadingOrder, type Declaration } from '../../source/declaration';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { Checker } from '../core/checker';
import type { Definition } from '../core/definitions';
import type { LocalDefinition } from '../core/identity';
import { Blocks, type KeptBlocks } from '../values/blocks';
import { Clashes } from '../values/clashes';
import type { Draft } from '../values/draft';
import { impliedValues, type ImpliedValue } from '../values/implied';
import { inWritingOrder } from '../values/implied-order';
import { InstanceWrites } from '../values/instance-writes';
import { checkGaps, checkRepeatedEntries } from '../values/list-faults';
import { findMissing, type Missing } from '../values/required';
import { applyValueRules } from '../values/value-rules';
import { ValueTree } from '../values/value-tree';
import { finishInstance, startInstance } from './instance-resource';

/** Below this, keeping blocks costs more than it saves. */
const FEWEST_RULES_FOR_REUSE = 300;

export interface Subject {
  readonly own: LocalDefinition;
  readonly structure: Definition;
  readonly rules: readonly ExpandedRule[];
}

export interface Assembly {
  readonly root: Element;
  readonly missing: readonly Missing[];
  /** The resource. Where the check has skipped blocks, this applies all the rules. */
  readonly draft: () => Draft | undefined;
}

interface Applied {
  readonly tree: ValueTree;
  readonly writes: InstanceWrites;
  readonly implied: readonly ImpliedValue[];
  readonly blocks?: Blocks;
  /** What a sliced element says was passed on to its slices, which one rule brings about for all entries. */
  readonly hasSharedEffects: boolean;
}

/** What earlier checks of a long instance found, with all that they rested on. */
interface Earlier extends Pick<Subject, 'own' | 'structure'> {
  readonly reads: Reads;
  readonly kept: KeptBlocks;
}

const earlierChecks = new WeakMap<Declaration, Earlier>();

/** The same element in another instance's tree, as far as that is unfolded. */
function twinIn(root: Element, { parent, name, sliceName }: Element): Element | undefined {
  if (!parent) return root;
  const [child] = twinIn(root, parent)?.unfoldedChildren((one) => one.name === name) ?? [];
  return sliceName === undefined ? child : child?.slice(sliceName);
}

/** SUSHI reuses one tree for a profile's instances, so what an earlier one has unfolded is implied for this one. */
function isSpeltOutEarlier(
  { model, declaration }: Checker,
  structure: Definition,
  element: Element,
): boolean {
  return model.definitions.instancesOf(structure).some((other) => {
    if (inReadingOrder(other.declaration, declaration) >= 0) return false;
    const root = model.buildOf(other.declaration)?.root;
    return root !== undefined && twinIn(root, element)?.isUnfolded === true;
  });
}

function applyRules(checker: Checker, { structure, rules }: Subject, kept?: KeptBlocks): Applied | undefined {
  const root = checker.model.trees.open(structure);
  if (!root) return undefined;
  const writes = new InstanceWrites(structure.url === CORE_STRUCTURES + structure.type);
  const tree = new ValueTree(checker, root, 'instance', { rules, writes });
  const blocks = kept && new Blocks(checker, tree, rules, kept);
  if (blocks) blocks.applyRules();
  else applyValueRules(checker, tree, rules);
  let hasSharedEffects = false;
  const found = impliedValues(tree.root, {
    extensionsOnly: writes.extensionsOnly,
    isSpeltOutElsewhere: (element) => isSpeltOutEarlier(checker, structure, element),
    onPassedOn: () => (hasSharedEffects = true),
  });
  const implied = inWritingOrder(found, checker.model.settings.instanceOptions.manualSliceOrdering);
  return { tree, writes, implied, blocks, hasSharedEffects };
}

function applyWithReuse(checker: Checker, subject: Subject): Applied | undefined {
  const { declaration, problems, mentions, laterChecks, trail } = checker;
  const { own, structure } = subject;
  let earlier = earlierChecks.get(declaration);
  if (earlier?.own !== own || earlier.structure !== structure || !earlier.reads.renew()) {
    earlier = { own, structure, reads: new Reads(), kept: new WeakMap() };
    earlierChecks.set(declaration, earlier);
  }
  const { reads, kept } = earlier;
  const lengths = [problems.length, mentions.length, laterChecks.length];
  const applied = reads.record(() => applyRules(checker, subject, kept));
  if (!applied?.blocks?.hasReused || (applied.blocks.wasReuseSound && !applied.hasSharedEffects))
    return applied;
  [problems.length, mentions.length, laterChecks.length] = lengths;
  trail.steps = [];
  checker.knownExtensions.clear();
  earlierChecks.delete(declaration);
  return applyWithReuse(checker, subject);
}

function write(checker: Checker, { own, structure }: Subject, { tree, writes, implied }: Applied): Draft {
  const root = tree.root.element;
  const { manualSliceOrdering } = checker.model.settings.instanceOptions;
  const clashes = new Clashes(checker);
  const start = (): Draft => startInstance(checker, own, structure, root);
  const draft = writes.assemble(start, implied, manualSliceOrdering, clashes);
  finishInstance(checker, own, structure, root, draft);
  clashes.finish(draft, implied);
  return draft;
}

function writeAfresh({ model, declaration, indexes }: Checker, subject: Subject): Draft | undefined {
  const checker = new Checker(model, declaration);
  for (const [step, index] of indexes) checker.indexes.set(step, index);
  const applied = applyRules(checker, subject);
  return applied && write(checker, subject, applied);
}

/** Undefined where the structure has no tree. */
export function assembleInstance(checker: Checker, subject: Subject): Assembly | undefined {
  const isLong = subject.rules.length >= FEWEST_RULES_FOR_REUSE;
  const applied = isLong ? applyWithReuse(checker, subject) : applyRules(checker, subject);
  if (!applied) return undefined;
  const { tree, implied, blocks, hasSharedEffects } = applied;
  const root = tree.root.element;
  const draft = write(checker, subject, applied);
  const isComplete = !checker.incomplete && checker.lostSlices.size === 0;
  const missing = isComplete ? findMissing(draft, root) : [];
  if (isComplete) checkRepeatedEntries(checker, draft, implied);
  // A gap is often why something is missing.
  if (isComplete && missing.length === 0) {
    checkGaps(checker, draft, tree.laterEntries);
    if (!hasSharedEffects && !checker.isFull) blocks?.keepFaultless(implied);
  }
  root.tree.sealed = true;
  return {
    root,
    missing,
    draft: blocks?.hasReused ? writeAfresh.bind(undefined, checker, subject) : draftOf(draft),
  };
}

/** A closure of its own, so that the record keeps nothing else of the check alive. */
function draftOf(draft: Draft): () => Draft {
  return () => draft;
}
