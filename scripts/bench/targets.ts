// Picks the edits to time: ordinary ones, and the ones that most of a guide depends on.
import fs from 'node:fs';
import type { Range } from 'vscode-languageserver-types';
import type { Declaration } from '../../server/src/source/declaration';
import type { Place } from '../../server/src/source/places';
import { Project } from '../../server/src/project/project';
import { DEFAULT_SETTINGS } from '../../server/src/compiler/core/settings';
import { BUILT_IN } from '../../server/src/hosts/node/built-in';
import { builtInLibrary } from '../../server/src/workspace/library';
import { Random } from '../../server/test/lsp/random';

const ORDINARY_EDITS = 100;

/** Typing one letter at the start of the range. */
export interface Target {
  readonly uri: string;
  readonly text: string;
  readonly range: Range;
}

export interface Targets {
  readonly ordinary: readonly Target[];
  readonly hard: ReadonlyMap<string, Target>;
}

export function pickTargets(files: ReadonlyMap<string, string>): Targets {
  const project = new Project(DEFAULT_SETTINGS, builtInLibrary('r4', BUILT_IN));
  for (const [uri, file] of files) project.setText(uri, fs.readFileSync(file, 'utf8'));
  const { model } = project;
  const declarations = model.declarations();
  const target = (place: Place): Target[] => {
    const location = project.locate({ ...place, end: place.start });
    return location ? [{ ...location, text: project.file(location.uri)?.tree.text ?? '' }] : [];
  };
  const inPaths = ({ item }: Declaration): Target[] =>
    item.runs.flatMap((run) =>
      run.rules.flatMap(({ path }) => (path?.segments.length ? target({ ...path, run }) : [])),
    );

  const uses = new Map<Declaration | undefined, number>();
  const use = (used: Declaration | undefined): void => void uses.set(used, (uses.get(used) ?? 0) + 1);
  for (const declaration of declarations) {
    const named = model
      .recordOf(declaration)
      .mentions.flatMap((mention) => (mention.kind === 'name' ? [mention.alias, mention.declaration] : []));
    new Set(named).forEach(use);
  }
  const mostUsed = (kind: Declaration['kind']): Declaration[] =>
    declarations
      .filter((one) => one.kind === kind && uses.has(one))
      .sort((a, b) => (uses.get(b) ?? 0) - (uses.get(a) ?? 0));
  const hard = new Map<string, Target>();
  const add = (
    what: string,
    candidates: Declaration[],
    targetsIn: (declaration: Declaration) => Target[],
  ): void => {
    const declaration = candidates.find((one) => targetsIn(one).length > 0);
    if (declaration)
      hard.set(
        `${what} ${declaration.name} (${uses.get(declaration) ?? 0} users)`,
        targetsIn(declaration)[0],
      );
  };
  const atEnd = ({ item: { aliasValue, runs } }: Declaration): Target[] =>
    aliasValue ? target({ run: runs[0], start: aliasValue.end, end: 0 }) : [];
  const inMiddleConcept = ({ item: { runs } }: Declaration): Target[] => {
    const run = runs[runs.length >> 1];
    const rule = run.rules.findLast(({ kind }) => kind === 'concept');
    return rule?.kind === 'concept' ? target({ ...rule.codes[0].code, run }) : [];
  };
  add('alias', mostUsed('Alias'), atEnd);
  add('rule set', mostUsed('RuleSet'), inPaths);
  add('profile', mostUsed('Profile'), inPaths);
  add(
    'code system',
    model.declarations('CodeSystem').sort((a, b) => b.item.length - a.item.length),
    inMiddleConcept,
  );

  const all = declarations.filter(({ kind }) => kind === 'Profile' || kind === 'Instance').flatMap(inPaths);
  const random = new Random(1);
  return {
    ordinary: all.length > 0 ? Array.from({ length: ORDINARY_EDITS }, () => random.pick(all)) : [],
    hard,
  };
}
