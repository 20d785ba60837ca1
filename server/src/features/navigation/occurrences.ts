// Reads an item's record as a list of words, each with what it refers to.
import type { Declaration } from '../../source/declaration';
import { isLocal, type Definition } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import { type Place, type Site } from '../../source/places';
import type { CodeMention, Mention, SliceMention } from '../../compiler/core/record';
import { withUsers, type Cursor } from '../../project/record-queries';
import { boundValueSet, codesOf, composeOf } from '../../compiler/for-features';
import { parameterUses } from '../../syntax/template';
import type { Word } from '../../syntax/tree';
import { definitionAt } from './addresses';
import { assignedUses } from './assigned-uses';
import { supplementedBy } from './code-uses';
import { isSamePlace } from './cursor';
import { occurrence, partOf, withoutQuotes, type Occurrence, type Role } from './occurrence';
import {
  codeReferent,
  definitionReferent,
  elementReferent,
  itemReferent,
  ownerOf,
  parameterReferent,
  placeKey,
  unknownReferent,
  type Referent,
} from './referent';
import { unreachedMentions } from './unreached';

/** A code system can be very long, so only the concepts that are asked for are listed. */
export type ConceptFilter = (code: Word, site: Site) => boolean;

export function conceptsNamed(names: readonly string[]): ConceptFilter {
  return ({ text }) => names.includes(text);
}

export function conceptsNear({ run, offset }: Cursor): ConceptFilter {
  return ({ start, end }, site) =>
    site.insert !== undefined || (site.run === run && start - 1 <= offset && offset <= end);
}

/** All that checking these items met, wherever it is written. */
export function occurrencesBy(
  model: Model,
  users: Iterable<Declaration>,
  wanted: ConceptFilter,
): Occurrence[] {
  const all = [...users].flatMap((user) => {
    const record = model.recordOf(user);
    const assigned = assignedUses(model, user, record);
    const settled = new Set(assigned.map(({ mention }) => mention));
    const mentioned = [...record.mentions, ...unreachedMentions(model, user, record)].flatMap((mention) =>
      mention.kind === 'index' || settled.has(mention) ? [] : ofMention(model, user, mention),
    );
    return declared(user).concat(conceptOccurrences(model, user, wanted), mentioned, assigned);
  });
  // A rule set alone can only guess what its words mean, so an item that inserts it has the last word.
  const isGuess = ({ user, mention }: Occurrence): boolean =>
    user.kind === 'RuleSet' && mention !== undefined;
  if (!all.some(isGuess)) return all;
  const known = new Set(all.flatMap((one) => (one.site.insert && !isGuess(one) ? placeKey(one.place) : [])));
  return all.filter((one) => !isGuess(one) || !known.has(placeKey(one.place)));
}

/** The occurrences that may lie at the cursor. */
export function occurrencesNear(model: Model, cursor: Cursor): Occurrence[] {
  return occurrencesBy(model, withUsers(model, cursor.declaration), conceptsNear(cursor));
}

export function touches({ run, offset }: Cursor, place: Place): boolean {
  return place.run === run && place.start <= offset && offset <= place.end;
}

/** Those of the narrowest word at the cursor. */
export function atCursor(occurrences: readonly Occurrence[], cursor: Cursor): Occurrence[] {
  const at = (offset: number): Occurrence[] =>
    occurrences.filter(({ place }) => touches({ ...cursor, offset }, place));
  let touched = at(cursor.offset);
  if (touched.length === 0 && /[#{]/.test(cursor.run.text.charAt(cursor.offset)))
    touched = at(cursor.offset + 1);
  const known = touched.filter(({ referent }) => referent.kind !== 'unknown');
  const width = ({ place }: Occurrence): number => place.end - place.start;
  const candidates = (known.length > 0 ? known : touched).sort((a, b) => width(a) - width(b));
  return candidates.filter(({ place }) => isSamePlace(place, candidates[0].place));
}

function declared(user: Declaration): Occurrence[] {
  const { item } = user;
  if (!item.name) return [];
  const site = { run: item.runs[0] };
  const referent = itemReferent(user);
  const id = user.metadata('Id')?.name;
  const parameter = (word: Word, role: Role): Occurrence =>
    occurrence({ referent: parameterReferent(user, word.text), role, user, site, word });
  return [
    occurrence({ referent, role: 'declaration', user, site, word: item.name }),
    ...(id ? [occurrence({ referent, role: 'id', user, site, word: id })] : []),
    ...(item.parameters ?? []).map((word) => parameter(word, 'declaration')),
    ...(item.parameters ? parameterUses(item) : []).map((word) => parameter(word, 'use')),
  ];
}

/** A supplement adds to the concepts of another code system, so its codes are uses of those. */
function ifItHas(model: Model, supplemented: Definition | undefined, code: string): Definition | undefined {
  return supplemented && codesOf(model, supplemented).get(code) ? supplemented : undefined;
}

export function conceptOccurrences(model: Model, user: Declaration, wanted: ConceptFilter): Occurrence[] {
  if (user.kind !== 'CodeSystem') return [];
  const found: Occurrence[] = [];
  const supplemented = supplementedBy(model, user);
  for (const { rules } of model.expansionsOf(user)) {
    for (const { rule, site } of rules) {
      if (!('codes' in rule)) continue;
      for (const value of rule.codes) {
        const { code } = value;
        if (!code.text || !wanted(code, site)) continue;
        const base = ifItHas(model, supplemented, code.text);
        const role = !base && rule.kind === 'concept' && value === rule.codes.at(-1) ? 'declaration' : 'use';
        const referent = codeReferent(base ? ownerOf(base) : { declaration: user }, code.text);
        found.push(occurrence({ referent, role, user, site, word: withoutQuotes(site, code) }));
      }
    }
  }
  return found;
}

function ofMention(
  model: Model,
  user: Declaration,
  mention: Exclude<Mention, { kind: 'index' }>,
): Occurrence {
  const { site } = mention;
  const bar = mention.word.text.indexOf('|');
  const word =
    mention.kind === 'code'
      ? withoutQuotes(site, mention.word)
      : bar > 0
        ? partOf(mention.word, 0, bar)
        : mention.word;
  const usual = 'declares' in mention && mention.declares ? 'declaration' : 'use';
  const of = (referent = unknownReferent(word.text), role: Role = usual, behind?: Referent): Occurrence =>
    occurrence({ referent, role, user, site, word, mention, behind });
  if (mention.kind === 'element') return of(mention.element && elementReferent(mention.element));
  if (mention.kind === 'code') {
    const isOwn = user.kind === 'CodeSystem' && mention.system === model.definitionOf(user);
    const base = isOwn ? ifItHas(model, supplementedBy(model, user), word.text) : undefined;
    const system = base ?? mention.system ?? boundSystem(model, mention);
    return of(system ? codeReferent(ownerOf(system), word.text) : unknownReferent(`#${word.text}`));
  }
  const named =
    mention.kind === 'slice'
      ? inBrackets(mention)
      : mention.declaration
        ? itemReferent(mention.declaration)
        : mention.definition && definitionReferent(mention.definition);
  if (mention.alias) return of(itemReferent(mention.alias), usual, named);
  const addressed = !named && mention.kind === 'name' ? definitionAt(model, word.text) : undefined;
  return addressed ? of(definitionReferent(addressed), 'address') : of(named);
}

function inBrackets({ definition, element, scope, declares }: SliceMention): Referent | undefined {
  if (definition && !declares) return definitionReferent(definition);
  return element && element !== scope ? elementReferent(element) : undefined;
}

/** The project's code system that a bare `#code` comes from, going by the element's binding. */
function boundSystem(model: Model, { hasSystem, element, word }: CodeMention): Definition | undefined {
  const valueSets = new Set([!hasSystem && element ? boundValueSet(model, element) : undefined]);
  for (const valueSet of valueSets) {
    if (!valueSet || !isLocal(valueSet)) continue;
    for (const included of composeOf(model, valueSet)?.include ?? []) {
      const system = included?.system ? model.definitions.find(included.system, ['codeSystem']) : undefined;
      if (system && isLocal(system) && codesOf(model, system).get(word.text)) return system;
      for (const url of included?.valueSet ?? []) valueSets.add(model.definitions.find(url, ['valueSet']));
    }
  }
  return undefined;
}
