// The names, ids, URLs and aliases of definitions.
import { CompletionItemKind } from 'vscode-languageserver-types';
import type { Declaration } from '../../analysis/declaration';
import { ALL_KINDS, isLocal, nameOf, type Definition } from '../../analysis/definitions';
import type { Model } from '../../analysis/model';
import { ROLES } from '../../analysis/names';
import type { NameRole } from '../../analysis/record';
import { encodeBrackets, lastPart, withoutVersion } from '../../fhir/canonicals';
import type { DefinitionKind } from '../../fhir/library';
import { definitionCard, homeOf, kindName, titleOf } from '../cards/definition-card';
import { itemCard } from '../cards/item-card';
import { Rank, type Candidate, type Typed } from './candidate';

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

/** What may be named by a URL that no package at hand defines. */
const OPEN_ROLES: readonly NameRole[] = ['codeSystem', 'valueSet', 'canonical'];
/** Some packages give names with spaces, which FSH cannot write. */
const WRITABLE = /^[\w.-]+$/;

export interface Wanted {
  readonly role: NameRole;
  /** Narrower than the role's. */
  readonly kinds?: readonly DefinitionKind[];
  /** Undefined leaves the definition out. */
  readonly rankOf?: (definition: Definition) => Rank | undefined;
  readonly except?: Definition;
}

interface SearchKeys {
  readonly url: string;
  /** The name, the id and the end of the URL. */
  readonly words: string;
}

const searchKeys = new WeakMap<Definition, SearchKeys>();

function keysOf(definition: Definition): SearchKeys {
  let keys = searchKeys.get(definition);
  if (!keys) {
    const { name = '', id = '', url = '' } = definition;
    keys = { url: url.toLowerCase(), words: `${name} ${id} ${lastPart(url)}`.toLowerCase() };
    searchKeys.set(definition, keys);
  }
  return keys;
}

/** The typed text, as it is compared with definitions. */
export class Search {
  readonly lower: string;
  /** Only a URL can match. */
  readonly isUrl: boolean;
  /** Everything after a URL's last slash, which may match anywhere in that part. */
  private readonly tail: string;
  private readonly head: string;

  constructor(readonly text: string) {
    this.lower = encodeBrackets(text).toLowerCase();
    this.isUrl = text.includes(':') || text === 'http' || text === 'https';
    const cut = this.lower.lastIndexOf('/') + 1;
    this.head = this.lower.slice(0, cut);
    this.tail = this.lower.slice(cut);
  }

  findsUrl(lowerUrl: string): boolean {
    if (!this.isUrl) return lowerUrl.includes(this.lower, lowerUrl.lastIndexOf('/'));
    return (
      lowerUrl.startsWith(this.lower) ||
      (this.head !== '' && lowerUrl.startsWith(this.head) && lowerUrl.includes(this.tail, this.head.length))
    );
  }

  finds(definition: Definition): boolean {
    const { url, words } = keysOf(definition);
    return this.isUrl ? this.findsUrl(url) : words.includes(this.lower);
  }

  /** Editors cut a long label at its end, which is where URLs differ. */
  urlSpelling(url: string): Pick<Candidate, 'text' | 'label' | 'filter'> {
    const end = lastPart(url);
    const label = url.length > 40 && end !== '' && end !== url ? `…/${end}` : url;
    const filter = this.text.includes('[') ? this.text : this.isUrl || this.text === '' ? url : end;
    return { text: url, label, filter };
  }
}

function isCoreType({ kind }: Definition): boolean {
  return kind === 'resource' || kind === 'type';
}

function defaultRank(definition: Definition): Rank {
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
  const resolving = names.filter((text) => model.definitions.find(text, ROLES[role].kinds)?.url === url);
  const needsUrl = !isLocal(definition) && (!isCoreType(definition) || resolving.length === 0);
  const hasUrl = needsUrl && url !== undefined && search.findsUrl(keysOf(definition).url);
  return [...resolving.map((text) => ({ text })), ...(hasUrl ? [search.urlSpelling(url)] : [])];
}

function summaryOf(definition: Definition, rank: Rank): Omit<Candidate, 'text'> {
  const title = titleOf(definition);
  const isEssential = isLocal(definition) || isCoreType(definition) || rank === Rank.Own;
  return {
    kind: ITEM_KINDS[definition.kind],
    rank,
    note: homeOf(definition),
    detail: `${kindName(definition)}: ${title ?? nameOf(definition)}`,
    deprecated: definition.deprecated,
    optional: !isEssential,
    describe: (later) => definitionCard(later, definition),
  };
}

export function aliasCandidate(alias: Declaration, rank: Rank): Candidate {
  return {
    text: alias.name,
    kind: CompletionItemKind.Constant,
    rank,
    note: 'alias',
    detail: alias.item.aliasValue?.text,
    describe: (later) => itemCard(later, alias),
  };
}

export function aliasesMatching(model: Model, typed: string): Declaration[] {
  const lower = typed.toLowerCase().replace(/^\$/, '');
  return model.declarations('Alias').filter(({ name }) => name.toLowerCase().includes(lower));
}

function aliasCandidates(
  model: Model,
  search: Search,
  { role, kinds = ROLES[role].kinds, rankOf }: Wanted,
): Candidate[] {
  return aliasesMatching(model, search.text).flatMap((alias) => {
    const url = withoutVersion(alias.item.aliasValue?.text ?? '');
    const target = model.definitions.find(url, kinds);
    if (target) {
      const rank = rankOf ? rankOf(target) : Rank.Own;
      return rank === undefined ? [] : [aliasCandidate(alias, rank)];
    }
    if (model.definitions.find(url, ALL_KINDS)) return [];
    // Of a URL that is not at hand, only its form tells what it is.
    const [isStructure, isValueSet] = [url.includes('/StructureDefinition/'), url.includes('/ValueSet/')];
    if (!OPEN_ROLES.includes(role)) return isStructure ? [aliasCandidate(alias, Rank.Remote)] : [];
    const isLikely = !isStructure && isValueSet === (role === 'valueSet');
    return [aliasCandidate(alias, isLikely ? Rank.Own : Rank.Remote)];
  });
}

export function definitionCandidates(model: Model, typed: Typed, wanted: Wanted): Candidate[] {
  const { role, rankOf = defaultRank, except } = wanted;
  const search = new Search(typed.text);
  const candidates = role === 'url' || search.isUrl ? [] : aliasCandidates(model, search, wanted);
  if (typed.text.startsWith('$')) return candidates;
  const seen = new Set<string>();
  // A package's examples are many, and FSH has no use for them.
  const kinds = wanted.kinds ?? ROLES[role].kinds.filter((kind) => kind !== 'instance');
  for (const definition of model.definitions.all(kinds)) {
    if (definition === except || !search.finds(definition)) continue;
    const { url } = definition;
    if (url !== undefined && seen.size === seen.add(url).size) continue;
    const rank = rankOf(definition);
    if (rank === undefined) continue;
    const spellings = spellingsOf(model, definition, search, wanted);
    const summary = spellings.length > 0 && summaryOf(definition, rank);
    if (summary) for (const spelling of spellings) candidates.push({ ...summary, ...spelling });
  }
  return candidates;
}
