// What may stand in place of each kind of word that the record holds.
import type { Declaration } from '../../source/declaration';
import type { Definition } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import type { Mention, NameMention } from '../../compiler/core/record';
import { boundValueSet } from '../../compiler/codes/content';
import type { Element } from '../../fhir/element';
import { Rank, type Offer, type Typed } from './candidate';
import { codeOffer } from './codes';
import { defaultRank, definitionCandidates } from './definitions';
import { containedExtensions, crossVersionCandidates } from './extensions';
import { invariantCandidates, ruleSetCandidates } from './items';
import { elementCandidates, sliceOffer } from './paths';
import type { Spot } from './spot';
import { typeCandidates } from './types';
import { pointerCandidates, valueCandidates } from './values';

/** The element itself is bound to the half-typed name by now. */
function inheritedValueSet(model: Model, element: Element, user: Declaration): Definition | undefined {
  const own = model.definitionOf(user);
  const parent = own && model.definitions.parentOf(own);
  const inherited = parent && model.trees.open(parent)?.find(element.id);
  return inherited && boundValueSet(model, inherited);
}

function nameOffer(model: Model, mention: NameMention, typed: Typed, spot: Spot, user: Declaration): Offer {
  const { role, element } = mention;
  const filtered = (candidates: Offer['candidates']): Offer => ({ typed, candidates, filtered: true });
  switch (role) {
    case 'ruleSet':
      return { typed, candidates: ruleSetCandidates(model, typed, spot.declaration) };
    case 'invariant':
      return { typed, candidates: invariantCandidates(model) };
    case 'extension':
      return filtered(containedExtensions(model, typed, element));
    case 'type':
    case 'target':
      return filtered(typeCandidates(model, typed, mention));
    case 'instance':
      return filtered(valueCandidates(model, typed, element, user));
    case 'reference':
    case 'canonical':
      return filtered(pointerCandidates(model, typed, role, element));
    case 'valueSet': {
      const bound = element && inheritedValueSet(model, element, user);
      const rankOf = (valueSet: Definition): Rank =>
        valueSet.url === bound?.url ? Rank.Own : defaultRank(valueSet);
      return filtered(definitionCandidates(model, typed, { role, rankOf, except: model.definitionOf(user) }));
    }
    case 'url':
      return filtered([
        ...definitionCandidates(model, typed, { role }),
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
      return [{ typed, candidates: elementCandidates(model, mention) }];
    case 'slice':
      return mention.declares ? [] : [sliceOffer(model, mention, typed, user)];
    case 'name':
      return [nameOffer(model, mention, typed, spot, user)];
    case 'code':
      return [codeOffer(model, mention, typed, spot)];
    case 'index':
      return [];
  }
}
