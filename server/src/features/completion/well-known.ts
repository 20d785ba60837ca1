// Code systems by the names that people call them: nothing in `http://unitsofmeasure.org` says UCUM.
import { CompletionItemKind } from 'vscode-languageserver-types';
import { withoutVersion } from '../../fhir/canonicals';
import {
  LOINC,
  SNOMED_CT,
  WELL_KNOWN_SYSTEMS,
  wellKnownSystem,
  wellKnownTitle,
} from '../../fhir/well-known-systems';
import { Rank, type Candidate } from './candidate';

const SHORTEST_WORD = 3;
/** Above any definition that merely has the word in its name. */
export const CALLED_SO = 3;

/** The word for this system that starts as the typed text does. */
export function wordFor(url: string, typed: string): string | undefined {
  const begun = typed.toLowerCase().replace(/[$-]/g, '');
  if (begun.length < SHORTEST_WORD) return undefined;
  const bare = withoutVersion(url);
  return WELL_KNOWN_SYSTEMS.find((system) => system.url === bare)?.words.find((word) =>
    word.startsWith(begun),
  );
}

/** With nothing typed, a new guide would have no code system to offer. */
export function usualSystems(aliases: readonly Candidate[]): Candidate[] {
  return [LOINC, SNOMED_CT]
    .filter((url) => !aliases.some(({ detail }) => detail === url))
    .map((url) => ({
      text: url,
      kind: CompletionItemKind.Module,
      rank: Rank.Allowed,
      note: wellKnownTitle(url),
    }));
}

/** `alias` is the name that the URL is being given, if any. */
export function wellKnownCandidates(typed: string, alias = ''): Candidate[] {
  const meant = wellKnownSystem(alias);
  return WELL_KNOWN_SYSTEMS.flatMap((system): Candidate[] => {
    const { url, title } = system;
    const word = wordFor(url, typed);
    if (!word && !(url.startsWith(typed) && (system === meant || typed.includes(':')))) return [];
    return [
      {
        text: url,
        filter: word && typed,
        kind: CompletionItemKind.Module,
        rank: Rank.Fitting,
        favour: system === meant ? 2 * CALLED_SO : word ? CALLED_SO : 0,
        note: title,
        detail: `Code system: ${title}`,
      },
    ];
  });
}
