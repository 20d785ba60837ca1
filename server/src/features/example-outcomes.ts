// Whether each example passes. This agrees with what the editor shows: an example fails if it has an error or a warning.
import type { Sliced } from '../incremental/sliced';
import type { Findings } from '../project/findings/findings';
import type { Jobs } from '../project/findings/jobs';
import { SEVERITY_OF } from '../source/codes';
import type { Declaration } from '../source/declaration';
import { VALIDATION_CODES } from '../validation/core/codes';
import type { Finding, Validation } from '../validation/core/finding';

export type Outcome = 'passes' | 'fails' | 'fails on purpose';

export function isWarning(
  { code, isHint }: Pick<Finding, 'code' | 'isHint'>,
  disabled: readonly string[],
): boolean {
  return !isHint && VALIDATION_CODES[code] !== 'hint' && !disabled.includes(code);
}

/** The items that do not pass. A resource shares the outcome of an instance inside it. */
export function outcomesOf(findings: Findings, disabled: readonly string[]): Map<Declaration, Outcome> {
  const { project, items } = findings;
  const declarations = [...project.model.declarations()];
  const warned = new Set(
    [...new Set(declarations.map(({ uri }) => uri))]
      .flatMap((uri) => findings.inFile(uri))
      .flatMap((finding) => (isWarning(finding, disabled) ? finding.home : [])),
  );
  const hasProblem = (item: Declaration): boolean =>
    project.model
      .recordOf(item)
      .problems.some(
        ({ code }) =>
          SEVERITY_OF[code] === 'error' || (SEVERITY_OF[code] === 'warning' && !disabled.includes(code)),
      );
  const outcomes = new Map<Declaration, Outcome>();
  for (const item of declarations) {
    const fails = warned.has(item) || hasProblem(item);
    // A warning that is found but not shown is one that an `expect-failure` comment names.
    if (!fails && !items.shownIn(item).some(({ finding }) => isWarning(finding, disabled))) continue;
    for (const [host] of items.validationsOf(item))
      if (fails || !outcomes.has(host)) outcomes.set(host, fails ? 'fails' : 'fails on purpose');
  }
  return outcomes;
}

const extraJobs = new WeakMap<Jobs, Map<Declaration, Sliced<Validation>>>();

/**
 * An instance with an error is not validated, so nothing says which profiles and invariants apply to it.
 * These jobs validate the part of it that builds, only to learn that.
 */
export function jobsOfInstancesWithErrors({ project, jobs }: Findings): Map<Declaration, Sliced<Validation>> {
  const { model } = project;
  const kept = extraJobs.get(jobs) ?? new Map<Declaration, Sliced<Validation>>();
  extraJobs.set(jobs, kept);
  const instances = new Set(
    [...model.declarations()].filter(
      (item) => item.kind === 'Instance' && model.store.flawsOf(item).hasError,
    ),
  );
  for (const [item, job] of kept) {
    if (instances.has(item)) continue;
    job.dispose();
    kept.delete(item);
  }
  for (const item of instances)
    if (!kept.has(item))
      kept.set(
        item,
        jobs.create(item.name, () => model.store.resourceOf(item)),
      );
  return kept;
}
