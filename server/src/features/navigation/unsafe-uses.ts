// What a rename would change unasked, or might miss.
import type { Declaration } from '../../source/declaration';
import type { Model } from '../../project/model';
import { textAt, type Place } from '../../source/places';
import type { Project } from '../../project/project';
import { quote } from '../../source/suggestions';
import { insertedRuleSets } from '../common/inserts';
import { overlaps } from './cursor';
import { argumentsIn, type Occurrence } from './occurrence';
import { everyItem } from './references';
import { RenameRefusal, whereIs } from './refusal';
import type { RenamePlan } from './rename-plan';

const WORD = /[^\s#|,()[\]=\\]+/g;

export function refuseUnsafeUses(project: Project, plan: RenamePlan, all: readonly Occurrence[]): void {
  refuseSideEffects(project, plan, all);
  refuseUnreachedSlices(project, plan, all);
  refuseUnreadUses(project, plan);
}

/** An argument that is rewritten may also be a part of some other name. */
function refuseSideEffects(project: Project, { rewritten }: RenamePlan, all: readonly Occurrence[]): void {
  for (const { place, site, word, referent } of all) {
    if (place.exact) continue;
    const parts = argumentsIn(site, word);
    const changed = rewritten.find((spelling) => parts.some((part) => overlaps(part, spelling.place)));
    // In `{base}/{name}` it is the renamed item's own URL that changes.
    if (!changed || changed.occurrence.referent.key === referent.key) continue;
    throw new RenameRefusal(
      `In ${whereIs(project, changed.place)}, the argument ${quote(changed.word.text)} is also a part of ${quote(word.text)}, which would change with it.`,
    );
  }
}

function refuseUnreachedSlices(project: Project, { subjects }: RenamePlan, all: readonly Occurrence[]): void {
  const name = subjects.find(({ occurrence }) => occurrence.referent.kind === 'slice')?.word.text;
  const unreached = all.find(
    ({ referent, mention, site, word }) =>
      referent.kind === 'unknown' &&
      referent.name === name &&
      mention?.kind === 'name' &&
      textAt(site, { start: word.start - 1, end: word.start }) === '[',
  );
  if (!unreached) return;
  throw new RenameRefusal(
    `In ${whereIs(project, unreached.place)}, ${quote(unreached.word.text)} may be this slice, but the path before it does not resolve.`,
  );
}

/** The statements with a syntax error, and the arguments that no rule set takes. */
function unreadPlaces(model: Model, declaration: Declaration): Place[] {
  const { parameters, runs } = declaration.item;
  // The rules of a rule set with parameters are read only once it is inserted.
  if (parameters) return [];
  const ruleSets = insertedRuleSets(model, declaration);
  return runs.flatMap((run) => {
    const broken = [...run.metadata, ...run.rules].filter((statement) => statement.broken);
    const unfit = run.rules.flatMap((rule) =>
      rule.kind === 'insert' && ruleSets.get(rule.ruleSet)?.item.parameters?.length !== rule.arguments.length
        ? rule.arguments
        : [],
    );
    return [...broken, ...unfit].map(({ start, end }) => ({ run, start, end }));
  });
}

/** Where a statement could not be understood, the name in it may or may not be a use. */
function refuseUnreadUses(project: Project, { atCursor, rewritten }: RenamePlan): void {
  const name = atCursor.word.text;
  for (const place of everyItem(project).flatMap((item) => unreadPlaces(project.model, item))) {
    const words = textAt({ run: place.run }, place).match(WORD) ?? [];
    const count = words.filter((word) => word === name || word.startsWith(`${name}.`)).length;
    if (count === 0 || count <= rewritten.filter((spelling) => overlaps(spelling.place, place)).length)
      continue;
    throw new RenameRefusal(
      `In ${whereIs(project, place)}, a statement that may use ${quote(name)} has an error and cannot be read. Fix that first.`,
    );
  }
}
