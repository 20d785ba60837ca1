// What can replace each kind of word that the record holds.
import type { Declaration } from '../../source/declaration';
import { isLocal, type Definition } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import type { Mention, NameMention } from '../../compiler/core/record';
import { boundValueSet } from '../../compiler/for-features';
import { baseCandidates } from './bases';
import { leadingOn, Rank, type Candidate, type Offer, type Typed } from './candidate';
import { codeOffer } from './codes';
import { defaultRank, definitionCandidates } from './definitions';
import { crossVersionCandidates, extensionCandidates } from './extensions';
import { invariantCandidates, ruleSetCandidates } from './items';
import { elementOfRule, inheritedElement } from './operators';
import { elementCandidates, sliceOffer } from './paths';
import { slicingSnippets } from './snippets';
import type { Spot } from './spot';
import { typeCandidates } from './types';
import { pointerCandidates, valueCandidates } from './values';

function otherTypesIn({ rule }: Spot, { start }: Typed): string[] {
  const words = rule && 'types' in rule ? rule.types.flatMap(({ names }) => names) : [];
  return words.filter((word) => word.start !== start).map(({ text }) => text);
}

/** For the first word of an element's caret path, at the end of the line. */
function slicingOffers(model: Model, typed: Typed, spot: Spot): Candidate[] {
  const { rule } = spot;
  const isFirst = rule?.kind === 'caret' && typed.start === rule.caretPath.start;
  if (!spot.takesSnippets || !isFirst || !typed.isLast || (!rule.path && rule.indent === 0)) return [];
  return slicingSnippets(elementOfRule(model, spot), rule.path ? `* ${rule.path.text}` : '*');
}

function nameOffer(model: Model, mention: NameMention, typed: Typed, spot: Spot, user: Declaration): Offer {
  const { role, element } = mention;
  const filtered = (candidates: Offer['candidates']): Offer => ({ typed, candidates, filtered: true });
  switch (role) {
    case 'ruleSet':
      return { typed, candidates: ruleSetCandidates(model, typed, spot) };
    case 'invariant':
      return { typed, candidates: invariantCandidates(model) };
    case 'extension':
      return filtered(extensionCandidates(model, typed, element, typed.isLast));
    case 'parent':
    case 'instanceOf':
      return filtered(baseCandidates(model, typed, role, user));
    case 'type':
    case 'target':
      return filtered(typeCandidates(model, typed, mention, otherTypesIn(spot, typed)));
    case 'instance':
      return filtered(valueCandidates(model, typed, element, user));
    case 'reference':
    case 'canonical':
      return filtered(leadingOn(pointerCandidates(model, typed, role, element), { followedBy: ')' }));
    case 'valueSet': {
      const inherited = element && inheritedElement(model, element);
      const bound = inherited && boundValueSet(model, inherited);
      const rankOf = (valueSet: Definition): Rank =>
        valueSet.url === bound?.url ? Rank.Own : defaultRank(valueSet);
      // A guide defines a value set in order to bind it, often right below.
      const favourOf = (valueSet: Definition): number =>
        isLocal(valueSet) ? (valueSet.declaration.uri === user.uri ? 3 : 1.5) : 0;
      const except = model.definitionOf(user);
      return filtered(definitionCandidates(model, typed, { role, rankOf, favourOf, except }));
    }
    case 'url':
      return filtered([
        ...definitionCandidates(model, typed, { role, alias: user.name }),
        ...crossVersionCandidates(model, typed),
      ]);
    default: {
      const own = role === 'context' ? undefined : model.definitionOf(user);
      return filtered(definitionCandidates(model, typed, { role, except: own }));
    }
  }
}

export function mentionOffers(
  model: Model,
  mention: Mention,
  typed: Typed,
  spot: Spot,
  user: Declaration,
): Offer[] {
  switch (mention.kind) {
    case 'element':
      return [
        { typed, candidates: [...elementCandidates(model, mention), ...slicingOffers(model, typed, spot)] },
      ];
    case 'slice':
      return mention.declares ? [] : [sliceOffer(model, mention, typed, user, spot)];
    case 'name':
      return [nameOffer(model, mention, typed, spot, user)];
    case 'code':
      return [codeOffer(model, mention, typed, spot)];
    case 'index':
      return [];
  }
}
