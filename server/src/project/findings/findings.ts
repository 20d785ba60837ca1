// Validation for a project's files. It is made on first use, and anew when the packages or the settings change.
import type { Declaration } from '../../source/declaration';
import type { Unchecked } from '../../validation/core/finding';
import { readSuppressions, type Suppressions } from '../../validation/suppressions';
import type { Model } from '../model';
import type { Project } from '../project';
import { RuleSetWarnings, type MovedWarning } from '../rule-set-warnings';
import { expectationsOf, expecting, type Expectation } from './expectations';
import { ItemFindings, type Shown } from './item-findings';
import { Jobs, NOT_VALIDATED, type OnFault } from './jobs';
import type { PlacedFinding } from './placing';

export class Findings {
  private current?: {
    readonly model: Model;
    readonly jobs: Jobs;
    readonly items: ItemFindings;
    readonly ruleSets: RuleSetWarnings<PlacedFinding>;
  };
  private readonly stale = new Set<string>();

  constructor(
    readonly project: Project,
    private readonly onFault: OnFault,
    /** Those of the guide's ignoreWarnings.txt. Reading them is tracked. */
    private readonly suppressions: () => Suppressions = readSuppressions,
  ) {}

  get jobs(): Jobs {
    return this.settled.jobs;
  }

  get items(): ItemFindings {
    return this.settled.items;
  }

  /** Validates the file's items until `performance.now()` passes the deadline. True when none is left. */
  advance(uri: string, deadline: number): boolean {
    const { items, ruleSets } = this.settled;
    return ruleSets
      .withSamples(this.declarationsIn(uri))
      .every((declaration) => items.advance(declaration, deadline));
  }

  isReady(uri: string): boolean {
    const { items, ruleSets } = this.settled;
    return ruleSets.withSamples(this.declarationsIn(uri)).every((declaration) => items.isReady(declaration));
  }

  /** The files whose findings may have changed since the last call, beyond those whose problems may have. */
  takeStale(): string[] {
    if (this.current) this.items.settle();
    const uris = [...this.stale];
    this.stale.clear();
    return uris;
  }

  inFile(uri: string): PlacedFinding[] {
    const { project } = this;
    const { items, ruleSets } = this.settled;
    const findings = this.declarationsIn(uri).flatMap((declaration) => {
      const expected = expectationsOf(project, declaration);
      const shown = items
        .shownIn(declaration)
        .filter((each) => !this.isExpected(each, expected, uri) && !ruleSets.isMoved(each.finding, uri));
      const moved = ruleSets.movedTo(declaration).map((one) => asRuleSetsFinding(one, declaration));
      return [...shown.map(withOfferToExpect), ...moved, ...this.unmet(declaration, expected)];
    });
    for (const { links } of findings) for (const { place } of links) this.follow(project.ownerOf(place), uri);
    return findings;
  }

  /** What could not be checked in the resources that the file's items give. */
  uncheckedIn(uri: string): Unchecked[] {
    const { items, jobs, model } = this.settled;
    return this.declarationsIn(uri).flatMap((declaration) => {
      const resource = model.store.resourceOf(declaration);
      if (!resource) return [];
      const reason = model.store.flawsOf(declaration).hasError
        ? 'it has errors'
        : jobs.reasonToSkip(resource);
      if (reason !== undefined) return { subject: 'A whole resource', reason };
      const { unchecked } = items.validationOf(declaration);
      if (resource.isWhole()) return unchecked;
      const gap = 'it builds on a definition that has errors or is not loaded';
      return [...unchecked, { subject: 'Required elements and invariants', reason: gap }];
    });
  }

  private get settled(): NonNullable<Findings['current']> {
    const { model } = this.project;
    if (this.current?.model !== model) {
      const jobs = new Jobs(model, this.onFault, this.suppressions);
      const onStale = (uri: string): unknown => this.stale.add(uri);
      const items = new ItemFindings(this.project, model, jobs, onStale);
      const findingsOf = (item: Declaration): PlacedFinding[] =>
        items.shownIn(item).map(({ finding }) => finding);
      this.current = {
        model,
        jobs,
        items,
        ruleSets: new RuleSetWarnings(this.project, model, findingsOf, onStale),
      };
    }
    this.current.items.settle();
    return this.current;
  }

  private declarationsIn(uri: string): readonly Declaration[] {
    return this.project.file(uri)?.declarations.filter(({ name }) => name) ?? [];
  }

  private follow(target: Declaration | undefined, uri: string): void {
    if (target) this.project.noteLink(uri, target.uri);
  }

  private isExpected(
    { finding: { invariant, home }, validated }: Shown,
    own: readonly Expectation[],
    uri: string,
  ): boolean {
    if (invariant === undefined) return false;
    this.follow(validated, uri);
    const ofContainer = validated === home ? [] : expectationsOf(this.project, validated);
    return [...own, ...ofContainer].some(({ key }) => key === invariant);
  }

  private unmet(declaration: Declaration, expected: readonly Expectation[]): PlacedFinding[] {
    if (expected.length === 0) return [];
    const { store } = this.project.model;
    const validations = this.items
      .validationsOf(declaration)
      .filter(
        ([container, validation]) => validation !== NOT_VALIDATED && store.resourceOf(container)?.isWhole(),
      );
    const breaks = (key: string): boolean =>
      validations.some(
        ([, { findings, trials }]) =>
          findings.some(({ invariant }) => invariant === key) ||
          trials.some((trial) => trial.kind === 'invariant' && trial.key === key && !trial.passed),
      );
    if (validations.length === 0) return [];
    return expected
      .filter(({ key }) => !breaks(key))
      .map(({ key, place }) => ({
        code: 'expected-failure',
        isHint: false,
        message: `${declaration.name} is expected to fail the invariant ${key}, but does not fail it. Change the example, or remove ${key} from this comment.`,
        home: declaration,
        place,
        links: [],
        remedies: [],
      }));
  }
}

function asRuleSetsFinding(
  { warning, place, link }: MovedWarning<PlacedFinding>,
  home: Declaration,
): PlacedFinding {
  const links = [...warning.links.filter((other) => other.place.run !== place.run), link];
  const remedies = warning.remedies.filter(({ edits }) =>
    edits.every(({ run }) => run !== warning.place.run),
  );
  return { ...warning, home, place, rule: undefined, links, remedies };
}

function withOfferToExpect({ finding }: Shown): PlacedFinding {
  const { invariant, home, remedies, isHint } = finding;
  if (invariant === undefined || isHint || home.kind !== 'Instance') return finding;
  const title = `Say that ${home.name} breaks ${invariant} on purpose`;
  return {
    ...finding,
    remedies: [...remedies, { title, edits: [expecting(home, invariant)], parameters: [], certain: false }],
  };
}
