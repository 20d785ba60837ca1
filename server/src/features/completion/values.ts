// What follows `=`, by the type of the element.
import { CompletionItemKind } from 'vscode-languageserver-types';
import type { Declaration } from '../../source/declaration';
import { isLocal, type Definition } from '../../compiler/core/definitions';
import type { LocalDefinition } from '../../compiler/core/identity';
import type { Model } from '../../project/model';
import type { Element } from '../../fhir/element';
import { isPrimitive } from '../../fhir/primitives';
import { definitionCard, titleOf } from '../cards/definition-card';
import { leadingOn, matcher, Rank, TO_CODE, type Candidate, type Typed } from './candidate';
import { boundCodeCandidates } from './codes';
import { aliasCandidate, aliasesMatching, definitionCandidates } from './definitions';
import { narrows, targetsOf, wrapperCandidate } from './types';

const CODED_TYPES = ['Coding', 'CodeableConcept', 'CodeableReference'];
const URI_TYPES = ['uri', 'url', 'canonical', 'oid', 'uuid'];

/** By its name, and by its id once that is begun. */
function localCandidates(
  model: Model,
  { text }: Typed,
  rankOf: (local: LocalDefinition) => Rank | undefined,
): Candidate[] {
  const matches = matcher(text);
  return model.definitions.local.all().flatMap((local) => {
    const { name, id, instanceOf, resourceType } = local;
    const texts = [
      ...(matches(name) ? [name] : []),
      ...(text !== '' && id !== name && id.startsWith(text) ? [id] : []),
    ];
    const rank = texts.length > 0 ? rankOf(local) : undefined;
    if (rank === undefined) return [];
    return texts.map((written): Candidate => ({
      text: written,
      kind: CompletionItemKind.Value,
      rank,
      isFound: text.length > 2,
      note: instanceOf ?? resourceType,
      detail: titleOf(local),
      describe: (later) => definitionCard(later, local),
    }));
  });
}

/** Whether a definition, taken as a resource, is of a type that the element may point at. */
function targetTest(model: Model, element: Element | undefined): (definition: Definition) => boolean {
  const { definitions } = model;
  const targets = targetsOf(model, element?.facts.types ?? []);
  const bases = targets.flatMap((target) => definitions.type(definitions.typeOf(target) ?? '') ?? []);
  const known = new Map<string | undefined, boolean>();
  return (definition) => {
    const code = definitions.resourceTypeOf(definition);
    if (!known.has(code)) {
      const type = code === undefined ? undefined : definitions.type(code);
      known.set(code, bases.length === 0 || (type !== undefined && narrows(model, type, bases)));
    }
    return known.get(code)!;
  };
}

/** Inside `Reference(…)` or `Canonical(…)`. */
export function pointerCandidates(
  model: Model,
  typed: Typed,
  role: 'reference' | 'canonical',
  element?: Element,
): Candidate[] {
  const fits = targetTest(model, element);
  // One whose type did not resolve may fit after all.
  const unlessKnown = (definition: Definition): Rank | undefined =>
    model.definitions.resourceTypeOf(definition) === undefined ? Rank.Word : undefined;
  if (role === 'reference') {
    return localCandidates(model, typed, (local) => {
      if (local.declaration.kind !== 'Instance') return fits(local) ? Rank.Allowed : undefined;
      return fits(local) ? Rank.Own : unlessKnown(local);
    });
  }
  const rankOf = (definition: Definition): Rank | undefined => {
    if (isLocal(definition))
      return !fits(definition)
        ? unlessKnown(definition)
        : definition.usage === 'example'
          ? Rank.Allowed
          : Rank.Own;
    return fits(definition) ? Rank.Allowed : undefined;
  };
  return definitionCandidates(model, typed, { role, rankOf });
}

/** A value set, a code system or a structure can be assigned like an instance, to contain it. */
function assignableInstances(
  model: Model,
  typed: Typed,
  codes: readonly string[],
  user: Declaration,
): Candidate[] {
  const { definitions } = model;
  return localCandidates(model, typed, (local) => {
    const isInstance = local.declaration.kind === 'Instance';
    const ancestry = definitions.ancestryOf(definitions.resourceTypeOf(local) ?? '');
    const fits = codes.length === 0 ? isInstance : ancestry.some((code) => codes.includes(code));
    return !fits || local.declaration === user ? undefined : isInstance ? Rank.Fitting : Rank.Allowed;
  });
}

export function valueCandidates(
  model: Model,
  typed: Typed,
  element: Element | undefined,
  user: Declaration,
): Candidate[] {
  const codes = element?.facts.types.map(({ code }) => code) ?? [];
  // With no element known, as in a rule set that nothing inserts, any value may be meant.
  const takes = (...types: string[]): boolean =>
    codes.length === 0 || types.some((type) => codes.includes(type));
  const groups: Candidate[][] = [element ? boundCodeCandidates(model, element, typed) : []];
  if (takes('boolean')) {
    groups.push(
      [true, false]
        .filter(
          (value) =>
            element?.facts.assigned?.value !== !value ||
            element.originOf('assigned').owner === model.definitionOf(user),
        )
        .map((value) => ({ text: String(value), kind: CompletionItemKind.Keyword, rank: Rank.Own })),
    );
  }
  if (takes('Reference', 'CodeableReference')) groups.push([wrapperCandidate('Reference', Rank.Own)]);
  if (takes('canonical', 'uri', 'url')) groups.push([wrapperCandidate('Canonical', Rank.Own)]);
  if (takes(...URI_TYPES) || (typed.text.startsWith('$') && !takes(...CODED_TYPES))) {
    groups.push(
      aliasesMatching(model, typed.text).map((alias) => aliasCandidate(alias, Rank.Fitting, typed.text)),
    );
  }
  if (takes(...CODED_TYPES)) {
    // The packages' systems are thousands, and no help before a letter is typed.
    const rankOf = (system: Definition): Rank | undefined =>
      isLocal(system) ? Rank.Fitting : typed.text === '' ? undefined : Rank.Allowed;
    groups.push(leadingOn(definitionCandidates(model, typed, { role: 'codeSystem', rankOf }), TO_CODE));
  }
  if (codes.length === 0 || !codes.every(isPrimitive))
    groups.push(assignableInstances(model, typed, codes, user));
  return groups.flat();
}
