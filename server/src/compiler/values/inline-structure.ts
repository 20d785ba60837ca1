import { isLocal, type Definition } from '../core/definitions';
import type { LocalDefinition } from '../core/identity';
import type { Queries } from '../core/queries';
import { nameIn } from '../../source/rule-names';

/** The name or URL that the instance's rules put first in `meta.profile`. */
function firstProfile(model: Queries, { declaration }: LocalDefinition): string | undefined {
  for (const { rule, steps } of model.expansionsOf(declaration).flatMap(({ rules }) => rules)) {
    if (
      rule.kind !== 'assignment' ||
      steps.map(({ segment }) => segment.name.text).join('.') !== 'meta.profile'
    )
      continue;
    return model.withoutAlias(nameIn(rule.value) ?? '');
  }
  return undefined;
}

/** What a path into an inline resource is checked against. SUSHI reads that from `meta.profile`. */
export function structureOfValue(model: Queries, value: Definition): Definition | undefined {
  const { definitions, settings } = model;
  if (isLocal(value) && value.instanceOf !== undefined) {
    const profile = firstProfile(model, value);
    if (profile !== undefined) return definitions.find(profile, ['resource', 'profile']);
    if (setsMetaProfile(settings, value)) return definitions.structureOfInstance(value);
  }
  return definitions.type(definitions.resourceTypeOf(value) ?? '');
}

export function setsMetaProfile(
  { instanceOptions: { setMetaProfile } }: Queries['settings'],
  { usage }: LocalDefinition,
): boolean {
  return (
    setMetaProfile === 'always' || setMetaProfile === (usage === 'inline' ? 'inline-only' : 'standalone-only')
  );
}
