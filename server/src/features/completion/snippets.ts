// Entries that write several lines. The editor's own snippets would be offered everywhere, strings included, so
// snippets/fsh.json gives them no prefix, and they are offered from here.
import { CompletionItemKind } from 'vscode-languageserver-types';
import SNIPPETS from '../../../../snippets/fsh.json';
import type { Element } from '../../fhir/element';
import { Rank, snippetText, type Candidate } from './candidate';

const { Slicing, ...ITEMS } = SNIPPETS;
/** It makes an id or a title of the name. Other editors just repeat the name. */
const NAME_TRANSFORM = /\$\{1\/.*\/g\}/;
const COPY_OF_LINE = /^\$\{TM_CURRENT_LINE.*?\/\$1\/\}/;

/** For the start of a line. An editor's filter finds `ValueSet` by `vs`, in any letter case. */
export function itemSnippets(hasTransforms: boolean): Candidate[] {
  return Object.entries(ITEMS).map(([name, { body, description }]) => ({
    text: `${name}…`,
    filter: name.replace(' with p', 'P'),
    snippet: body.map((line) => (hasTransforms ? line : line.replace(NAME_TRANSFORM, '$$1'))).join('\n'),
    kind: CompletionItemKind.Snippet,
    rank: Rank.Allowed,
    detail: description,
    describe: () => [{ fsh: body.map(preview).join('\n') }],
  }));
}

function preview(line: string): string {
  return line.replace(NAME_TRANSFORM, '…').replace(/\$\{\d[:|]([^,|}]*)[^}]*\}|\$\d|\\/g, '$1');
}

function awaitsSlicing({ facts, isChoice, isExtensionList, sliced }: Element): boolean {
  // The `^slicing` that is being typed has already given the element an empty slicing.
  const isSliced = (facts.slicing?.rules ?? facts.slicing?.discriminator) !== undefined;
  return !isSliced && !isExtensionList && !sliced && (facts.isList || isChoice);
}

/** After the `^` of a rule that starts with `head`. An element that is not known may well be a list. */
export function slicingSnippets(element: Element | undefined, head: string): Candidate[] {
  if (element && !awaitsSlicing(element)) return [];
  const lines = Slicing.body.map((line) => line.replace(COPY_OF_LINE, () => snippetText(head)));
  return [
    {
      text: 'slicing…',
      filter: 'slicing',
      snippet: lines.join('\n').slice('^'.length),
      kind: CompletionItemKind.Snippet,
      rank: Rank.Own,
      note: 'Slicing rules',
      detail: 'The rules that say how its slices differ',
    },
  ];
}
