// Paths in a rule set that nothing inserts yet, so that no check has said what they are about.
import { CompletionItemKind } from 'vscode-languageserver-types';
import type { Element } from '../../fhir/element';
import type { Model } from '../../project/model';
import { touches } from '../common/statement-at';
import { Rank, type Candidate, type Offer } from './candidate';
import { elementCandidates } from './paths';
import { Habits } from './ranking/habits';
import type { Spot } from './spot';

/** What a caret rule without a path may turn out to be about. */
const CARET_HOSTS = ['StructureDefinition', 'ValueSet', 'CodeSystem', 'ElementDefinition'];

function scopeIn(model: Model, type: string, names: readonly string[]): Element | undefined {
  const definition = model.definitions.type(type);
  return names.reduce((scope, name) => scope?.child(name), definition && model.trees.open(definition));
}

export function draftOffers(model: Model, spot: Spot): Offer[] {
  const { rule, offset, declaration } = spot;
  if (declaration.kind !== 'RuleSet' || !rule) return [];
  const isCaret = rule.kind === 'caret' && offset >= rule.caretPath.start;
  const segments = (isCaret ? rule.caretPath : rule.path)?.segments ?? [];
  const at = segments.findIndex(({ name }) => touches(name, offset));
  const span =
    segments[at]?.name ?? (isCaret && spot.text[offset - 1] === '^' && { start: offset, end: offset });
  const word = span && spot.typed(span);
  if (!word || word.text.includes('{')) return [];
  const typed = { ...word, habits: Habits.at(model, spot.cursor, word.start) };
  if (!isCaret) {
    const candidates = [...(typed.habits?.afterSameName ?? [])]
      .filter((text) => /^[a-z]\w*(?:\[x\])?$/.test(text))
      .map((text): Candidate => ({
        text,
        kind: CompletionItemKind.Field,
        rank: Rank.Allowed,
        note: 'used in this guide',
      }));
    return [{ typed, candidates }];
  }
  const names = segments.slice(0, Math.max(at, 0)).map(({ name }) => name.text);
  const hosts = rule.path || rule.indent > 0 ? ['ElementDefinition'] : CARET_HOSTS;
  const candidates = hosts.flatMap((type) => {
    const scope = scopeIn(model, type, names);
    return scope ? elementCandidates(model, { scope, mode: 'caret' }) : [];
  });
  return [{ typed, candidates }];
}
