// Above a profile or an invariant: how many examples it was tried on, and how many fail.
import { Range, type Location } from 'vscode-languageserver-types';
import { expectationsOf } from '../project/findings/expectations';
import type { Findings } from '../project/findings/findings';
import { land } from '../project/findings/landing';
import type { Project } from '../project/project';
import { fileNameOf, type Declaration } from '../source/declaration';
import type { Trial, Validation } from '../validation/core/finding';
import { isWarning, jobsOfInstancesWithErrors, type Outcome, outcomesOf } from './example-outcomes';

export interface Tried {
  readonly name: string;
  readonly location: Location;
  readonly outcome: Outcome;
}

export interface ExampleLens {
  readonly range: Range;
  readonly title: string;
  /** The failing ones first. */
  readonly examples: readonly Tried[];
}

const keyOf = ({ kind, key }: Pick<Trial, 'kind' | 'key'>): string => `${kind} ${key}`;

/** The file's items that can have a lens, by the key of their trials. */
export function lensSubjects(project: Project, uri: string): Map<string, Declaration> {
  const subjects = new Map<string, Declaration>();
  for (const declaration of project.file(uri)?.declarations ?? []) {
    const { kind, name } = declaration;
    const url = (kind === 'Profile' || kind === 'Extension') && project.model.definitionOf(declaration)?.url;
    if (url) subjects.set(keyOf({ kind: 'profile', key: url }), declaration);
    else if (kind === 'Invariant') subjects.set(keyOf({ kind: 'invariant', key: name }), declaration);
  }
  return subjects;
}

/** An invariant's lens says whether that invariant holds. A profile's lens says whether the whole example passes. */
function triedInItem(
  project: Project,
  outcomes: ReadonlyMap<Declaration, Outcome>,
  validated: Declaration,
  { kind, key, path, passed }: Trial,
): Tried | undefined {
  const example = land(project.model, validated, path)?.declaration ?? validated;
  const location = project.locate(example.namePlace);
  if (!location) return undefined;
  const tried = (outcome: Outcome): Tried => ({ name: example.name, location, outcome });
  if (project.model.store.flawsOf(example).hasError) return tried('fails');
  if (kind === 'profile') return tried(outcomes.get(example) ?? 'passes');
  if (passed) return tried('passes');
  const expected = [example, validated].flatMap((each) => expectationsOf(project, each));
  return tried(expected.some((each) => each.key === key) ? 'fails on purpose' : 'fails');
}

function titleOf(examples: readonly Tried[]): string {
  const counted = (['fails', 'fails on purpose'] as const).flatMap((wanted) => {
    const count = examples.filter(({ outcome }) => outcome === wanted).length;
    return count === 0 ? [] : `${count} ${count === 1 ? wanted : wanted.replace('fails', 'fail')}`;
  });
  const [noun, allPass] = examples.length === 1 ? ['example', 'it passes'] : ['examples', 'all pass'];
  return `Tried on ${examples.length} ${noun}: ${counted.join(', ') || allPass}`;
}

/**
 * `files` are the predefined resources, each with its validation. An item with no example has no lens,
 * which would only push its lines down while it is being written.
 */
export function exampleLenses(
  findings: Findings,
  files: ReadonlyMap<string, Validation>,
  uri: string,
  disabledWarnings: readonly string[] = [],
): ExampleLens[] {
  const { project, items } = findings;
  const outcomes = outcomesOf(findings, disabledWarnings);
  const withErrors = jobsOfInstancesWithErrors(findings);
  const subjects = lensSubjects(project, uri);
  const found = new Map([...subjects.keys()].map((key) => [key, new Map<string, Tried>()]));
  const note = ({ trials }: Validation, triedIn: (trial: Trial) => Tried | undefined): void => {
    for (const trial of trials) {
      const examples = found.get(keyOf(trial));
      const tried = examples && triedIn(trial);
      if (!tried) continue;
      const example = `${tried.location.uri} ${tried.name}`;
      if (tried.outcome !== 'passes' || !examples.has(example)) examples.set(example, tried);
    }
  };
  for (const item of project.model.declarations())
    note(withErrors.get(item)?.get() ?? items.validationOf(item), (trial) =>
      triedInItem(project, outcomes, item, trial),
    );
  for (const [file, validation] of files) {
    const place = { name: fileNameOf(file), location: { uri: file, range: Range.create(0, 0, 0, 0) } };
    const isClean = !validation.findings.some((finding) => isWarning(finding, disabledWarnings));
    note(validation, ({ kind, passed }) => ({
      ...place,
      outcome: (kind === 'profile' ? isClean : passed) ? 'passes' : 'fails',
    }));
  }
  return [...subjects].flatMap(([key, { namePlace }]) => {
    const examples = [...found.get(key)!.values()].sort(
      (a, b) => Number(b.outcome === 'fails') - Number(a.outcome === 'fails'),
    );
    return examples.length > 0
      ? { range: project.file(uri)!.rangeOf(namePlace), title: titleOf(examples), examples }
      : [];
  });
}
