// A code system's content, count and concepts, and a supplement against the system that it adds to.
import { splitVersion } from '../../fhir/canonicals';
import { listOf } from '../../terminology/lists';
import { terminologyOf } from '../../terminology/terminology';
import type { Node } from '../core/node';
import { nested, removal, textNode } from '../core/reading';
import { changeTo, type Scope } from '../core/scope';
import { reportCode } from './known-codes';
import { Properties } from './properties';

const CONCEPTS_PER_STEP = 1000;

function checkCount(system: Node, size: number, scope: Scope): void {
  const [count, content] = [system.child('count'), system.text('content')];
  if (typeof count?.value !== 'number') return;
  if (content === 'complete' && count.value !== size) {
    scope.report(
      count,
      'wrong-count',
      `The count is ${count.value}, but this complete code system has ${size} concepts.`,
      { remedies: [changeTo(count, size)] },
    );
  } else if ((content === 'fragment' || content === 'example') && count.value <= size) {
    const message = `count is the size of the whole code system, so it must be more than the ${size} concepts of this ${content}.`;
    scope.report(count, 'wrong-count', message, { isHint: true, remedies: [removal(count)] });
  }
}

function checkSupplement(system: Node, scope: Scope): void {
  const [content, supplements, meaning] = ['content', 'supplements', 'hierarchyMeaning'].map((name) =>
    textNode(system, name),
  );
  if (!content || scope.isFaulty(content)) return;
  if (!supplements) {
    if (content.value === 'supplement')
      scope.report(
        content,
        'invalid-content',
        'A supplement must name the code system that it adds to, in supplements.',
        { replaces: ['csd-4'] },
      );
    return;
  }
  if (content.value !== 'supplement') {
    const wrong = scope.resource.origin === 'built' && content.value === 'complete' ? supplements : content;
    const mends = [
      { kind: wrong === content ? 'replace' : 'add', path: content.path, value: 'supplement' } as const,
    ];
    scope.report(
      wrong,
      'invalid-content',
      `A code system that supplements another must have the content #supplement, not #${content.value}.`,
      {
        remedies: [{ title: 'Make its content #supplement', mends }],
      },
    );
  }
  const caseSensitive = system.child('caseSensitive');
  if (caseSensitive)
    scope.report(
      caseSensitive,
      'invalid-content',
      'A supplement cannot set caseSensitive. Remove it: the code system that it adds to decides.',
      { remedies: [removal(caseSensitive)] },
    );
  const base = terminologyOf(scope.store).codeSystem(...splitVersion(supplements.value));
  const baseMeaning = base?.json.hierarchyMeaning;
  if (meaning && baseMeaning !== undefined && meaning.value !== baseMeaning)
    scope.report(
      meaning,
      'invalid-content',
      `The hierarchyMeaning of ${base?.name} is #${baseMeaning}, which a supplement cannot change.`,
      { remedies: [removal(meaning)] },
    );
}

/** `valueSet` names the value set of all the system's codes. */
function checkWholeValueSet(system: Node, size: number, scope: Scope): void {
  const stated = textNode(system, 'valueSet');
  const valueSet = stated && terminologyOf(scope.store).valueSet(stated.value);
  if (!stated || !valueSet?.isWhole || system.child('supplements')) return;
  const [first, second] = listOf(valueSet.json.compose?.include);
  const isWhole =
    first &&
    !second &&
    first.system === system.text('url') &&
    !first.concept &&
    !first.filter &&
    !first.valueSet;
  if (!isWhole)
    return scope.report(
      stated,
      'invalid-content',
      `valueSet must name the value set of all codes of this code system. Make ${valueSet.name} include the whole system and nothing else, or remove valueSet.`,
      { remedies: [removal(stated)] },
    );
  const { expansion } = valueSet.json;
  // The Publisher does not count nested entries.
  const listedCount = listOf(expansion?.contains).length;
  if (expansion && listedCount !== size)
    scope.report(
      stated,
      'wrong-count',
      `${valueSet.name} must hold all ${size} codes of this code system, but its expansion lists ${listedCount} at the top level. List each code there, or remove the expansion.`,
    );
}

export function* checkCodeSystem(system: Node, scope: Scope): Iterable<void> {
  const concepts = nested(system, 'concept');
  const content = textNode(system, 'content');
  checkCount(system, concepts.length, scope);
  checkSupplement(system, scope);
  checkWholeValueSet(system, concepts.length, scope);
  if (content?.value === 'not-present' && concepts.length > 0)
    scope.report(
      content,
      'invalid-content',
      'This code system lists concepts, so its content must be #complete, #fragment or #example.',
      {
        remedies: ['complete', 'fragment'].map((code) => changeTo(content, code)),
      },
    );
  const codes = new Set<string>();
  for (const concept of concepts) {
    const code = textNode(concept, 'code');
    if (code && codes.size === codes.add(code.value).size)
      scope.report(
        code,
        'invalid-content',
        `#${code.value} is already a concept of this code system. Remove one of the two.`,
        {
          replaces: ['csd-1'],
        },
      );
  }
  const properties = new Properties(system, codes, scope);
  const [base, version] = splitVersion(system.text('supplements') ?? '');
  for (const [index, concept] of concepts.entries()) {
    const code = base === '' ? undefined : textNode(concept, 'code');
    if (code)
      reportCode(
        scope,
        code,
        'invalid-content',
        { system: base, version, code: code.value },
        ' A supplement cannot add one.',
      );
    for (const use of concept.all('property')) properties.check(use);
    if (index % CONCEPTS_PER_STEP === CONCEPTS_PER_STEP - 1) yield;
  }
}
