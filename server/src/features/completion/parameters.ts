import { CompletionItemKind } from 'vscode-languageserver-types';
import { matchEnd } from '../../syntax/characters';
import { Rank, type Offer } from './candidate';
import type { Spot } from './spot';

const NAME = /[^\s{}"]*/y;

/** After a `{` in a rule set with parameters, which may be anywhere, strings included. */
export function parameterOffer({ declaration, text, offset, rule }: Spot): Offer | undefined {
  const { parameters } = declaration.item;
  const start = parameters && rule ? text.lastIndexOf('{', offset - 1) + 1 : 0;
  const nameEnd = matchEnd(NAME, text, start);
  if (!parameters || start === 0 || nameEnd < offset) return undefined;
  const end = text[nameEnd] === '}' ? nameEnd + 1 : offset;
  return {
    typed: { start, end, text: text.slice(start, offset), isLast: false },
    candidates: parameters.map(({ text: name }) => ({
      text: `${name}}`,
      label: name,
      filter: name,
      kind: CompletionItemKind.Variable,
      rank: Rank.Own,
      detail: `Parameter of ${declaration.name}`,
    })),
  };
}
