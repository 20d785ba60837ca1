// Above a profile or an invariant: how many examples it was tried on, and how many fail.
import { Range, type Location } from 'vscode-languageserver-types';
import { expectationsOf } from '../project/findings/expectations';
import type { Findings } from '../project/findings/findings';
import { land } from '../project/findings/landing';
import type { Project } from '../project/project';
import { fileNameOf, type Declaration } from '../source/declaration';
import type { Trial, Validation } from '../validation/core/finding';

/** What a lens is about. It travels to the client and back. */
export interface LensSubject {
  readonly uri: string;
  readonly kind: Trial['kind'];
  readonly key: string;
}

export interface Tried {
  readonly name: string;
  readonly location: Location;
  readonly outcome: 'passes' | 'fails' | 'fails on purpose';
}

export function exampleLenses(project: Project, uri: string): { range: Range; data: LensSubject }[] {
  const file = project.file(uri);
  return (file?.declarations ?? []).flatMap((declaration) => {
    const kind = declaration.kind === 'Invariant' ? 'invariant' : 'profile';
    const isProfile = declaration.kind === 'Profile' || declaration.kind === 'Extension';
    const key = isProfile
      ? project.model.definitionOf(declaration)?.url
      : kind === 'invariant' && declaration.name;
    return key ? { range: file!.rangeOf(declaration.namePlace), data: { uri, kind, key } } : [];
  });
}

/** `files` are the predefined resources, each with its validation. The failing examples come first. */
export function triedOn(
  findings: Findings,
  files: ReadonlyMap<string, Validation>,
  { kind, key }: LensSubject,
): Tried[] {
  const { project, items } = findings;
  const { model } = project;
  const trialsIn = ({ trials }: Validation): Trial[] =>
    trials.filter((trial) => trial.kind === kind && trial.key === key);
  const outcomes = new Map<Declaration, Tried['outcome']>();
  for (const validated of model.declarations()) {
    for (const { path, passed } of trialsIn(items.validationOf(validated))) {
      const example = land(model, validated, path)?.declaration ?? validated;
      if (passed && outcomes.has(example)) continue;
      const expected = passed ? [] : [example, validated].flatMap((each) => expectationsOf(project, each));
      const isMeant = expected.some((each) => kind === 'profile' || each.key === key);
      outcomes.set(example, passed ? 'passes' : isMeant ? 'fails on purpose' : 'fails');
    }
  }
  const tried = [...outcomes].flatMap(([{ name, namePlace }, outcome]): Tried[] => {
    const location = project.locate(namePlace);
    return location ? [{ name, location, outcome }] : [];
  });
  for (const [uri, validation] of files) {
    const trials = trialsIn(validation);
    const outcome = trials.every(({ passed }) => passed) ? 'passes' : 'fails';
    if (trials.length > 0)
      tried.push({ name: fileNameOf(uri), location: { uri, range: Range.create(0, 0, 0, 0) }, outcome });
  }
  return tried.sort((a, b) => Number(b.outcome === 'fails') - Number(a.outcome === 'fails'));
}

export function lensTitle(tried: readonly Tried[]): string {
  if (tried.length === 0) return 'Tried on no example';
  const counted = (['fails', 'fails on purpose'] as const).flatMap((wanted) => {
    const count = tried.filter(({ outcome }) => outcome === wanted).length;
    return count === 0 ? [] : `${count} ${count === 1 ? wanted : wanted.replace('fails', 'fail')}`;
  });
  return `Tried on ${tried.length} example${tried.length === 1 ? '' : 's'}: ${counted.join(', ') || 'none fails'}`;
}
