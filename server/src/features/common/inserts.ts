import type { Declaration } from '../../source/declaration';
import type { Model } from '../../project/model';
import type { Word } from '../../syntax/tree';

/** The rule set that each of an item's own `insert` rules names, by that name's word. */
export function insertedRuleSets(model: Model, declaration: Declaration): Map<Word | undefined, Declaration> {
  const ruleSets = new Map<Word | undefined, Declaration>();
  for (const { mentions } of model.expansionsOf(declaration)) {
    for (const mention of mentions) {
      if (mention.kind !== 'name' || mention.role !== 'ruleSet' || mention.site.insert) continue;
      if (mention.declaration) ruleSets.set(mention.word, mention.declaration);
    }
  }
  return ruleSets;
}
