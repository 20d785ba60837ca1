// Hover on a code or a unit.
import type { CodeMention } from '../../compiler/core/record';
import { UCUM } from '../../fhir/well-known-systems';
import type { Model } from '../../project/model';
import { mentionsAt, type Cursor } from '../../project/record-queries';
import * as T from '../../syntax/tokens';
import type { Span } from '../../syntax/tree';
import type { Code } from '../../terminology/code';
import { gapInValueSet } from '../../terminology/gaps';
import { grammarOf } from '../../terminology/grammars';
import { describeUnit } from '../../terminology/grammars/units';
import { terminologyOf } from '../../terminology/terminology';
import { paragraph, stacked, type Card } from '../cards/card';
import { codeCard } from '../cards/terminology-card';
import { unitCard } from '../cards/unit-card';
import { bindingOf, boundCodes } from '../common/bound-codes';
import {
  codesUsedInGuide,
  codesUsedInPackages,
  languageOf,
  systemCodes,
  systemOf,
} from '../common/known-codes';
import type { Statement } from '../common/statement-at';

/** The system's own word first, then a server's, then the display that others give the code. */
function codeIn(model: Model, mention: CodeMention, system: string, cursor: Cursor): Code | undefined {
  const code = mention.word.text;
  const own = systemCodes(model, mention, system);
  const grammar = grammarOf(system);
  const listed = own?.get(code);
  if (listed || own?.isComplete || grammar?.faultOf(code)) return listed;
  const isIt = (other: Code): boolean =>
    other.code === code && other.system === system && other.display !== undefined;
  return (
    terminologyOf(model.store).outside?.lookUp({ system, code }, languageOf(model, cursor.declaration)) ??
    boundCodes(model, mention.element).find(isIt) ??
    codesUsedInPackages(model, system)
      .flatMap((codes) => codes.get(code) ?? [])
      .find(isIt) ??
    codesUsedInGuide(model, system, cursor).find(isIt)
  );
}

function cardOfUnit(code: string): Card | undefined {
  const unit = describeUnit(code);
  return unit && unitCard(unit);
}

function cardOf(model: Model, mention: CodeMention, cursor: Cursor, start: number): Card | undefined {
  const { hasSystem, element, word } = mention;
  const system = hasSystem ? systemOf(model, mention, cursor.run.text, start) : undefined;
  const info =
    system === undefined
      ? boundCodes(model, element).find(({ code }) => code === word.text)
      : system !== UCUM && codeIn(model, mention, system, cursor);
  const mayBeUnit =
    system === undefined ? element?.name === 'code' && element.parent?.child('unit') : system === UCUM;
  const card = (mayBeUnit && cardOfUnit(word.text)) || (info ? codeCard(model, info) : undefined);
  const gap = bindingGap(model, mention, system);
  return gap ? stacked(card, gap) : card;
}

/** Says so where the code gets no mark only because its binding cannot be checked. */
function bindingGap(
  model: Model,
  { element, word }: CodeMention,
  system: string | undefined,
): Card | undefined {
  const { strength, valueSet: url } = bindingOf(element) ?? {};
  if (strength !== 'required' || url === undefined) return undefined;
  const terminology = terminologyOf(model.store);
  const valueSet = terminology.valueSet(url);
  const gap = gapInValueSet(valueSet, system);
  if (!gap || terminology.contains(url, { system, code: word.text }) !== undefined) return undefined;
  return [
    paragraph(
      { strong: 'Not checked:' },
      ' the binding to ',
      { code: valueSet?.name ?? url },
      `, since ${gap}.`,
    ),
  ];
}

export function onCode(
  model: Model,
  cursor: Cursor,
  { touched }: Statement,
): { span: Span; card: Card } | undefined {
  if (touched?.tokenType === T.Unit) {
    const card = cardOfUnit(cursor.run.text.slice(touched.start + 1, touched.end - 1));
    return card && { span: touched, card };
  }
  const found = mentionsAt(model, cursor);
  // A name that touches the cursor too, such as the system's, is the nearer one.
  for (const { mention, place } of found[0]?.mention.kind === 'code' ? found : []) {
    const card = mention.kind === 'code' && cardOf(model, mention, cursor, place.start);
    if (card) return { span: place, card };
  }
  return undefined;
}
