import { formatCardinality } from '../../fhir/facts';
import type { Checker } from '../core/checker';
import { inReadingOrder } from '../../source/declaration';
import { nameOf, type Definition } from '../core/definitions';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { adviceOnProfile } from '../core/undeclared-packages';
import type { LocalDefinition } from '../core/identity';
import { resolve } from '../core/names';
import { lineEndOf } from '../../source/places';
import type { Build } from '../core/record';
import { inheritLostSlices } from '../structures/structure';
import { listed } from '../../source/suggestions';
import { convertValue } from '../values/convert';
import { builtResource } from '../values/resource';
import { placeholderRules } from '../values/placeholders';
import type { Missing } from '../values/required';
import { targetOf } from '../values/target';
import { addMetadata } from '../keywords/metadata';
import { assembleInstance } from './instance-assembly';
import { instanceFileName, standsAlone } from './instance-resource';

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
  const isDataType = !standsAlone(checker, structure) && model.definitions.baseOf(structure) !== undefined;
  if (isDataType && own.usage !== 'inline') {
    const repairs = usage ? [] : [addMetadata(checker, 'Usage: #inline')];
    const message = `${nameOf(structure)} is not a resource, so ${own.name} can only be used inside another instance. Give it "Usage: #inline".`;
    checker.report('doubtful-usage', home, usage ?? nameSpan, message, { repairs });
  } else if (!usage && DEFINITIONAL.has(own.instanceOf ?? '')) {
    const repairs = ['definition', 'example'].map((code) => addMetadata(checker, `Usage: #${code}`));
    checker.report(
      'doubtful-usage',
      home,
      nameSpan,
      `This ${own.instanceOf} has no Usage, so it is published as an example. Add "Usage: #definition" or "Usage: #example".`,
      { repairs },
    );
  }
}

function resolveStructure(checker: Checker, own: LocalDefinition): Definition | undefined {
  const word = checker.declaration.metadata('InstanceOf')?.name;
  const structure = word && resolve(checker, checker.home, word, 'instanceOf').definition;
  if (!word || !structure) return undefined;
  const base = checker.model.definitions.baseOf(structure);
  if (base?.abstract && checker.model.definitions.lineage(structure).end === 'root') {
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
  const blamed = missing.map(({ element }) => adviceOnProfile(model, element)).find(({ advice }) => advice);
  checker.report(
    'missing-element',
    home,
    checker.nameSpan,
    `${declaration.name} lacks ${listed(names, 'and')}, which ${own.instanceOf} requires.${blamed?.advice ?? ''}`,
    { repairs: [...(blamed?.repairs ?? []), ...repairs] },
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
  // What SUSHI lets pass is left to validation.
  reportMissing(
    checker,
    own,
    missing.filter((one) => !passes(one)),
  );
}

export function checkInstance(
  checker: Checker,
  own: LocalDefinition,
  rules: readonly ExpandedRule[],
): Partial<Build> {
  const structure = resolveStructure(checker, own);
  if (structure) inheritLostSlices(checker, structure);
  const assembly = structure && assembleInstance(checker, { own, structure, rules });
  if (!structure || !assembly) {
    checker.forEachRule(
      rules,
      ({ rule, site }) =>
        rule.kind === 'assignment' && rule.value && convertValue(targetOf(checker, site), rule.value),
    );
    return {};
  }
  const { root, missing, draft } = assembly;
  checkRequired(checker, own, structure, missing);
  const { model, declaration } = checker;
  return {
    root,
    json: () => model.resourceOf(declaration)?.json,
    toResource() {
      const built = draft();
      return built && builtResource(built, instanceFileName(checker, own, structure, built));
    },
  };
}
