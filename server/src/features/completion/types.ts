// The types after `only` and in a new element, and the targets inside `Reference(…)`.
import { CompletionItemKind } from 'vscode-languageserver-types';
import { isLocal, STRUCTURE_KINDS, type Definition } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import type { NameMention } from '../../compiler/core/record';
import { capitalized, type ElementType } from '../../fhir/facts';
import { Rank, type Candidate, type Typed } from './candidate';
import { defaultRank, definitionCandidates } from './definitions';

const WRAPPERS = ['Reference', 'Canonical', 'CodeableReference'];

export function wrapperCandidate(wrapper: string, rank: Rank): Candidate {
  return {
    text: wrapper,
    label: `${wrapper}(…)`,
    snippet: `${wrapper}($1)`,
    opens: 'list',
    kind: CompletionItemKind.Constructor,
    rank,
  };
}

function definitionsOf(model: Model, codesOrUrls: readonly string[]): Definition[] {
  return codesOrUrls.flatMap((key) => model.definitions.type(key) ?? []);
}

/** What the types' references may point at. */
export function targetsOf(model: Model, types: readonly ElementType[]): Definition[] {
  const pointers = types.filter(({ code }) => WRAPPERS.includes(capitalized(code)));
  return definitionsOf(
    model,
    pointers.flatMap(({ targets }) => (targets.length > 0 ? targets : ['Resource'])),
  );
}

/** Whether a structure is one of the bases, a profile of one, or a type below an abstract one. */
export function narrows(model: Model, structure: Definition, bases: readonly Definition[]): boolean {
  const { definitions } = model;
  return definitions.lineage(structure).line.some((ancestor) => {
    const base = bases.find(({ url }) => url === ancestor.url);
    return base && (base.abstract || definitions.typeOf(base) === definitions.typeOf(structure));
  });
}

/** `listed` are the names that the rule has already. */
export function typeCandidates(
  model: Model,
  typed: Typed,
  { role, allowed = [] }: NameMention,
  listed: readonly string[],
): Candidate[] {
  const isOpen = allowed.length === 0;
  const bases =
    role === 'target'
      ? isOpen
        ? definitionsOf(model, ['Resource'])
        : targetsOf(model, allowed)
      : definitionsOf(
          model,
          allowed.flatMap(({ code, profiles }) => (profiles.length > 0 ? profiles : [code])),
        );
  const takesExtensions = allowed.some(({ code }) => code === 'Extension') && role === 'type';
  const rankOf = (definition: Definition): Rank | undefined => {
    if (bases.some(({ url }) => url === definition.url)) return Rank.Own;
    const isAllowed =
      (isOpen && (role === 'type' || definition.kind === 'logical')) || narrows(model, definition, bases);
    // A profile whose parent is in a missing package may be of any type.
    if (!isAllowed)
      return isLocal(definition) && !model.definitions.typeOf(definition) ? Rank.Allowed : undefined;
    if (isLocal(definition)) return Rank.Own;
    return definition.kind === 'profile' ? defaultRank(definition) : Rank.Fitting;
  };
  // A guide that has a profile of a resource means to point at it.
  const favourOf = (definition: Definition): number => (role === 'target' && isLocal(definition) ? 1.7 : 0);
  const kinds = STRUCTURE_KINDS.filter((kind) => kind !== 'extension' || takesExtensions);
  const wrappers = WRAPPERS.filter((wrapper) =>
    isOpen
      ? model.definitions.type(wrapper === 'Canonical' ? 'canonical' : wrapper)
      : allowed.some(({ code }) => capitalized(code) === wrapper),
  );
  return [
    ...(role === 'type' ? wrappers.map((wrapper) => wrapperCandidate(wrapper, Rank.Own)) : []),
    ...definitionCandidates(model, typed, { role, kinds, rankOf, favourOf }).filter(
      ({ text }) => !listed.includes(text),
    ),
  ];
}
