// Compares a guide with an earlier release of it.
import { DiagnosticSeverity } from 'vscode-languageserver-types';
import { Comparison } from '../../comparison/comparison';
import { Release } from '../../comparison/core/release';
import { addEvidence } from '../../comparison/evidence';
import { structuresOf } from '../../project/snapshots';
import { counted } from '../../wording/counts';
import { listed } from '../../wording/phrases';
import type { Guide } from '../guide';
import { checkReadable, openRelease, type Opening, type OpenRelease } from './open';
import { Places } from './places';
import type { ReleaseSource } from './source';
import { inOrder, told, type ToldChange } from './told';

export interface Changes {
  /** How a report names the old release: by its version, where that is not the new one's too. */
  readonly since: string;
  readonly changes: readonly ToldChange[];
  /** Sentences on what the comparison could not see. */
  readonly notes: readonly string[];
}

/** Calls the step, with a deadline for `performance.now()`, until it says that it is done. */
export type Runner = (step: (deadline: number) => boolean) => Promise<unknown>;

const AT_ONCE: Runner = async (step) => step(Infinity);

function releaseOf({ guide: { project }, isPackage }: OpenRelease): Release {
  return new Release(project.model.store, structuresOf(project), isPackage);
}

export const comparisonOf = (old: OpenRelease, now: OpenRelease): Comparison =>
  new Comparison(releaseOf(old), releaseOf(now));

export const asRelease = (guide: Guide): OpenRelease => ({ guide, label: 'the guide', isPackage: false });

function notesOn({ guide, label, notes = [] }: OpenRelease): string[] {
  const errors = guide.project
    .uris()
    .flatMap((uri) => guide.diagnostics(uri))
    .filter(({ severity }) => severity === DiagnosticSeverity.Error);
  const missing = guide.setup.packages.filter(({ state }) => state === 'missing' || state === 'damaged');
  const names = listed(
    missing.map(({ id, version }) => `${id}#${version}`),
    'and',
  );
  return [
    ...notes,
    ...(errors.length > 0
      ? [
          `The FSH of ${label} has ${counted(errors.length, 'error')}, so some changes may be missed or false.`,
        ]
      : []),
    ...(missing.length > 0
      ? [`For ${label}, ${names} could not be loaded, so changes that come from there may be missed.`]
      : []),
  ];
}

export async function compareWithRelease(
  now: OpenRelease,
  source: ReleaseSource,
  opening: Opening,
  run = AT_ONCE,
): Promise<Changes> {
  checkReadable(now);
  const old = await openRelease(source, opening, now);
  const comparison = comparisonOf(old, now);
  try {
    await run((deadline) => comparison.advance(deadline));
    const changes = comparison.changes();
    const evidence = addEvidence(comparison.releases, changes);
    let step = evidence.next();
    await run((deadline) => {
      while (!step.done && performance.now() < deadline) step = evidence.next();
      return step.done === true;
    });
    const failures = (step.value ?? []).map(
      ({ example, message }) =>
        `The old example ${example} now fails, for none of the listed changes: ${message}`,
    );
    const [from, to] = [old, now].map(({ guide }) => guide.setup.configuration.settings.version);
    return {
      since: from === undefined || from === to ? old.label : from,
      changes: inOrder(new Places(old, now).of(changes).map((one) => told(one, now.guide.uri))),
      notes: [...notesOn(now), ...notesOn(old), ...failures],
    };
  } finally {
    comparison.dispose();
    old.guide.close();
  }
}
