// Codes: those of the system that is written, or else those of the element's binding.
import { CompletionItemKind } from 'vscode-languageserver-types';
import { isLocal } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import type { CodeMention } from '../../compiler/core/record';
import { codesOf, type CodeInfo } from '../../compiler/codes/content';
import { withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { isPrimitive } from '../../fhir/primitives';
import { boundCodes } from '../common/bound-codes';
import { codeCard } from '../cards/terminology-card';
import { matcher, Rank, type Candidate, type Offer, type Typed } from './candidate';
import type { Spot } from './spot';

/** The search through a long code system stops here. */
const MOST_CODES = 1000;

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replace(/\s+/g, ' ')}"`;
}

function codeCandidate(
  info: CodeInfo,
  prefix: string,
  withDisplay: boolean,
  typed: string,
  rank: Rank,
): Candidate {
  const { code, display, system } = info;
  const written = /^[^\s"]\S*$/.test(code) ? code : quoted(code);
  const text = prefix + written + (withDisplay && display ? ` ${quoted(display)}` : '');
  const start = typed.startsWith('#') ? '#' : typed !== '' && prefix.startsWith(typed) ? prefix : '';
  return {
    text,
    label: `#${written}`,
    // A code is often a number, and its display is what the author knows.
    filter: `${start}${written} ${display ?? ''}`.trimEnd(),
    kind: CompletionItemKind.EnumMember,
    rank,
    note: display,
    detail: system,
    describe: (later) => codeCard(later, info),
  };
}

/** An alias, or a local name, where the project has one. */
function systemSpeller(model: Model): (url: string | undefined) => string {
  const names = new Map(model.declarations('Alias').map(({ item, name }) => [item.aliasValue?.text, name]));
  return (url) => {
    if (url === undefined) return '';
    const system = names.has(url) ? undefined : model.definitions.find(url, ['codeSystem']);
    return names.get(url) ?? (system && isLocal(system) ? system.name : url);
  };
}

function takesSystem(element: Element | undefined): boolean {
  return !element?.facts.types.some(({ code }) => isPrimitive(code));
}

function matching(codes: Iterable<CodeInfo>, typed: string): CodeInfo[] {
  const matches = matcher(typed.replace(/^#?"?/, ''));
  const found: CodeInfo[] = [];
  for (const info of codes) {
    const isMatch = typeof info.code === 'string' && matches(info.code, info.display);
    if (isMatch && found.push(info) >= MOST_CODES) break;
  }
  return found;
}

/** Whole values, from the system on. */
export function boundCodeCandidates(model: Model, element: Element, { text, isLast }: Typed): Candidate[] {
  const spell = takesSystem(element) ? systemSpeller(model) : undefined;
  return matching(boundCodes(model, element), text).map((info) =>
    codeCandidate(info, `${spell?.(info.system) ?? ''}#`, spell !== undefined && isLast, text, Rank.Own),
  );
}

export function codeOffer(
  model: Model,
  { system, hasSystem, element }: CodeMention,
  typed: Typed,
  spot: Spot,
): Offer {
  if (!hasSystem && element && takesSystem(element) && spot.text[typed.start - 1] === '#') {
    const whole = { ...typed, start: typed.start - 1, text: `#${typed.text}` };
    return { typed: whole, filtered: true, candidates: boundCodeCandidates(model, element, whole) };
  }
  const url =
    system?.url ?? withoutVersion(model.withoutAlias(spot.text.slice(spot.word.start, typed.start - 1)));
  const bound = (element ? boundCodes(model, element) : []).filter(
    (info) => !hasSystem || info.system === url,
  );
  const withDisplay = typed.isLast && hasSystem && takesSystem(element) && spot.rule?.kind !== 'insert';
  const candidates = (codes: Iterable<CodeInfo>, rank: Rank): Candidate[] =>
    matching(codes, typed.text).map((info) => codeCandidate(info, '', withDisplay, typed.text, rank));
  const all = system ? codesOf(model, system).all() : [];
  return {
    typed,
    filtered: true,
    candidates: [...candidates(bound, Rank.Own), ...candidates(all, Rank.Allowed)],
  };
}
