import type { CompletionList, Position, Range } from 'vscode-languageserver-types';
import type { Model } from '../../project/model';
import type { Project } from '../../project/project';
import { cursorAt, mentionsAt, type Cursor, type PlacedMention } from '../../project/record-queries';
import { isSpaceAt } from '../../syntax/characters';
import * as T from '../../syntax/tokens';
import type { Span } from '../../syntax/tree';
import type { Offer } from './candidate';
import { capabilityOffer } from './capabilities';
import { codeWordsOffers } from './codes';
import { draftOffers } from './draft-rule-sets';
import { fhirPathOffers } from './fhirpath';
import { listOf, type ListOptions } from './list';
import { mentionOffers } from './mentions';
import { parameterOffer } from './parameters';
import { Habits } from './ranking/habits';
import { Spot } from './spot';
import { unitOffer } from './units';
import { wordOffers } from './words';

export { describeCompletion } from './list';

interface Options extends ListOptions {
  readonly markdown: boolean;
  /** The key that made the editor ask, where it was no letter. */
  readonly trigger?: string;
}

/** Used for a word that is not begun, so that the record says what belongs there. */
const PLACEHOLDER = 'zzz';
const MOST_MEANINGS = 5;

/** The tokens after which a name or a path comes. */
const BEFORE_A_NAME = [
  ...[T.Star, T.Equal, T.Separator, T.Wrapper, T.From, T.Contains, T.Only, T.Obeys, T.Insert, T.System],
  ...[T.ValueSet, T.ContentReference, T.NameKeyword, T.ContextKeyword],
];

/** Each place where a rule set is inserted gives its words a meaning, and knows more than the rule set does. */
function meaningsOf(found: readonly PlacedMention[]): PlacedMention[] {
  const inserted = found.filter(({ user }) => user.kind !== 'RuleSet');
  const distinct = new Map<string, PlacedMention>();
  for (const placed of inserted.length > 0 ? inserted : found) {
    const { mention } = placed;
    const element = 'scope' in mention ? mention.scope : 'element' in mention ? mention.element : undefined;
    const key = `${mention.kind} ${element?.id} ${element?.tree.owner.url}`;
    if (!distinct.has(key) && distinct.size < MOST_MEANINGS) distinct.set(key, placed);
  }
  return [...distinct.values()];
}

function recordedOffers(model: Model, spot: Spot, cursor: Cursor, inserted = 0): Offer[] | undefined {
  const found = mentionsAt(model, cursor).filter(
    ({ place, mention }) => place.exact && mention.kind !== 'index',
  );
  if (found.length === 0) return undefined;
  const { start, end } = found[0].place;
  // With the placeholder, a long item may be cut into other runs than the spot's.
  const shift = spot.offset - cursor.offset;
  const word = spot.typed({ start: start + shift, end: end + shift - inserted });
  if (!word) return [];
  const typed = { ...word, habits: Habits.at(model, cursor, start) };
  return meaningsOf(found.filter(({ place }) => place.start === start && place.end === end)).flatMap(
    ({ mention, user }) => mentionOffers(model, mention, typed, spot, user),
  );
}

/** Whether a name could begin at the cursor, where none has. */
function awaitsName(spot: Spot): boolean {
  const { touched, previous, text, offset, declaration } = spot;
  if (spot.inString)
    return spot.inFhirPath && (isSpaceAt(text, offset - 1) || '".(,'.includes(text[offset - 1]));
  if (touched && touched.tokenType !== T.Close) {
    // An instance's name may start with a digit.
    if (touched.tokenType === T.Numeral) return spot.follows(T.Equal);
    return touched.tokenType === T.ArgumentList || '.[^#'.includes(text[offset - 1]);
  }
  if (!previous) return false;
  if (previous.tokenType === T.Star)
    return declaration.kind !== 'CodeSystem' && declaration.kind !== 'ValueSet';
  return spot.mayGetType || BEFORE_A_NAME.some((type) => T.is(previous, type));
}

function offersAt(project: Project, uri: string, fileOffset: number, spot: Spot, options: Options): Offer[] {
  if (spot.inComment) return [];
  const unit = unitOffer(project.model, spot);
  if (unit || options.trigger === "'") return unit ? [unit] : [];
  const codes = codeWordsOffers(project.model, spot);
  if (codes.some(({ candidates }) => candidates.length > 0)) return codes;
  if (options.trigger === ' ' && spot.isComplete) return [];
  const parameters = parameterOffer(spot);
  if (parameters) return [parameters];
  if (options.trigger === '{') return [];
  const capability = capabilityOffer(project.model, spot);
  if (capability) return [capability];
  const inPath = fhirPathOffers(project.model, spot);
  if (inPath) return inPath;
  if (spot.inString && !spot.inFhirPath) return [];
  const words = wordOffers(project.model, spot, options.vsCode ?? false);
  if (spot.startsLine || spot.declaresConcept || spot.metadata?.codes) return words;
  const recorded = recordedOffers(project.model, spot, spot.cursor);
  if (recorded || !awaitsName(spot)) return [...(recorded ?? draftOffers(project.model, spot)), ...words];
  const { text } = project.file(uri)!.tree;
  const supposed = project.speculate(
    uri,
    text.slice(0, fileOffset) + PLACEHOLDER + text.slice(fileOffset),
    () => {
      const cursor = cursorAt(project, uri, fileOffset);
      return cursor && recordedOffers(project.model, spot, cursor, PLACEHOLDER.length);
    },
  );
  return [...(supposed ?? draftOffers(project.model, spot)), ...words];
}

export function complete(
  project: Project,
  uri: string,
  position: Position,
  options: Options,
): CompletionList {
  const document = project.file(uri)?.document;
  const fileOffset = document?.offsetAt(position) ?? 0;
  const cursor = document && cursorAt(project, uri, fileOffset);
  if (!cursor) return { isIncomplete: false, items: [] };
  const runStart = fileOffset - cursor.offset;
  const rangeOf = ({ start, end }: Span): Range => ({
    start: document.positionAt(runStart + start),
    end: document.positionAt(runStart + end),
  });
  const spot = new Spot(cursor, options.snippets);
  return listOf(project, spot, offersAt(project, uri, fileOffset, spot, options), rangeOf, options);
}
