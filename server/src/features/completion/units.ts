// UCUM units, by code or by name.
import { CompletionItemKind } from 'vscode-languageserver-types';
import type { Element } from '../../fhir/element';
import { UCUM } from '../../fhir/well-known-systems';
import type { Model } from '../../project/model';
import { mentionsAt } from '../../project/record-queries';
import { lineStart } from '../../syntax/characters';
import { allUnits, COMMON_UNITS, describeUnit, type UnitInfo } from '../../terminology/grammars/units';
import { unitCard } from '../cards/unit-card';
import { boundCodes } from '../common/bound-codes';
import { codesUsedInGuide } from '../common/known-codes';
import { Rank, type Candidate, type Offer } from './candidate';
import { wordMatcher } from './code-candidate';
import type { Spot } from './spot';

const LONGEST_TYPED = 200;

/** The binding may be on the quantity or on its code. */
function boundUnits(model: Model, element: Element | undefined): string[] {
  const code = element?.name === 'code' ? element : element?.child('code');
  const fixed = code?.facts.assigned?.value;
  const bound = [code, element]
    .flatMap((one) => boundCodes(model, one))
    .filter(({ system }) => system === UCUM);
  return [...(typeof fixed === 'string' ? [fixed] : []), ...bound.map((one) => one.code)];
}

export function unitCandidates(
  model: Model,
  element: Element | undefined,
  typed: string,
  spot: Spot,
): Candidate[] {
  const described = (codes: Iterable<string>): UnitInfo[] =>
    [...codes].flatMap((code) => describeUnit(code) ?? []);
  const groups: [readonly UnitInfo[], Rank][] = [
    [described(boundUnits(model, element)), Rank.Own],
    [described(codesUsedInGuide(model, UCUM, spot.cursor).map(({ code }) => code)), Rank.Fitting],
    [described(COMMON_UNITS), Rank.Allowed],
    [allUnits(), Rank.Word],
  ];
  const matches = wordMatcher(typed);
  return groups.flatMap(([units, rank]) =>
    units
      .filter(({ code, name, synonyms }) => matches(code, name, ...synonyms))
      .map((unit) => ({
        text: unit.code,
        filter: `${unit.code} ${unit.name}`,
        kind: CompletionItemKind.Unit,
        rank,
        isFound: true,
        note: unit.name,
        detail: unit.property,
        describe: () => unitCard(unit),
      })),
  );
}

function assignedElement(model: Model, { rule, cursor }: Spot): Element | undefined {
  const name = (rule?.kind === 'caret' ? rule.caretPath : rule?.path)?.segments.at(-1)?.name;
  const { mention } = (name && mentionsAt(model, { ...cursor, offset: name.start })[0]) ?? {};
  return mention?.kind === 'element' ? mention.element : undefined;
}

/** Inside the quotes of `5 'mg'`, whether or not they are closed yet. */
export function unitOffer(model: Model, spot: Spot): Offer | undefined {
  const { text, offset } = spot;
  if (spot.inString) return undefined;
  const line = text.slice(Math.max(lineStart(text, offset), offset - LONGEST_TYPED), offset);
  const typed = /\s[=:] +(?:[-+.\deE]+ *)?'([^'"]*)$/.exec(line)?.[1];
  if (typed === undefined) return undefined;
  const rest = /^[^'\s]*(?=')/.exec(spot.restOfLine(offset))?.[0];
  const candidates = unitCandidates(model, assignedElement(model, spot), typed, spot);
  return {
    typed: { start: offset - typed.length, end: offset + (rest?.length ?? 0), text: typed, isLast: false },
    filtered: true,
    candidates:
      rest !== undefined
        ? candidates
        : candidates.map((one) => ({ ...one, label: one.text, text: `${one.text}'` })),
  };
}
