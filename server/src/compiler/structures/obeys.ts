// Puts invariants on an element.
import type { Element } from '../../fhir/element';
import { ID_FORMAT } from '../../fhir/primitives';
import type { Revision } from '../../fhir/revisions';
import type { Declaration } from '../../source/declaration';
import type { Site } from '../../source/places';
import { didYouMean, nearest, quote, replacements } from '../../source/suggestions';
import type { Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { nameOf } from '../core/definitions';
import { label } from '../paths/label';
import { Draft } from '../values/draft';
import { ownRevisions } from './differential';
import { replay, type ElementEdit } from './element-history';
import { expressionOf, keyOf } from '../core/invariant-parts';

interface ObeysEdit extends ElementEdit {
  readonly invariant: Declaration;
}

function obeysEdit(
  { model, definition }: Checker,
  invariant: Declaration,
  site: Site,
  word: Word,
): ObeysEdit {
  return {
    kind: 'edit',
    property: 'constraint',
    invariant,
    applyTo(draft) {
      const json = model.buildOf(invariant)?.toConstraint?.(definition?.url).json;
      draft.append(
        'constraint',
        new Draft({ kind: 'inline', site, span: word, item: invariant, path: [] }).fill(json),
      );
    },
  };
}

/** Tools keep the first invariant under a key, so a second one would never be checked. */
function checkKey(checker: Checker, site: Site, word: Word, element: Element, invariant: Declaration): void {
  const isSame = ({ step }: Revision): boolean => (step as Partial<ObeysEdit>).invariant === invariant;
  if (ownRevisions(element).some(isSame))
    return checker.report(
      'redundant-rule',
      site,
      word,
      `${label(element)} already obeys ${word.text}. Remove this repeat.`,
    );
  const { revision } = element;
  checker.later((later) => {
    const key = keyOf(later.model, invariant);
    const list = replay(revision, new Set(['constraint'])).entries('constraint');
    const draft = list.find((entry) => entry?.child('key')?.value === key);
    const [expression, human] = ['expression', 'human'].map((property) => draft?.child(property)?.value);
    if (!draft || expression === expressionOf(later.model, invariant)?.value.value) return;
    const owner = draft.source?.kind === 'implied' ? `, from ${nameOf(draft.source.origin.owner)}` : '';
    const message = `${label(element)} already has an invariant ${key}${owner}: ${quote(String(human))}. Give this invariant another name.`;
    later.report('duplicate-key', site, word, message);
  });
}

export function applyObeys(
  checker: Checker,
  site: Site,
  element: Element | undefined,
  names: readonly Word[],
): void {
  const { model } = checker;
  for (const word of names) {
    const [declaration] = model.named('Invariant', word.text);
    checker.mentions.push({ kind: 'name', role: 'invariant', site, word, declaration, element });
    if (!declaration) {
      const near = nearest(word.text, model.namesOf('Invariant'));
      const message = `No invariant is named ${quote(word.text)}.${didYouMean(near)}`;
      checker.report('unknown-name', site, word, message, { repairs: replacements(word, word.text, near) });
      continue;
    }
    if (!ID_FORMAT.accepts(word.text)) {
      const message = `An invariant's name is its key, so it must be an id: ${ID_FORMAT.expected}.`;
      checker.report('invalid-id', site, word, message);
    }
    if (!element) continue;
    const key = keyOf(model, declaration);
    const { invariants } = element.facts;
    if (invariants.includes(key)) checkKey(checker, site, word, element, declaration);
    const edit = obeysEdit(checker, declaration, site, word);
    element.constrain({ invariants: [...invariants, key] }, checker.ruleOrigin(element), edit);
  }
}
