// Rule sets and invariants.
import { CompletionItemKind } from 'vscode-languageserver-types';
import type { Declaration } from '../../source/declaration';
import type { Model } from '../../project/model';
import { itemCard } from '../cards/item-card';
import { placeholder, Rank, snippetText, type Candidate, type Typed } from './candidate';

export function ruleSetCandidates(model: Model, { isLast }: Typed, inserter: Declaration): Candidate[] {
  const ruleSets = model.declarations('RuleSet').filter((ruleSet) => ruleSet !== inserter);
  return ruleSets.map((ruleSet) => {
    const { name, item, fileName } = ruleSet;
    const parameters = item.parameters?.map(({ text }) => text);
    const holes = isLast
      ? parameters?.map((parameter, index) => placeholder(index + 1, parameter))
      : undefined;
    return {
      text: name,
      snippet: holes && `${snippetText(name)}(${holes.join(', ')})`,
      kind: CompletionItemKind.Function,
      rank: Rank.Own,
      note: parameters && `(${parameters.join(', ')})`,
      detail: `Rule set in ${fileName}`,
      describe: (later) => itemCard(later, ruleSet),
    };
  });
}

export function invariantCandidates(model: Model): Candidate[] {
  return model.declarations('Invariant').map((invariant) => ({
    text: invariant.name,
    kind: CompletionItemKind.Event,
    rank: Rank.Own,
    detail: invariant.metadata('Description')?.string?.value ?? `Invariant in ${invariant.fileName}`,
    describe: (later) => itemCard(later, invariant),
  }));
}
