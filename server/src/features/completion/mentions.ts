// What may stand in place of each kind of word that the record holds.
import type { Declaration } from '../../analysis/declaration';
import type { Model } from '../../analysis/model';
import type { Mention, NameMention } from '../../analysis/record';
import * as T from '../../syntax/tokens';
import type { Offer, Typed } from './candidate';
import { codeOffer } from './codes';
import { definitionCandidates } from './definitions';
import { containedExtensions, crossVersionCandidates } from './extensions';
import { invariantCandidates, ruleSetCandidates } from './items';
import { elementCandidates, sliceOffer } from './paths';
import type { Spot } from './spot';
import { typeCandidates } from './types';
import { pointerCandidates, valueCandidates } from './values';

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
      if (!mention.declares) return [sliceOffer(model, mention, typed, user)];
      // Until `named` follows it, an extension reads as the name of a new slice.
      if (!mention.scope.isExtensionList || spot.follows(T.Named)) return [];
      return [{ typed, filtered: true, candidates: containedExtensions(model, typed, mention.scope) }];
    case 'name':
      return [nameOffer(model, mention, typed, spot, user)];
    case 'code':
      return [codeOffer(model, mention, typed, spot)];
    case 'index':
      return [];
  }
}
