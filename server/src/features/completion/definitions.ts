// The names, ids, URLs and aliases of definitions.
import { CompletionItemKind } from 'vscode-languageserver-types';
import type { Declaration } from '../../source/declaration';
import { isLocal, nameOf, type Definition } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import { mayBeInMissingPackage, ROLES } from '../../compiler/core/names';
import type { NameRole } from '../../source/name-role';
import { lastPart, withoutVersion } from '../../fhir/canonicals';
import { DEFINITION_KINDS, type DefinitionKind } from '../../fhir/library';
import { definitionCard, homeOf, kindName, titleOf } from '../cards/definition-card';
import { itemCard } from '../cards/item-card';
import { matcher, Rank, type Candidate, type Typed } from './candidate';
import { packaged, Search, searchable } from './search';
import { CALLED_SO, usualSystems, wellKnownCandidates, wordFor } from './well-known';

const ITEM_KINDS: Record<DefinitionKind, CompletionItemKind> = {
  resource: CompletionItemKind.Class,
  logical: CompletionItemKind.Class,
  type: CompletionItemKind.Struct,
  profile: CompletionItemKind.Interface,
  extension: CompletionItemKind.Property,
  valueSet: CompletionItemKind.Enum,
  codeSystem: CompletionItemKind.Module,
  instance: CompletionItemKind.Value,
};

/** What may be named by a URL that no loaded package defines. */
const OPEN_ROLES: readonly NameRole[] = ['codeSystem', 'valueSet', 'canonical'];
/** Some packages give names with spaces, which FSH cannot write. */
const WRITABLE = /^[\w.-]+$/;
/** How many a list holds besides the project's own, the core types and those that fit. */
const MOST_OTHERS = 200;
/** A URL's start narrows little: one package has over a thousand behind the same one. */
const MOST_URLS = 1500;

export interface Wanted {
  readonly role: NameRole;
  /** Narrower than the role's. */
  readonly kinds?: readonly DefinitionKind[];
  /** Undefined leaves the definition out. */
  readonly rankOf?: (definition: Definition) => Rank | undefined;
  readonly favourOf?: (definition: Definition) => number;
  /** What a client with snippets gets in place of this spelling of the definition. */
  readonly snippetOf?: (text: string, definition: Definition | undefined) => string;
  readonly except?: Definition;
  /** The name of the alias whose value is wanted. */
  readonly alias?: string;
  /** Down to this rank, nothing is cut from a long list. */
  readonly keepsAll?: Rank;
}

function isCoreType({ kind }: Definition): boolean {
  return kind === 'resource' || kind === 'type';
}

export function defaultRank(definition: Definition): Rank {
  if (isLocal(definition)) return Rank.Own;
  if (isCoreType(definition)) return Rank.Fitting;
  const { kind, source } = definition;
  const isChosen = source.role === 'dependency' || source.role === 'predefined';
  return kind === 'extension' || kind === 'logical' ? Rank.Remote : isChosen ? Rank.Fitting : Rank.Allowed;
}

/** The ways to write a definition that the typed text leads to. Outside the project, a URL is the safest. */
function spellingsOf(
  model: Model,
  definition: Definition,
  search: Search,
  { role }: Wanted,
): Pick<Candidate, 'text'>[] {
  const { name, id, url, kind } = definition;
  if (search.isUrl || role === 'url') return url === undefined ? [] : [search.urlSpelling(url)];
  const goesByName =
    isLocal(definition) || isCoreType(definition) || kind === 'profile' || kind === 'logical';
  const isBegun = (text: string): boolean => search.text !== '' && text.startsWith(search.text);
  const names = [
    name !== undefined && (goesByName ? name.toLowerCase().includes(search.lower) : isBegun(name)) && name,
    id !== undefined &&
      id !== name &&
      (isBegun(id) || (goesByName && !name?.toLowerCase().includes(search.lower))) &&
      id,
  ].filter((text): text is string => !!text && WRITABLE.test(text));
  // A name that leads to another definition would be a trap.
  const resolving = names.filter(
    (text) => isLocal(definition) || model.definitions.find(text, ROLES[role].kinds)?.url === url,
  );
  const needsUrl = !isLocal(definition) && (!isCoreType(definition) || resolving.length === 0);
  const isFoundOtherwise = search.isWord && resolving.length === 0;
  if (
    isFoundOtherwise &&
    goesByName &&
    name !== undefined &&
    model.definitions.find(name, ROLES[role].kinds) === definition
  )
    return WRITABLE.test(name) ? [{ text: name }] : [];
  const hasUrl = needsUrl && url !== undefined && (isFoundOtherwise || search.findsUrl(url.toLowerCase()));
  return [...resolving.map((text) => ({ text })), ...(hasUrl ? [search.urlSpelling(url)] : [])];
}

function summaryOf(definition: Definition, rank: Rank): Omit<Candidate, 'text'> {
  const title = titleOf(definition);
  return {
    kind: ITEM_KINDS[definition.kind],
    rank,
    note: homeOf(definition),
    origin: `${kindName(definition)} · ${homeOf(definition)}`,
    detail: `${kindName(definition)} in ${homeOf(definition)}: ${title ?? nameOf(definition)}`,
    deprecated: definition.deprecated,
    describe: (later) => definitionCard(later, definition),
  };
}

export function aliasCandidate(alias: Declaration, rank: Rank, typed: string): Candidate {
  const value = alias.item.aliasValue?.text ?? '';
  const isCalledSo = wordFor(value, typed) !== undefined;
  return {
    text: alias.name,
    filter: isCalledSo ? typed : undefined,
    favour: isCalledSo ? CALLED_SO + 1 : 0,
    isFound: true,
    kind: CompletionItemKind.Constant,
    rank,
    note: 'alias',
    detail: value,
    describe: (later) => itemCard(later, alias),
  };
}

/** By their names, and by their values. */
export function aliasesMatching(model: Model, typed: string): Declaration[] {
  const search = new Search(typed.replace(/^\$/, ''));
  return model.declarations('Alias').filter(({ name, item }) => {
    const value = item.aliasValue?.text ?? '';
    if (name.toLowerCase().includes(search.lower) || wordFor(value, typed)) return true;
    return search.isWord && lastPart(value).toLowerCase().includes(search.lower);
  });
}

/** Of a URL that is not loaded, only its form tells what it is. */
function rankByForm(url: string, role: NameRole): Rank | undefined {
  const [isStructure, isValueSet] = [url.includes('/StructureDefinition/'), url.includes('/ValueSet/')];
  if (!OPEN_ROLES.includes(role)) return isStructure ? Rank.Word : undefined;
  return !isStructure && isValueSet === (role === 'valueSet') ? Rank.Fitting : Rank.Word;
}

function aliasCandidates(model: Model, search: Search, wanted: Wanted): Candidate[] {
  const { role, kinds = ROLES[role].kinds, rankOf, snippetOf } = wanted;
  return aliasesMatching(model, search.text).flatMap((alias) => {
    const url = withoutVersion(alias.item.aliasValue?.text ?? '');
    const target = model.definitions.find(url, kinds);
    if (!target && model.definitions.find(url, DEFINITION_KINDS)) return [];
    // An alias shows that the project uses this terminology, whatever package it is from.
    const isTerminology = role === 'codeSystem' || role === 'valueSet';
    const rank = !target ? rankByForm(url, role) : rankOf && !isTerminology ? rankOf(target) : Rank.Fitting;
    if (rank === undefined) return [];
    return [{ ...aliasCandidate(alias, rank, search.text), snippet: snippetOf?.(alias.name, target) }];
  });
}

interface Match {
  readonly definition: Definition;
  readonly rank: Rank;
  readonly order: number;
}

function bestMatches(model: Model, search: Search, wanted: Wanted, { habits }: Typed): Match[] {
  const { role, kinds = ROLES[role].kinds, rankOf = defaultRank, except, keepsAll = Rank.Own } = wanted;
  const local = model.definitions.all(kinds).filter(isLocal);
  const pools = [local.map(searchable), ...kinds.map((kind) => packaged(model.library, kind))];
  const matches: Match[] = [];
  for (const pool of pools) {
    for (const entry of pool) {
      const { definition } = entry;
      const rank = definition !== except && search.finds(entry) ? rankOf(definition) : undefined;
      if (rank !== undefined)
        matches.push({ definition, rank, order: rank + (search.starts(entry) ? 0 : Rank.Remote + 1) });
    }
  }
  if (search.isUrl && matches.length <= MOST_URLS) return matches;
  const isUsed = ({ name, id, url }: Definition): boolean =>
    [name, id, url].some((word) => word !== undefined && habits?.scores.has(word));
  let room = MOST_OTHERS;
  return matches
    .sort((a, b) => a.order - b.order)
    .filter(
      ({ definition, rank }) =>
        rank <= keepsAll || isLocal(definition) || isCoreType(definition) || isUsed(definition) || room-- > 0,
    );
}

/** While a package is missing, the names that the guide has from it are known only from their uses. */
function missingCandidates(model: Model, { habits, text: typed }: Typed): Candidate[] {
  if (model.library.missing.length === 0) return [];
  const matches = matcher(typed);
  const isUnknown = (text: string): boolean =>
    !model.alias(text) && !model.definitions.find(text, DEFINITION_KINDS);
  return [...(habits?.scores.keys() ?? [])]
    .filter(
      (text) => matches(text) && WRITABLE.test(text) && isUnknown(text) && mayBeInMissingPackage(model, text),
    )
    .map((text) => ({
      text,
      kind: CompletionItemKind.Reference,
      rank: Rank.Allowed,
      note: 'used in this guide',
    }));
}

export function definitionCandidates(model: Model, typed: Typed, wanted: Wanted): Candidate[] {
  const search = new Search(typed.text);
  const aliases = wanted.role === 'url' || search.isUrl ? [] : aliasCandidates(model, search, wanted);
  if (typed.text.startsWith('$')) return aliases;
  const { role, favourOf, snippetOf } = wanted;
  const definitions = bestMatches(model, search, wanted, typed).flatMap(({ definition, rank }) => {
    const summary = {
      ...summaryOf(definition, rank),
      favour: favourOf?.(definition),
      isFound: search.isWord,
    };
    return spellingsOf(model, definition, search, wanted).map((spelling) => ({
      ...summary,
      ...spelling,
      snippet: snippetOf?.(spelling.text, definition),
    }));
  });
  const systems =
    role === 'url' || role === 'codeSystem' ? wellKnownCandidates(typed.text, wanted.alias) : [];
  if (role === 'codeSystem' && typed.text === '') systems.push(...usualSystems(aliases));
  return [...aliases, ...systems, ...definitions, ...missingCandidates(model, typed)];
}
