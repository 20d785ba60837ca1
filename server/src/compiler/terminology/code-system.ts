import type { Element } from '../../fhir/element';
import type { Checker } from '../core/checker';
import type { Expansion } from '../../source/expansion/expand';
import { isItemCaret, type CodeStep, type ExpandedRule } from '../../source/expansion/expanded-rule';
import { ItemCarets } from '../values/item-carets';
import { writtenAt } from '../../source/places';
import type { Build } from '../core/record';
import { didYouMean, nearest, quote, replacements } from '../../source/suggestions';
import { ConceptCarets } from './concept-carets';
import { codeSystemResource, watchEntries } from './terminology-resource';
import { isConcept, ownCode, type Concept, type ConceptTable } from '../core/concept-table';
import { printCode } from '../../syntax/print-values';

const notable = new WeakMap<Expansion, readonly ExpandedRule[]>();

/** A concept that only its indentation places needs no check but that for duplicates, so a long system stays quick. */
export function notableRules(expansion: Expansion): readonly ExpandedRule[] {
  const isPlain = (one: ExpandedRule): boolean =>
    isConcept(one) && one.rule.codes.length === 1 && !one.rule.codes[0].system && !one.site.insert;
  const rules = notable.get(expansion) ?? expansion.rules.filter((one) => !isPlain(one));
  notable.set(expansion, rules);
  return rules;
}

function pathOf(codes: readonly CodeStep[]): string {
  return codes.map(({ code }) => printCode(code.code.text)).join(' ');
}

/** Whether each code is a concept, and a child of the one before it. */
function checkConceptPath(
  checker: Checker,
  table: ConceptTable,
  codes: readonly CodeStep[],
  child?: Concept,
): boolean {
  for (const [index, { code: value, site }] of codes.entries()) {
    const { code } = value;
    const isOwn =
      checker.rule?.rule !== undefined &&
      'codes' in checker.rule.rule &&
      checker.rule.rule.codes.includes(value);
    if (isOwn)
      checker.mentions.push({ kind: 'code', site, word: code, system: checker.definition, hasSystem: false });
    const [concept] = table.declaring(code.text);
    if (
      concept &&
      pathOf(concept.codes) === pathOf(codes.slice(0, index + 1)) &&
      (!child || table.comesBefore(code.text, child))
    )
      continue;
    if (!isOwn || (!concept && table.incomplete)) return false;
    const near = concept
      ? []
      : nearest(
          code.text,
          [...table.concepts()].map((one) => ownCode(one).code.code.text),
        );
    const fault = !concept
      ? `${checker.declaration.name} has no code ${quote(code.text)}.${didYouMean(near)}`
      : child && !table.comesBefore(code.text, child)
        ? `#${code.text} must be declared above its children.`
        : `The path to #${code.text} is ${pathOf(concept.codes)}.`;
    checker.report(concept ? 'invalid-concept' : 'unknown-code', site, code, fault, {
      repairs: replacements(code, code.text, near),
    });
    return false;
  }
  return true;
}

function checkConcept(checker: Checker, table: ConceptTable, concept: Concept): void {
  const { rule, site, codes, steps } = concept;
  const system = rule.codes.find((code) => code.system)?.system;
  if (system) {
    const repairs = [{ title: 'Remove the system', edits: [{ ...system, text: '' }] }];
    checker.report(
      'invalid-concept',
      site,
      system,
      'A code system declares its own codes, so write no system before the #.',
      { repairs },
    );
  }
  if (steps.length > 0)
    checker.report('invalid-concept', site, rule, "A concept cannot be inserted at an element's path.");
  checkConceptPath(checker, table, codes.slice(0, -1), concept);
}

function checkRepeats(checker: Checker, table: ConceptTable): void {
  const repeats = [...table.repeated].sort().map((code) => table.declaring(code));
  for (const [first, ...others] of repeats) {
    // A bare repeat only gives the rules below it their context.
    const faulty = others.filter(
      ({ rule, codes }) => rule.display || rule.definition || pathOf(codes) !== pathOf(first.codes),
    );
    const { code, site } = ownCode(first);
    const related = { place: writtenAt(site, code), message: 'The first one' };
    checker.forEachRule(faulty, (concept) => {
      const own = ownCode(concept as Concept);
      checker.report(
        'duplicate-concept',
        own.site,
        own.code,
        `${checker.declaration.name} already has the code ${quote(code.code.text)}.`,
        { related },
      );
    });
  }
}

export function checkCodeSystem(checker: Checker, rules: readonly ExpandedRule[]): Partial<Build> {
  const table = checker.model.conceptsOf(checker.declaration);
  const carets = new ItemCarets(checker, 'CodeSystem', rules);
  const conceptCarets = new ConceptCarets(checker, (): Element | undefined =>
    checker.model.trees.openType('CodeSystem')?.child('concept'),
  );
  checker.forEachRule(rules, (expanded) => {
    const { rule, codes } = expanded;
    if (isConcept(expanded)) return checkConcept(checker, table, expanded);
    if (isItemCaret(expanded)) return carets.apply(expanded);
    const isSound = checkConceptPath(checker, table, codes) && codes.length > 0;
    const concept = isSound ? codes[codes.length - 1].code.code.text : `at fault: ${pathOf(codes)}`;
    if (rule.kind === 'caret') conceptCarets.apply(concept, expanded, rule);
  });
  checkRepeats(checker, table);
  conceptCarets.finish();
  const json = carets.finish();
  watchEntries(checker, carets);
  const { definition } = checker;
  const all = { ofItem: carets, ofConcepts: conceptCarets };
  return { json, toResource: definition && (() => codeSystemResource(checker, definition, all)) };
}
