// Quick fixes that create what a name refers to. They are made when they are asked for, and not with each check.
import type { Mention } from '../../compiler/core/record';
import { withoutVersion } from '../../fhir/canonicals';
import type { Project } from '../../project/project';
import { shownAt } from '../../source/places';
import type { Fix, Problem } from '../../source/problem';
import { createAlias } from './alias';
import { createCode } from './code';
import { createItem } from './items';
import type { Missing } from './missing';
import { createSlice } from './slice';

const KIND_OF_MENTION: Partial<Record<Problem['code'], readonly Mention['kind'][]>> = {
  'unknown-alias': ['name', 'slice'],
  'unknown-name': ['name'],
  'unknown-slice': ['slice'],
  'unknown-code': ['code'],
};

function fixesFor({ project, user, mention }: Missing): Fix[] {
  if (mention.kind === 'code') return createCode({ project, user, mention });
  if (mention.kind === 'slice' && (mention.alias || !mention.word.text.startsWith('$')))
    return createSlice({ project, user, mention });
  if (mention.kind !== 'name' && mention.kind !== 'slice') return [];
  const aliases = createAlias({ project, user, mention });
  return mention.kind === 'name' ? [...aliases, ...createItem({ project, user, mention })] : aliases;
}

export function creations(project: Project, { code, place, message }: Problem): Fix[] {
  const kinds = KIND_OF_MENTION[code];
  const user = kinds && project.ownerOf(place);
  if (!user) return [];
  // All that a rule set brings in is shown at its insert, so the message tells which word is meant.
  const mention = project.model.recordOf(user).mentions.find(({ kind, site, word }) => {
    if (!kinds.includes(kind)) return false;
    const { run, start } = shownAt(site, word);
    return (
      run === place.run &&
      start === place.start &&
      (!site.insert || message.includes(`"${withoutVersion(word.text)}"`))
    );
  });
  return mention ? fixesFor({ project, user, mention }) : [];
}
