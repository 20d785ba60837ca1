// Structures that SUSHI reads and never builds, so that it finds no fault in their rules.
import { SEVERITY_OF } from '../../source/codes';
import type { Declaration } from '../../source/declaration';
import { dormantUntil, type Problem } from '../../source/problem';
import type { Queries } from '../core/queries';
import { hasFaultyAncestor } from '../structures/parent';

function isNeverBuilt(model: Queries, declaration: Declaration): boolean {
  const own = model.definitionOf(declaration);
  if (own?.resourceType !== 'StructureDefinition' || declaration.kind === 'Instance') return false;
  return model.definitions.displacerOf(own) !== undefined || hasFaultyAncestor(model, own);
}

/** SUSHI looks up aliases as it reads. */
const failsTheBuild = ({ code }: Problem): boolean =>
  SEVERITY_OF[code] === 'error' && code !== 'unknown-alias';

/** What building an item has found, with warnings for the errors that SUSHI does not get to. */
export function asSushiMeetsThem(model: Queries, declaration: Declaration, found: Problem[]): Problem[] {
  if (!found.some(failsTheBuild) || !isNeverBuilt(model, declaration)) return found;
  return found.map((problem) =>
    failsTheBuild(problem) ? dormantUntil('SUSHI builds this item', problem) : problem,
  );
}
