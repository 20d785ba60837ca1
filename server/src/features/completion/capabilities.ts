// In a CapabilityStatement, the search parameters and the profiles for the type of the resource at the cursor.
import { CompletionItemKind } from 'vscode-languageserver-types';
import { isLocal, nameOf, type Definition } from '../../compiler/core/definitions';
import { canonicalUrl } from '../../compiler/core/names';
import type { Model } from '../../project/model';
import { withUsers } from '../../project/record-queries';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { textAt, writtenAt } from '../../source/places';
import { printCanonical, printString } from '../../syntax/print-values';
import type { Span } from '../../syntax/tree';
import { definitionCard, homeOf, titleOf } from '../cards/definition-card';
import { assignedValue, Assignments } from '../common/assignments';
import { Rank, type Candidate, type Offer, type Typed } from './candidate';
import { aliasCandidate, aliasesMatching } from './definitions';
import { Search, searchable } from './search';
import { searchParametersOf } from './search-parameters';
import type { Spot } from './spot';

const PATH = /^rest\.resource\.(?:searchParam\.(name|definition)|profile|supportedProfile)$/;

/** What is written around the word: quotes, `Canonical(…)`, or nothing yet. */
type Form = 'string' | 'canonical' | 'bare';

interface Slot {
  readonly typed: Typed;
  readonly form: Form;
}

function wordOf(expanded: ExpandedRule): { span: Span; form: Form } | undefined {
  const value = assignedValue(expanded);
  if (value?.kind === 'name') return { span: value, form: 'bare' };
  if (value?.kind !== 'canonical' && (value?.kind !== 'string' || value.multiline)) return undefined;
  const written = textAt(expanded.site, value);
  if (value.kind === 'string') {
    const isClosed = written.length > 1 && written.endsWith('"');
    return { span: { start: value.start + 1, end: value.end - Number(isClosed) }, form: 'string' };
  }
  const start = value.start + written.indexOf('(') + 1;
  return { span: value.targets.at(0) ?? { start, end: start }, form: 'canonical' };
}

/** The rule's value, if the cursor is in it. For an inserted rule, that may be in an argument. */
function slotOf(expanded: ExpandedRule, spot: Spot): Slot | undefined {
  const word = wordOf(expanded);
  if (!word) {
    const awaitsValue =
      expanded.rule === spot.rule && !assignedValue(expanded) && spot.offset > expanded.rule.end;
    const typed = awaitsValue ? spot.typed() : undefined;
    return typed && { typed, form: 'bare' };
  }
  const place = writtenAt(expanded.site, word.span);
  const isHere =
    place.exact && place.run === spot.cursor.run && place.start <= spot.offset && spot.offset <= place.end;
  const typed = isHere ? spot.typed(place) : undefined;
  return typed && { typed, form: word.form };
}

function rankOf(definition: Definition): Rank {
  if (isLocal(definition)) return Rank.Own;
  return /^(dependency|predefined)$/.test(definition.source.role) ? Rank.Fitting : Rank.Allowed;
}

/** `chosen` are those that a sibling element points to. */
function definitionCandidates(
  model: Model,
  { typed, form }: Slot,
  definitions: readonly Definition[],
  chosen: ReadonlySet<Definition>,
): Candidate[] {
  const search = new Search(typed.text);
  const urls = new Set(definitions.map((definition) => canonicalUrl(model, definition)));
  const aliases = (form === 'string' ? [] : aliasesMatching(model, typed.text))
    .filter(({ item }) => urls.has(item.aliasValue?.text.split('|')[0] ?? ''))
    .map((alias) => aliasCandidate(alias, Rank.Fitting, typed.text));
  const found = definitions.flatMap((definition): Candidate[] => {
    const url = canonicalUrl(model, definition);
    if (!search.finds({ ...searchable(definition), url: url.toLowerCase() })) return [];
    const name = isLocal(definition) && form !== 'string' && !search.isUrl ? definition.name : undefined;
    const spelling = name === undefined ? search.urlSpelling(url) : { text: name, label: name, filter: name };
    const whole = name === undefined ? printString(url) : printCanonical(name);
    return [
      {
        ...spelling,
        ...(form === 'bare' && { text: whole }),
        ...(form === 'canonical' && { followedBy: ')' }),
        kind: CompletionItemKind.Reference,
        rank: rankOf(definition),
        favour: chosen.has(definition) ? 5 : 0,
        isFound: true,
        note: homeOf(definition),
        detail: titleOf(definition) ?? nameOf(definition),
        describe: (later) => definitionCard(later, definition),
      },
    ];
  });
  return [...aliases, ...found];
}

function candidatesFor(
  assignments: Assignments,
  expanded: ExpandedRule,
  slot: Slot,
  member?: string,
): Candidate[] | undefined {
  const { model } = assignments;
  const { definitions } = model;
  const type = assignments.near(expanded, member ? 2 : 1, 'type');
  if (type === undefined || definitions.ancestryOf(type).length === 0) return undefined;
  if (!member) {
    // A profile whose parent is missing may be of this type too.
    const profiles = definitions
      .all(['profile', 'resource'])
      .filter((one) => (definitions.typeOf(one) ?? type) === type);
    return definitionCandidates(model, slot, profiles, new Set());
  }
  const parameters = searchParametersOf(model, type);
  const sibling = assignments.near(expanded, 1, member === 'name' ? 'definition' : 'name')?.split('|')[0];
  if (member === 'definition') {
    const chosen = parameters.flatMap(({ code, definition }) => (code === sibling ? definition : []));
    return definitionCandidates(
      model,
      slot,
      parameters.map(({ definition }) => definition),
      new Set(chosen),
    );
  }
  return parameters.map(({ code, type: searchType, definition }) => ({
    text: slot.form === 'bare' ? printString(code) : code,
    label: code,
    filter: code,
    kind: CompletionItemKind.Value,
    rank: code.startsWith('_') ? Rank.Word : rankOf(definition),
    favour: [definition.name, definition.id, canonicalUrl(model, definition)].includes(sibling ?? '') ? 5 : 0,
    note: searchType,
    detail: `Search parameter in ${homeOf(definition)}`,
    describe: (later) => definitionCard(later, definition),
  }));
}

export function capabilityOffer(model: Model, spot: Spot): Offer | undefined {
  if (spot.rule?.kind !== 'assignment' && spot.rule?.kind !== 'insert') return undefined;
  for (const user of withUsers(model, spot.declaration)) {
    const definition = model.definitionOf(user);
    if (!definition || model.definitions.resourceTypeOf(definition) !== 'CapabilityStatement') continue;
    const assignments = new Assignments(model, model.recordOf(user));
    for (const expanded of assignments.record.rules) {
      const slot = expanded.rule.kind === 'assignment' && slotOf(expanded, spot);
      const path = slot && PATH.exec(expanded.steps.map(({ segment }) => segment.name.text).join('.'));
      const candidates = slot && path && candidatesFor(assignments, expanded, slot, path.at(1));
      if (candidates) return { typed: slot.typed, candidates, filtered: path[1] !== 'name' };
    }
  }
  return undefined;
}
