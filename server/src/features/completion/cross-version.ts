// Cross-version extensions whose package the guide does not declare: exact with a cached copy, and guessed without.
import { CompletionItemKind } from 'vscode-languageserver-types';
import { crossVersionPackage, crossVersionUrl, lastPart } from '../../fhir/canonicals';
import {
  foreignElements,
  goesOnBasic,
  guessedReleases,
  undeclaredCopies,
  type ForeignElement,
} from '../../fhir/cross-version';
import type { Element } from '../../fhir/element';
import { formatCardinality } from '../../fhir/facts';
import type { ExtensionContext, Release } from '../../fhir/library';
import { chainOf } from '../../fhir/relatives';
import type { Model } from '../../project/model';
import { definitionCard } from '../cards/definition-card';
import { foreignCard, undeclaredCard } from '../cards/foreign-elements';
import { Rank, type Candidate } from './candidate';
import { searchable, type Search } from './search';

/** Each costs the reading of two definitions. */
const MOST_FOREIGN_TYPES = 20;

export interface Place {
  /** The element that would take the extension, where that is known. */
  readonly host?: Element;
  readonly search: Search;
  /** Whether an extension with these contexts is meant for the list's host. */
  fits(contexts: readonly ExtensionContext[]): boolean;
  /** A modifier goes only in `modifierExtension`, and nothing else does. */
  takes(isModifier: boolean | undefined): boolean;
  snippetOf(url: string, cardinality: string): string | undefined;
}

/** The types whose elements the typed URL may be heading for. */
function typesTyped({ library }: Model, release: Release, typed: string): string[] {
  const prefix = crossVersionUrl(release, '');
  if (!typed.startsWith(prefix)) return [];
  const [begun, ...rest] = typed.slice(prefix.length).split('.');
  if (rest.length > 0) return [begun];
  const core = library.core(release);
  return [...core.entries('resource'), ...core.entries('type')]
    .flatMap(({ id = '' }) => (id.toLowerCase().startsWith(begun.toLowerCase()) ? [id] : []))
    .slice(0, MOST_FOREIGN_TYPES);
}

/** The types whose elements may go on the host, or on an element above it. */
function typesOn({ library }: Model, release: Release, host: Element | undefined): string[] {
  if (!host) return [];
  if (host.parent || host.name !== 'Basic')
    return chainOf(host).flatMap((link) => (link.parent ? (link.onlyType?.code ?? []) : link.name));
  const resources = library.core(release).entries('resource');
  return resources.flatMap(({ id = '' }) => (id === 'Basic' || goesOnBasic(library, release, id) ? id : []));
}

function undeclaredCandidates(model: Model, { search, fits, takes, snippetOf }: Place): Candidate[] {
  const extensions = undeclaredCopies(model.library).flatMap((copy) => copy.entries('extension'));
  return extensions.flatMap((extension): Candidate[] => {
    const { url, source, title, contexts = [], cardinality = '0..*' } = extension;
    if (url === undefined || !search.findsUrl(searchable(extension).url) || !takes(extension.isModifier))
      return [];
    const isFitting = fits(contexts);
    if (!isFitting && !search.isUrl) return [];
    const candidate: Candidate = {
      ...search.urlSpelling(url),
      kind: CompletionItemKind.Property,
      rank: isFitting ? Rank.Fitting : Rank.Remote,
      note: `needs ${source.id}`,
      detail: `Needs ${source.id}. ${cardinality}: ${title ?? lastPart(url)}`,
      dependency: source.id,
      isFound: search.isWord,
      snippet: snippetOf(url, cardinality),
      describe: (later) => undeclaredCard(later, extension),
    };
    return [candidate];
  });
}

function guessedCandidates(model: Model, foreign: ForeignElement, place: Place): Candidate[] {
  const { search, fits, takes, snippetOf } = place;
  const { release, element, url, context, substitute, isLikely } = foreign;
  if (!search.findsUrl(url.toLowerCase())) return [];
  const isFitting = fits([{ type: 'element', expression: context }]);
  if (!isFitting && !search.isUrl) return [];
  const common = { kind: CompletionItemKind.Property, rank: isFitting ? Rank.Fitting : Rank.Remote };
  const [spelling, cardinality] = [search.urlSpelling(url), formatCardinality(element.facts)];
  const candidates: Candidate[] = [];
  // A word finds the pack's extension by itself, but the start of a cross-version URL does not.
  if (substitute?.url && !search.findsUrl(substitute.url.toLowerCase()) && takes(substitute.isModifier)) {
    candidates.push({
      ...{ ...common, ...search.urlSpelling(substitute.url), filter: spelling.filter ?? url, isFound: true },
      note: `for ${element.id}`,
      detail: `HL7's extensions pack has this for ${release.toUpperCase()}'s ${element.id}.`,
      snippet: snippetOf(substitute.url, substitute.cardinality ?? cardinality),
      describe: (later) => definitionCard(later, substitute),
    });
  }
  if (isLikely && takes(element.facts.isModifier)) {
    const dependency = crossVersionPackage(release, model.library.release);
    candidates.push({
      ...{ ...common, ...spelling, dependency, isFound: search.isWord },
      note: `unconfirmed, needs ${dependency}`,
      detail: `Unconfirmed. Needs ${dependency}. ${release.toUpperCase()} ${cardinality}: ${element.facts.short ?? element.id}`,
      snippet: snippetOf(url, cardinality),
      describe: (later) => foreignCard(later, foreign),
    });
  }
  return candidates;
}

export function undeclaredExtensions(model: Model, place: Place): Candidate[] {
  const { host, search } = place;
  const guessed = guessedReleases(model.library).flatMap((release) =>
    [...new Set([...typesOn(model, release, host), ...typesTyped(model, release, search.text)])]
      .flatMap((type) => foreignElements(model.library, release, type))
      .flatMap((foreign) => guessedCandidates(model, foreign, place)),
  );
  return [...undeclaredCandidates(model, place), ...guessed];
}
