// The order in which SUSHI builds the items. It decides among resources that have the same name in the guide's list.
import { type Definition, isLocal } from '../../compiler/core/definitions';
import type { LocalDefinition } from '../../compiler/core/identity';
import type { Model } from '../../project/model';

const BUILD_ORDER = ['Profile', 'Extension', 'Logical', 'Resource', 'CodeSystem', 'ValueSet', 'Instance'];
const LISTING_ORDER = ['Profile', 'Extension', 'Logical', 'ValueSet', 'CodeSystem', 'Instance'];

function containedExtensions(
  model: Model,
  { declaration, kind }: LocalDefinition,
): (Definition | undefined)[] {
  if (kind !== 'profile' && kind !== 'extension') return [];
  return model
    .expansionsOf(declaration)
    .flatMap(({ rules }) => rules.flatMap(({ rule }) => (rule.kind === 'contains' ? rule.items : [])))
    .map(
      ({ extension }) =>
        extension && model.definitions.find(model.withoutAlias(extension.text), ['extension']),
    );
}

/** An item comes after its parent and the instances that it holds, and is followed by the extensions that it contains. */
function inBuildOrder(model: Model): LocalDefinition[] {
  const { definitions } = model;
  const all = definitions.local.all();
  const [met, ordered] = [new Set<Definition>(), new Set<LocalDefinition>()];
  const unmet = (found: readonly (Definition | undefined)[]): LocalDefinition[] =>
    found.flatMap((each) => (each && isLocal(each) && !met.has(each) ? each : [])).reverse();
  // A stack, since a line of parents may be longer than calls can nest.
  const stack = BUILD_ORDER.flatMap((kind) =>
    all.filter(({ declaration }) => declaration.kind === kind),
  ).reverse();
  for (let one = stack.pop(); one; one = stack.pop()) {
    if (!met.has(one)) {
      met.add(one);
      const held = model.namesAssignedIn(one.declaration).map((name) => definitions.find(name, ['instance']));
      stack.push(one, ...unmet([definitions.parentOf(one), ...new Set(held)]));
    } else if (!ordered.has(one)) {
      ordered.add(one);
      stack.push(...unmet(containedExtensions(model, one)));
    }
  }
  return [...ordered];
}

/** Custom resources are not listed, since the Publisher cannot load them. */
export function inListingOrder(model: Model): LocalDefinition[] {
  const kindOf = (one: LocalDefinition): string =>
    one.declaration.kind === 'Profile' && model.definitions.typeOf(one) === 'Extension'
      ? 'Extension'
      : one.declaration.kind;
  const built = inBuildOrder(model).map((one) => ({ one, kind: kindOf(one) }));
  return LISTING_ORDER.flatMap((wanted) => built.filter(({ kind }) => kind === wanted).map(({ one }) => one));
}
