// Validates a resource that is not a file of the guide.
import { formatPath } from '../../fhir/json-path';
import type { StoredResource } from '../../fhir/resource-store';
import type { JsonObject } from '../../fhir/resources';
import { NOT_VALIDATED } from '../../project/findings/jobs';
import { VALIDATION_CODES } from '../../validation/core/codes';
import { UserError } from '../files/user-error';
import type { Guide } from '../guide';
import { summarize } from '../packages/summary';
import { wholeResource } from '../packages/trim';

export interface ResourceFinding {
  readonly severity: 'warning' | 'info';
  readonly code: string;
  readonly message: string;
  /** Such as `name[0].family`. It is empty for the resource itself. */
  readonly path: string;
}

/** `profile` is the URL of one to validate against, beside those that the resource claims. `settle` waits for the terminology server. */
export async function validateResource(
  guide: Guide,
  written: JsonObject,
  profile: string | undefined,
  settle: (validate: () => void) => Promise<void>,
): Promise<ResourceFinding[]> {
  const { store } = guide.project.model;
  const [summary, json] = [summarize(written), wholeResource(written)];
  const type = String(written.resourceType);
  if (
    !summary ||
    store.withUrl(`http://hl7.org/fhir/StructureDefinition/${type}`)[0]?.summary.kind !== 'resource'
  )
    throw new UserError(
      `"${type}" is not a resource type of FHIR ${guide.setup.configuration.core.version}.`,
    );
  if (profile !== undefined && store.withUrl(profile, 'StructureDefinition').length === 0)
    throw new UserError(`The profile ${profile} is not in the guide or its packages.`);
  const resource: StoredResource = {
    summary,
    origin: 'predefined',
    json: () => json,
    written: () => written,
    isWhole: () => true,
    profile: () => profile,
  };
  const subject = summary.id ?? type;
  const job = guide.findings.jobs.create(subject, () => resource);
  try {
    await settle(() => job.get());
    const { findings } = job.get();
    if (job.get() === NOT_VALIDATED)
      throw new UserError(
        `${subject} was not validated: the guide's "no-validate" parameter exempts it, or FHIR's core package is missing.`,
      );
    return findings.map(({ code, path, message, isHint }) => ({
      severity: isHint || (VALIDATION_CODES[code] as string) === 'hint' ? 'info' : 'warning',
      code,
      message: message({ subject, path: (at) => formatPath(at) || subject }),
      path: formatPath(path),
    }));
  } finally {
    job.dispose();
  }
}
