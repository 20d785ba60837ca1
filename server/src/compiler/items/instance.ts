import { formatCardinality } from '../../fhir/facts';
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import type { Checker } from '../core/checker';
import { inReadingOrder } from '../../source/declaration';
import { nameOf, type Definition } from '../core/definitions';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import type { LocalDefinition } from '../core/identity';
import { resolve } from '../core/names';
import { lineEndOf } from '../../source/places';
import type { Build } from '../core/record';
import { inheritLostSlices } from '../structures/structure';
import { listed } from '../../source/suggestions';
import { convertValue } from '../values/convert';
import { Clashes } from '../values/clashes';
import type { Draft } from '../values/draft';
import { impliedValues } from '../values/implied';
import { inWritingOrder } from '../values/implied-order';
import { InstanceWrites } from '../values/instance-writes';
import { checkGaps, checkRepeatedEntries } from '../values/list-faults';
import { builtResource } from '../values/resource';
import { placeholderRules } from '../values/placeholders';
import { findMissing, type Missing } from '../values/required';
import { targetOf } from '../values/target';
import { applyValueRules } from '../values/value-rules';
import { ValueTree } from '../values/value-tree';
import { addMetadata } from '../keywords/metadata';
import { instanceFileName, finishInstance, standsAlone, startInstance } from './instance-resource';

/** The resources whose instances are nearly always definitions, as SUSHI lists them. */
const DEFINITIONAL = new Set(
  `CapabilityStatement CodeSystem CompartmentDefinition ConceptMap ExampleScenario GraphDefinition ImplementationGuide
  MessageDefinition NamingSystem OperationDefinition SearchParameter StructureDefinition StructureMap TerminologyCapabilities ValueSet`.split(
    /\s+/,
  ),
);

function checkUsage(checker: Checker, own: LocalDefinition, structure: Definition): void {
  const { home, declaration, nameSpan, model } = checker;
  const usage = declaration.metadata('Usage');
  const isDataType = !standsAlone(checker, structure) && model.definitions.lineage(structure).end === 'root';
  if (isDataType && own.usage !== 'inline') {
    const repairs = usage ? [] : [addMetadata(checker, 'Usage: #inline')];
    const message = `${nameOf(structure)} is not a resource, so ${own.name} can only stand inside another instance. Give it "Usage: #inline".`;
    checker.report('doubtful-usage', home, usage ?? nameSpan, message, { repairs });
  } else if (!usage && DEFINITIONAL.has(own.instanceOf ?? '')) {
    const repairs = ['definition', 'example'].map((code) => addMetadata(checker, `Usage: #${code}`));
    checker.report(
      'doubtful-usage',
      home,
      nameSpan,
      `With no Usage, this ${own.instanceOf} is an example. Say whether it is that or a #definition.`,
      { repairs },
    );
  }
}

function resolveStructure(checker: Checker, own: LocalDefinition): Definition | undefined {
  const word = checker.declaration.metadata('InstanceOf')?.name;
  const structure = word && resolve(checker, checker.home, word, 'instanceOf').definition;
  if (!word || !structure) return undefined;
  const base = checker.model.definitions.baseOf(structure);
  if (base?.abstract) {
    // SUSHI looks only at types that derive from another, which R4's Resource and Element do not.
    const passes = base.baseDefinition === undefined;
    const message = `${nameOf(base)} is abstract, so it has no instances. Name one of the types that derive from it.`;
    checker.report(passes ? 'doubtful-type' : 'abstract-instance', checker.home, word, message);
    if (!passes) return undefined;
  }
  checkUsage(checker, own, structure);
  return structure;
}

function reportMissing(
  checker: Checker,
  code: 'missing-element' | 'incomplete-instance',
  own: LocalDefinition,
  missing: readonly Missing[],
): void {
  if (missing.length === 0) return;
  const { home, model, declaration } = checker;
  const run = declaration.item.runs.at(-1) ?? home.run;
  const names = missing.map(({ element, path, min, count }) => {
    const shown =
      element.isChoice && !element.onlyType
        ? path.replace(/[^.]*$/, element.name)
        : count > 0
          ? path.replace(/\[\d+\]$/, '')
          : path;
    return `${shown} (${formatCardinality({ min, max: element.facts.max })}${count > 0 ? `, has ${count}` : ''})`;
  });
  const lastEnd = Math.max(run.rules.at(-1)?.end ?? 0, run.metadata.at(-1)?.end ?? 0);
  const lineBreak = run.text.slice(lastEnd).search(/\r?\n|$/);
  const lines = missing.flatMap(({ element, path }) => placeholderRules(model, element, path));
  const edit = {
    run,
    start: lastEnd + lineBreak,
    end: lastEnd + lineBreak,
    text: lines.map((line) => lineEndOf(run) + line).join(''),
  };
  const repairs = lines.length > 0 ? [{ title: 'Add the missing required elements', edits: [edit] }] : [];
  checker.report(
    code,
    home,
    checker.nameSpan,
    `${declaration.name} lacks ${listed(names, 'and')}, which ${own.instanceOf} requires.`,
    { repairs },
  );
}

function checkRequired(
  checker: Checker,
  own: LocalDefinition,
  structure: Definition,
  missing: readonly Missing[],
): void {
  // A later instance is exported first where an earlier one holds it, and then may spell the element out in time.
  const passes = ({ leniency }: Missing): boolean =>
    leniency === 'always' ||
    (leniency === 'latent' &&
      checker.model.definitions
        .instancesOf(structure)
        .some((other) => inReadingOrder(other.declaration, own.declaration) > 0));
  reportMissing(
    checker,
    'missing-element',
    own,
    missing.filter((one) => !passes(one)),
  );
  reportMissing(checker, 'incomplete-instance', own, missing.filter(passes));
}

/** The same element in another instance's tree, as far as that is spelt out. */
function twinIn(root: Element, { parent, name, sliceName }: Element): Element | undefined {
  if (!parent) return root;
  const [child] = twinIn(root, parent)?.unfoldedChildren((one) => one.name === name) ?? [];
  return sliceName === undefined ? child : child?.slice(sliceName);
}

/** SUSHI reuses one tree for a profile's instances, so what an earlier one has spelt out is implied for this one. */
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

function assemble(
  checker: Checker,
  own: LocalDefinition,
  structure: Definition,
  root: Element,
  rules: readonly ExpandedRule[],
): Draft {
  const { manualSliceOrdering } = checker.model.settings.instanceOptions;
  const writes = new InstanceWrites(structure.url === CORE_STRUCTURES + structure.type);
  const tree = applyValueRules(checker, new ValueTree(checker, root, 'instance', { rules, writes }), rules);
  const found = impliedValues(tree.root, {
    extensionsOnly: writes.extensionsOnly,
    isSpeltOutElsewhere: (element) => isSpeltOutEarlier(checker, structure, element),
  });
  const implied = inWritingOrder(found, manualSliceOrdering);
  const clashes = new Clashes(checker);
  const draft = writes.assemble(
    () => startInstance(checker, own, structure, root),
    implied,
    manualSliceOrdering,
    clashes,
  );
  finishInstance(checker, own, structure, root, draft);
  clashes.finish(draft, implied);
  if (checker.incomplete || checker.lostSlices.size > 0) return draft;
  const missing = findMissing(draft, root);
  checkRequired(checker, own, structure, missing);
  // A gap is often why something is missing.
  if (missing.length === 0) checkGaps(checker, draft, tree.laterEntries);
  checkRepeatedEntries(checker, draft, implied);
  return draft;
}

export function checkInstance(
  checker: Checker,
  own: LocalDefinition,
  rules: readonly ExpandedRule[],
): Partial<Build> {
  const structure = resolveStructure(checker, own);
  const root = structure && checker.model.trees.open(structure);
  if (!structure || !root) {
    checker.forEachRule(
      rules,
      ({ rule, site }) =>
        rule.kind === 'assignment' && rule.value && convertValue(targetOf(checker, site), rule.value),
    );
    return {};
  }
  inheritLostSlices(checker, structure);
  const draft = assemble(checker, own, structure, root, rules);
  root.tree.sealed = true;
  const { model, declaration } = checker;
  const fileName = instanceFileName(checker, own, structure, draft);
  return {
    root,
    json: () => model.resourceOf(declaration)?.json,
    toResource: () => builtResource(draft, fileName),
  };
}
