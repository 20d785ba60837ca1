// What may follow `Parent:` and `InstanceOf:`.
import { parentFault } from '../../compiler/for-features';
import { isLocal, type Definition } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import type { Declaration } from '../../source/declaration';
import { Rank, type Candidate, type Typed } from './candidate';
import { defaultRank, definitionCandidates } from './definitions';

/** Each costs the reading of a definition. */
const MOST_TYPES_TRIED = 40;
const LACKS_ALL_ELEMENTS = -8;

function mayBeParent(model: Model, declaration: Declaration, parent: Definition): boolean {
  const line = isLocal(parent) ? model.definitions.lineage(parent).line : [];
  const isCircle = line.some((one) => isLocal(one) && one.declaration === declaration);
  return !isCircle && !parentFault({ declaration, model }, parent);
}

/** For an item that has rules already: how well a base has the elements that they name. */
function elementFit(model: Model, { item, kind }: Declaration, typed: Typed): (base: Definition) => number {
  const { rules } = item.runs[0];
  const names = [
    ...new Set(rules.flatMap(({ indent, path }) => (indent === 0 && path?.segments[0]?.name.text) || [])),
  ];
  const known = new Map<string | undefined, number>();
  return (base) => {
    const isAsked = typed.text !== '' && names.length > 0 && (kind === 'Profile' || kind === 'Instance');
    if (!isAsked || !(base.name ?? '').toLowerCase().startsWith(typed.text.toLowerCase())) return 0;
    const type = model.definitions.typeOf(base);
    if (!known.has(type) && known.size < MOST_TYPES_TRIED) {
      const definition = type === undefined ? undefined : model.definitions.type(type);
      const root = definition && model.trees.open(definition);
      const lacking = names.filter((name) => root && !root.child(name) && !root.choiceFor(name)).length;
      known.set(type, LACKS_ALL_ELEMENTS * Math.sqrt(lacking / names.length));
    }
    return known.get(type) ?? LACKS_ALL_ELEMENTS / 2;
  };
}

export function baseCandidates(
  model: Model,
  typed: Typed,
  role: 'parent' | 'instanceOf',
  item: Declaration,
): Candidate[] {
  const { definitions } = model;
  const rankOf = (base: Definition): Rank | undefined => {
    const isAllowed =
      role === 'parent'
        ? mayBeParent(model, item, base)
        : !definitions.type(definitions.typeOf(base) ?? '')?.abstract;
    if (!isAllowed) return undefined;
    if (item.kind === 'Extension')
      return base.kind === 'extension' && !isLocal(base) ? Rank.Allowed : Rank.Own;
    // An extension is seldom a profile's parent, or has an instance of its own.
    return base.kind === 'extension' && isLocal(base) ? Rank.Allowed : defaultRank(base);
  };
  return definitionCandidates(model, typed, { role, rankOf, favourOf: elementFit(model, item, typed) });
}
