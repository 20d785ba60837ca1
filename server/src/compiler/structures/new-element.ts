// Adds an element to a logical model or a resource.
import { CORE_STRUCTURES } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { formatMax, NO_FACTS, typeNamed, type ElementType } from '../../fhir/facts';
import type { AddElementRule, Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { lookUp } from '../core/names';
import { label } from '../paths/label';
import { walk } from '../paths/walk';
import type { Site } from '../../source/places';
import { quote, replacement } from '../../source/suggestions';
import { applyCardinality, applyFlags } from './cardinality';
import { narrowedTypes } from './narrowed-types';
import { resolveTypes, type NamedType } from './only';
import { WRAPPED_CODES } from './type-match';

const LONGEST_NAME = 64;

function checkName(checker: Checker, site: Site, name: Word, named: readonly NamedType[]): void {
  const bare = name.text.replace(/\[x\]$/, '');
  const isChoice =
    named.length > 1 &&
    !named.every(({ choice }) => choice.wrapper && choice.wrapper === named[0].choice.wrapper);
  if (/[\s.,:;\\'"/|?!@#$%&*()[\]{}]/.test(bare) || bare.length > LONGEST_NAME) {
    checker.report(
      'invalid-new-element',
      site,
      name,
      `${quote(name.text)} is not a valid element name: use at most ${LONGEST_NAME} letters and digits.`,
    );
  } else if (isChoice && bare === name.text) {
    const repairs = [replacement(name, `${bare}[x]`, true)];
    checker.report(
      'invalid-new-element',
      site,
      name,
      `An element with several types is a choice, so its name ends in [x]: ${bare}[x].`,
      { repairs },
    );
  } else if (!/^[A-Za-z][A-Za-z0-9]*$/.test(bare)) {
    checker.report(
      'unconventional-name',
      site,
      name,
      "An element's name should be a letter, followed by letters and digits.",
    );
  }
}

/** Plain types come first, then those with targets. */
function typesOf(checker: Checker, named: readonly NamedType[]): ElementType[] {
  const codeOf = ({ choice, definition }: NamedType): string | undefined =>
    choice.wrapper
      ? WRAPPED_CODES[choice.wrapper]
      : definition && checker.model.definitions.typeOf(definition);
  const plain = named.flatMap((one) => (one.choice.wrapper ? [] : (codeOf(one) ?? [])));
  const wrapped = Object.values(WRAPPED_CODES).filter((code) => named.some((one) => codeOf(one) === code));
  return [...new Set([...plain, ...wrapped])].map(typeNamed).flatMap((from) => {
    const narrowings = named.flatMap((one) => {
      const { definition, text, choice } = one;
      return definition && codeOf(one) === from.code
        ? { from, definition, text, isTarget: choice.wrapper !== undefined }
        : [];
    });
    return narrowings.length > 0 ? narrowedTypes(checker, [from], narrowings) : from;
  });
}

function contentReferenceOf(checker: Checker, site: Site, word: Word): string {
  const cut = word.text.lastIndexOf('#');
  const base = cut < 0 ? word : { start: word.start, end: word.start + cut, text: word.text.slice(0, cut) };
  const url = base.text === '' ? checker.definition?.url : lookUp(checker, site, base, 'url').text;
  return `${url}${cut < 0 ? '' : word.text.slice(cut)}`;
}

/** A new element starts as its own base, with the invariants that every element has. All else is its rule's doing. */
function startHistory(checker: Checker, element: Element, rule: AddElementRule): void {
  const { model } = checker;
  const { contentReference, cardinality } = rule;
  const base = { path: element.id, min: cardinality.min ?? 0, max: formatMax(cardinality.max ?? 1) };
  const shared = model.trees.rootOf('Element')?.revision?.step;
  const source = `${CORE_STRUCTURES}Element`;
  const constraint =
    shared?.kind === 'snapshot' ? shared.json.constraint?.map((one) => ({ ...one, source })) : undefined;
  element.revise({ kind: 'snapshot', json: { path: element.id, base, constraint } }, element.declared);
  element.baseline = element.revision;
  const { types, short, definition } = element.facts;
  const origin = checker.ruleOrigin(element);
  element.revise(
    {
      kind: 'facts',
      facts: { types, short: short || undefined, definition: definition || short || undefined },
    },
    origin,
  );
  if (!contentReference) return;
  const json = { path: element.id, contentReference: model.withoutAlias(contentReference.text) };
  element.revise({ kind: 'differential', json }, origin);
}

function checkTypes(checker: Checker, site: Site, named: readonly NamedType[]): void {
  const plain = named.filter(({ choice, definition }) => definition && !choice.wrapper);
  plain.forEach(({ word, definition }, at) => {
    if (plain.slice(0, at).some((earlier) => earlier.definition === definition))
      checker.report(
        'redundant-rule',
        site,
        word,
        `${word.text} is already in this list of types. Remove one of the two.`,
      );
  });
}

export function addElement(
  checker: Checker,
  root: Element,
  { site, steps }: ExpandedRule,
  rule: AddElementRule,
): void {
  const last = steps.at(-1);
  const parent = walk(checker, root, steps.slice(0, -1), 'constraint').element;
  const named = resolveTypes(checker, site, rule.types);
  const contentReference = rule.contentReference && contentReferenceOf(checker, site, rule.contentReference);
  if (!last || !parent) return;
  const goOnFrom = (element: Element): void => {
    checker.trail.steps = steps;
    checker.trail.stops.push({ step: last, element, index: 0 });
  };
  const { start, end } = last.segment;
  const name =
    last.segment.brackets.length > 0
      ? { start, end, text: `${last.segment.name.text}[${last.segment.brackets[0].text}]` }
      : last.segment.name;
  const mention = { kind: 'element', mode: 'constraint', site, word: name, scope: parent } as const;
  // As in SUSHI, a new child takes the place of the children that the parent's type would give.
  const existing = parent.isUnfolded ? parent.child(name.text) : undefined;
  if (existing) {
    goOnFrom(existing);
    checker.mentions.push({ ...mention, element: existing });
    checker.report(
      'invalid-new-element',
      site,
      name,
      `${label(existing)} already exists. To narrow it, leave out the type and the description.`,
    );
    return;
  }
  checkName(checker, site, name, named);
  checkTypes(checker, site, named);
  const { cardinality } = rule;
  if (cardinality.min === undefined || cardinality.max === undefined) {
    checker.report(
      'invalid-new-element',
      site,
      cardinality,
      'A new element needs both a minimum and a maximum, as in 0..1.',
    );
  }
  const facts = {
    ...NO_FACTS,
    isList: (cardinality.max ?? 0) > 1,
    types: typesOf(checker, named),
    contentReference,
    short: rule.short?.value,
    definition: (rule.definition ?? rule.short)?.value,
    uncertain:
      named.some(({ definition, choice }) => !definition && !choice.wrapper) || rule.broken || undefined,
  };
  const element = parent.addChild(
    name.text,
    facts,
    checker.origin(parent, site, name, `${parent.id}.${name.text}`),
  );
  startHistory(checker, element, rule);
  checker.mentions.push({ ...mention, element, declares: true });
  goOnFrom(element);
  applyCardinality(checker, site, element, cardinality);
  applyFlags(checker, site, element, rule.flags);
}
