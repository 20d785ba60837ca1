// Validates one resource, in slices, and keeps the result until something that it read changes.
import type { StoredResource } from '../../fhir/resource-store';
import { Sliced } from '../../incremental/sliced';
import type { Validation } from '../../validation/core/finding';
import { isSuppressed, isSuppressible } from '../../validation/qa-messages';
import type { Suppressions } from '../../validation/suppressions';
import { Memory, Validator, type Format } from '../../validation/validate';
import type { Model } from '../model';

export type OnFault = (error: unknown, where: string) => void;

export const NOT_VALIDATED: Validation = { findings: [], trials: [], unchecked: [] };

export class Jobs {
  private readonly validator: Validator;

  constructor(
    private readonly model: Model,
    private readonly onFault: OnFault,
    private readonly suppressions: () => Suppressions,
  ) {
    this.validator = new Validator(model.store);
  }

  /** `choose` gives the resource, or nothing where there is none to validate for now. */
  create(
    name: string,
    choose: () => StoredResource | undefined,
    format: Format = 'json',
  ): Sliced<Validation> {
    const memory = new Memory();
    return new Sliced(
      () => this.run(name, choose, format, memory),
      () => memory.replace(undefined),
    );
  }

  private *run(
    name: string,
    choose: () => StoredResource | undefined,
    format: Format,
    memory: Memory,
  ): Generator<void, Validation> {
    try {
      const resource = choose();
      if (!resource || this.reasonToSkip(resource) || !resource.json()) return NOT_VALIDATED;
      yield;
      return this.withoutSuppressed(yield* this.validator.validate(resource, format, memory), resource);
    } catch (error) {
      this.onFault(error, `validating ${name}`);
      const cause = error instanceof Error ? error.message : String(error);
      const message = `${name} could not be validated, because of a bug in the language server: ${cause}`;
      return {
        findings: [{ code: 'internal-error', path: [], message: () => message }],
        trials: [],
        unchecked: [],
      };
    }
  }

  /** A clause, where the resource is not validated although it has no errors. */
  reasonToSkip(resource: StoredResource): string | undefined {
    if (this.isExempt(resource)) return 'the parameter no-validate lists it';
    return this.lacksCore ? "the package of the guide's FHIR version is not loaded" : undefined;
  }

  private withoutSuppressed(validation: Validation, resource: StoredResource): Validation {
    const json = resource.json();
    if (!json || !validation.findings.some(isSuppressible)) return validation;
    const suppressions = this.suppressions();
    if (suppressions.isEmpty) return validation;
    return {
      ...validation,
      findings: validation.findings.filter((one) => !isSuppressed(one, json, suppressions)),
    };
  }

  /** Another release is then used in place of the guide's own, and would give false findings. */
  private get lacksCore(): boolean {
    return this.model.library.missing.some((id) => /^hl7\.fhir\.r\w+\.core$/.test(id));
  }

  /** The Publisher's `no-validate` parameter holds `Type/id`, with `*` for either. */
  private isExempt({ summary: { resourceType, id } }: StoredResource): boolean {
    const patterns = this.model.store.publication.parameters['no-validate'] ?? [];
    const names = [`${resourceType}/${id}`, `${resourceType}/*`, `*/${id}`, '*/*'];
    return patterns.flatMap((each) => each.split(',')).some((pattern) => names.includes(pattern.trim()));
  }
}
