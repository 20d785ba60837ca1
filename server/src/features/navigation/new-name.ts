// Whether a new name is valid and free.
import type { Declaration } from '../../source/declaration';
import { isIndex } from '../../source/expansion/expanded-rule';
import type { Model } from '../../project/model';
import type { Project } from '../../project/project';
import { quote } from '../../source/suggestions';
import type { Occurrence } from './occurrence';
import { elementReferent, itemReferent, type Referent } from './referent';
import { RenameRefusal, whereIs } from './refusal';
import { nounFor, type Spelling } from './rename-plan';

const FORMS = {
  item: [/^[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,254}$/u, 'a name has letters, digits, "_", "-" and "."'],
  alias: [/^\$?[\p{L}\p{N}_.-]+$/u, 'an alias has letters, digits, "_", "-" and ".", and may start with "$"'],
  id: [/^[A-Za-z0-9.-]{1,64}$/, 'an id has at most 64 letters, digits, "-" and "."'],
  slice: [/^[\w@-]+$/, 'a slice name has letters, digits, "_", "-" and "@"'],
  element: [
    /^[A-Za-z_][\w-]{0,63}$/,
    'an element name has at most 64 letters, digits, "_" and "-", and no digit first',
  ],
  code: [
    /^[^\s#]\S*( \S+)*$/,
    'a code is written without its "#", and has only single spaces, between words',
  ],
  parameter: [/^[^\s,(){}\\"]+$/, 'a parameter has no spaces, commas, quotes, parentheses or braces'],
} as const;

const STRUCTURES: readonly Declaration['kind'][] = ['Profile', 'Extension', 'Logical', 'Resource'];

export function refuseUnfitName(
  project: Project,
  subject: Spelling,
  newName: string,
  all: readonly Occurrence[],
): void {
  const { referent } = subject.occurrence;
  if (referent.kind === 'unknown') return;
  const [form, rule] =
    FORMS[subject.isId ? 'id' : referent.declaration?.kind === 'Alias' ? 'alias' : referent.kind];
  if (!form.test(newName)) throw new RenameRefusal(`${quote(newName)} is not valid here: ${rule}.`);
  if (referent.kind === 'slice' && (isIndex(newName) || newName === 'x')) {
    throw new RenameRefusal(`${quote(newName)} is not valid here: [${newName}] does not name a slice.`);
  }
  const holder = holderOf(project.model, subject, newName, all);
  if (!holder) return;
  const declared = all.find((one) => one.role === 'declaration' && one.referent.key === holder.key);
  const where = declared ? ` in ${whereIs(project, declared.place)}` : '';
  throw new RenameRefusal(`${quote(newName)} is taken by the ${nounFor(holder)}${where}.`);
}

function holderOf(
  model: Model,
  subject: Spelling,
  name: string,
  all: readonly Occurrence[],
): Referent | undefined {
  const { kind, key, declaration } = subject.occurrence.referent;
  if (kind === 'item' && declaration) {
    const byId = model.definitions.local.get(name).map((definition) => definition.declaration);
    const rival = [...model.namesakes(name), ...byId].find((other) => clash(model, declaration, other));
    return rival && itemReferent(rival);
  }
  if (kind === 'code' || kind === 'parameter') {
    return all.find(
      ({ role, referent }) =>
        role === 'declaration' &&
        referent.kind === kind &&
        referent.declaration === declaration &&
        referent.name === name,
    )?.referent;
  }
  // A derived profile may have given the name to a sibling.
  for (const { mention } of all) {
    if (mention?.kind !== kind) continue;
    const find = (text: string): Referent | undefined => {
      const { scope } = mention;
      const element = kind === 'slice' ? scope.slice(text) : (scope.child(text) ?? scope.child(`${text}[x]`));
      return element && elementReferent(element);
    };
    const sibling = find(name);
    if (sibling && find(subject.word.text)?.key === key) return sibling;
  }
  return undefined;
}

/** A value set and a code system, say, may share a name, since no use could mean either. */
function clash(model: Model, item: Declaration, other: Declaration): boolean {
  if (item === other) return false;
  const kinds = [item.kind, other.kind];
  if (kinds.includes('Alias'))
    return item.kind === other.kind || [item, other].some((one) => model.definitionOf(one));
  if (kinds.every((kind) => kind === 'RuleSet')) return !item.item.parameters === !other.item.parameters;
  // An instance's id need only be unique for its type.
  if (kinds.every((kind) => kind === 'Instance')) {
    const [a, b] = [item, other].map((one) => model.definitionOf(one));
    return (
      b?.name === b?.id ||
      (!!a && !!b && model.definitions.resourceTypeOf(a) === model.definitions.resourceTypeOf(b))
    );
  }
  return item.kind === other.kind || kinds.every((kind) => STRUCTURES.includes(kind));
}
