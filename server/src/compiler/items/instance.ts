import { formatCardinality } from '../../fhir/facts';
import type { Json } from '../../fhir/resources';
import type { Checker } from '../core/checker';
import { inReadingOrder } from '../../source/declaration';
import { nameOf, type Definition } from '../core/definitions';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import type { LocalDefinition } from '../core/identity';
import { resolve } from '../core/names';
import { lineEndOf } from '../../source/places';
import type { ItemRecord } from '../core/record';
import { inheritLostSlices } from '../structures/structure';
import { listed } from '../../source/suggestions';
import { convertValue } from '../values/convert';
import { setsMetaProfile } from '../values/inline-structure';
import { placeholderRules } from '../values/placeholders';
import { findMissing, type Missing } from '../values/required';
import { targetOf } from '../values/target';
import { applyValueRules } from '../values/value-rules';
import { ValueTree } from '../values/value-tree';
import { addMetadata } from '../keywords/metadata';

/** The resources whose instances are nearly always definitions, as SUSHI lists them. */
const DEFINITIONAL = new Set(
  `CapabilityStatement CodeSystem CompartmentDefinition ConceptMap ExampleScenario GraphDefinition ImplementationGuide
  MessageDefinition NamingSystem OperationDefinition SearchParameter StructureDefinition StructureMap TerminologyCapabilities ValueSet`.split(
    /\s+/,
  ),
);

/** Whether instances of it are files of their own, with an id. */
export function standsAlone(checker: Checker, structure: Definition): boolean {
  const base = checker.model.definitions.baseOf(structure);
  return base?.kind === 'resource' || base?.kind === 'logical';
}

/** Whether SUSHI makes the instance's name its id. */
export function getsId(checker: Checker, { usage }: LocalDefinition, structure: Definition): boolean {
  return (
    standsAlone(checker, structure) &&
    (usage !== 'inline' || checker.model.settings.instanceOptions.setId === 'always')
  );
}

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
    checker.report(
      'abstract-instance',
      checker.home,
      word,
      `${nameOf(base)} is abstract, so it has no instances. Name one of the types that derive from it.`,
    );
    return undefined;
  }
  checkUsage(checker, own, structure);
  return structure;
}

/** What SUSHI sets without a rule. */
function givenValues(checker: Checker, own: LocalDefinition, structure: Definition): Json {
  const { declaration, model } = checker;
  const isDefinition = own.usage === 'definition';
  return {
    ...(getsId(checker, own, structure) && { id: '' }),
    ...(structure.kind === 'profile' && setsMetaProfile(model.settings, own) && { meta: { profile: [''] } }),
    ...(isDefinition && { url: '' }),
    ...(isDefinition && declaration.metadata('Title') && { title: '' }),
    ...(isDefinition && declaration.metadata('Description') && { description: '' }),
  };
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

function checkRequired(checker: Checker, own: LocalDefinition, structure: Definition, tree: ValueTree): void {
  const missing = findMissing(
    tree.root,
    givenValues(checker, own, structure),
    checker.model.settings.instanceOptions.manualSliceOrdering,
  );
  // SUSHI reuses one tree for a profile's instances, so what an earlier one has spelt out is then implied for this one.
  const passes = ({ leniency }: Missing): boolean =>
    leniency === 'always' ||
    (leniency === 'latent' &&
      checker.model.definitions
        .instancesOf(structure)
        .some((other) => inReadingOrder(other.declaration, own.declaration) !== 0));
  reportMissing(
    checker,
    'missing-element',
    own,
    missing.filter((one) => !passes(one)),
  );
  reportMissing(checker, 'incomplete-instance', own, missing.filter(passes));
}

export function checkInstance(
  checker: Checker,
  own: LocalDefinition,
  rules: readonly ExpandedRule[],
): Partial<ItemRecord> {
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
  const tree = applyValueRules(checker, new ValueTree(checker, root, 'instance', { rules }), rules);
  if (!checker.incomplete && checker.lostSlices.size === 0) checkRequired(checker, own, structure, tree);
  root.tree.sealed = true;
  // Only instances of data types and of definitions are ever read by other items.
  const isRead =
    own.kind !== 'instance' ||
    !standsAlone(checker, structure) ||
    root.name === 'ValueSet' ||
    root.name === 'CodeSystem';
  const json = isRead ? tree.root.toJson() : undefined;
  return { root, json: () => json };
}
