// Rule sets and invariants.
import { CompletionItemKind } from 'vscode-languageserver-types';
import type { Element } from '../../fhir/element';
import type { Model } from '../../project/model';
import type { Declaration } from '../../source/declaration';
import { takesRule } from '../../source/expansion/allowed-rules';
import { itemCard } from '../cards/item-card';
import { placeholder, Rank, snippetText, type Candidate, type Typed } from './candidate';
import { elementOfRule } from './operators';
import type { Spot } from './spot';

/** Whether the item takes the rule set's rules, and the element at the `insert` has what their paths start with. */
function fits({ item }: Declaration, inserter: Declaration, scope: Element | undefined): boolean {
  const rules = item.runs[0].rules.filter(({ broken, kind }) => !broken && kind !== 'path');
  if (!rules.every(({ kind }) => takesRule(inserter.kind, kind))) return false;
  const names = rules.flatMap(({ indent, path }) => (indent === 0 && path?.segments[0]?.name.text) || []);
  return !scope || names.every((name) => name.includes('{') || scope.child(name) || scope.choiceFor(name));
}

/** Unknown where a rule set may add elements, or where a resource of any type is allowed. */
function scopeOf(model: Model, spot: Spot): Element | undefined {
  const { declaration, rule } = spot;
  if (!['Profile', 'Extension', 'Instance'].includes(declaration.kind) || !rule) return undefined;
  const scope = rule.path
    ? elementOfRule(model, spot)
    : rule.indent === 0
      ? model.recordOf(declaration).root
      : undefined;
  return scope?.isUncertain || (scope?.parent && scope.onlyType?.code.endsWith('Resource'))
    ? undefined
    : scope;
}

export function ruleSetCandidates(model: Model, { isLast }: Typed, spot: Spot): Candidate[] {
  const inserter = spot.declaration;
  const scope = scopeOf(model, spot);
  return model
    .declarations('RuleSet')
    .filter((ruleSet) => ruleSet !== inserter && fits(ruleSet, inserter, scope))
    .map((ruleSet) => {
      const { name, item, fileName } = ruleSet;
      const parameters = item.parameters?.map(({ text }) => text);
      const holes = isLast
        ? parameters?.map((parameter, index) => placeholder(index + 1, parameter))
        : undefined;
      return {
        text: name,
        snippet: holes && `${snippetText(name)}(${holes.join(', ')})`,
        opens: holes && 'parameters',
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
