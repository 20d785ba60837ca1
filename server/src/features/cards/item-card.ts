// The project's items, those that are exported as no resource included.
import type { Declaration } from '../../source/declaration';
import type { Definition } from '../../compiler/core/definitions';
import { DEFINITION_KINDS } from '../../fhir/library';
import type { Model } from '../../project/model';
import { contentEnd } from '../../syntax/blocks';
import { fshBlock, stacked, type Block, type Card } from './card';
import { definitionCard, isInProject } from './definition-card';

/** The item as it is written, without the comments that lead up to the next one. */
function sourceOf({ item }: Declaration): Block {
  return fshBlock(item.runs[0].text.slice(item.header.start, contentEnd(item)).split(/\r\n|[\r\n]/));
}

export function aliasTarget(model: Model, { name }: Declaration): Definition | undefined {
  return model.definitions.find(model.withoutAlias(name), DEFINITION_KINDS);
}

export function aliasLine({ name, item }: Declaration): Card {
  return [fshBlock([`Alias: ${name} = ${item.aliasValue?.text ?? ''}`])];
}

export function itemCard(model: Model, declaration: Declaration): Card {
  if (!isInProject(model, declaration)) return [];
  if (declaration.kind === 'Alias') {
    const target = aliasTarget(model, declaration);
    return stacked(aliasLine(declaration), target && definitionCard(model, target));
  }
  const definition = model.definitionOf(declaration);
  return definition ? definitionCard(model, definition) : [sourceOf(declaration)];
}
