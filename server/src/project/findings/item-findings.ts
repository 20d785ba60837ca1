// The findings of a project's items, each where its author can fix it, and each once.
import { isLocal } from '../../compiler/core/definitions';
import { isRuleOrigin } from '../../compiler/core/record';
import { Memo } from '../../incremental/memo';
import type { Sliced } from '../../incremental/sliced';
import { SEVERITY_OF, type DiagnosticCode } from '../../source/codes';
import type { Declaration } from '../../source/declaration';
import { shownAt, type Place } from '../../source/places';
import type { Finding, Validation } from '../../validation/core/finding';
import type { Model } from '../model';
import type { Project } from '../project';
import { ContainingItems } from './containing-items';
import type { Jobs } from './jobs';
import { land, type Landing } from './landing';
import { placeFinding, type PlacedFinding } from './placing';
import { isSymptomOf, listsWrittenAt } from './shared-entries';

/** These warnings are about how something is named, and say nothing of the value that it gives. */
const OF_NAMES: ReadonlySet<DiagnosticCode> = new Set([
  'ambiguous-name',
  'cross-version-suffix',
  'doubtful-usage',
  'unconventional-name',
  'version-mismatch',
]);

/** What validation makes of a fault that the compiler has shown at another place of the item. */
const ECHOES: Readonly<Partial<Record<string, string>>> = {
  'skipped-index': 'invalid-structure',
  'incomplete-instance': 'wrong-type',
};

export interface Shown {
  readonly finding: PlacedFinding;
  /** The item whose validation found it. */
  readonly validated: Declaration;
}

interface State {
  readonly job: Sliced<Validation>;
  /** What validating the item found, wherever that is shown. */
  readonly placed: Memo<PlacedFinding[]>;
  /** What is shown in the item, whichever validation found it. */
  readonly shown: Memo<Shown[]>;
}

const overlaps = (a: Place, b: Place): boolean => a.run === b.run && a.start <= b.end && b.start <= a.end;

export class ItemFindings {
  private readonly containingItems: ContainingItems;
  private readonly states = new Map<Declaration, State>();

  constructor(
    private readonly project: Project,
    private readonly model: Model,
    private readonly jobs: Jobs,
    private readonly onStale: (uri: string) => void,
  ) {
    this.containingItems = new ContainingItems(model);
    for (const declaration of model.declarations()) this.containingItems.add(declaration);
    model.watchers.push({
      added: (declaration) => this.containingItems.add(declaration),
      removed: (declaration) => this.forget(declaration),
    });
  }

  settle(): void {
    this.containingItems.settle();
  }

  /** Validates what bears on the item until the deadline, and says whether it is done. */
  advance(declaration: Declaration, deadline: number): boolean {
    const { shown } = this.stateOf(declaration);
    if (shown.isFresh) return true;
    for (const container of this.containingItems.of(declaration)) {
      const { job } = this.stateOf(container);
      if (job.isReady) continue;
      if (!job.advance(deadline) || performance.now() > deadline) return false;
    }
    shown.get();
    return true;
  }

  isReady(declaration: Declaration): boolean {
    return this.stateOf(declaration).shown.isFresh;
  }

  shownIn(declaration: Declaration): readonly Shown[] {
    return this.stateOf(declaration).shown.get();
  }

  /** The item itself, and those that it goes into, each with what its validation gave. */
  validationsOf(declaration: Declaration): [Declaration, Validation][] {
    return this.containingItems.of(declaration).map((container) => [container, this.validationOf(container)]);
  }

  validationOf(declaration: Declaration): Validation {
    return this.stateOf(declaration).job.get();
  }

  private forget(declaration: Declaration): void {
    const state = this.states.get(declaration);
    for (const result of state ? [state.job, state.placed, state.shown] : []) result.dispose();
    this.states.delete(declaration);
    this.containingItems.remove(declaration);
  }

  private stateOf(declaration: Declaration): State {
    let state = this.states.get(declaration);
    if (state) return state;
    const { store } = this.model;
    // The Publisher never sees an item that SUSHI rejects, and what it lacks would follow from that error.
    const job = this.jobs.create(declaration.name, () => {
      const resource = store.resourceOf(declaration);
      return resource && !store.flawsOf(declaration).hasError ? resource : undefined;
    });
    state = {
      job,
      placed: new Memo(() => this.place(declaration, job.get().findings)),
      shown: new Memo(() => this.gather(declaration), { onMayBeStale: () => this.onStale(declaration.uri) }),
    };
    this.states.set(declaration, state);
    return state;
  }

  private place(validated: Declaration, findings: readonly Finding[]): PlacedFinding[] {
    const { model, project } = this;
    if (findings.length === 0) return [];
    const isWhole = model.store.resourceOf(validated)?.isWhole();
    const built = model.resourceOf(validated);
    const clashes = model.recordOf(validated).problems.filter(({ code }) => code === 'shared-entry');
    const garbled = built
      ? listsWrittenAt(
          built,
          clashes.map(({ place }) => place),
        )
      : [];
    return findings.flatMap((finding) => {
      if (isSymptomOf(garbled, finding)) return [];
      const landing = land(model, validated, finding.path, finding.isAboutItsPlace);
      if (!landing || this.isProfilesFault(finding, landing)) return [];
      // Where rules were skipped, only a value that the author wrote can be judged.
      const canBeJudged =
        isWhole || finding.code === 'internal-error' || (landing.source?.value && !finding.invariant);
      const placed = canBeJudged ? placeFinding(project, model, validated, finding, landing) : undefined;
      return placed && !this.isSaidByCompiler(placed) ? placed : [];
    });
  }

  private isProfilesFault({ code }: Finding, { impliedBy: origin }: Landing): boolean {
    if (!origin || !isRuleOrigin(origin) || !isLocal(origin.owner)) return false;
    const { declaration } = origin.owner;
    const rule = shownAt(origin.site, origin.span);
    const inProfile = this.model.has(declaration) && this.stateOf(declaration).placed.getUnlessCyclic();
    return !!inProfile && inProfile.some((other) => other.code === code && overlaps(other.place, rule));
  }

  private isSaidByCompiler({ home, code, place, rule }: PlacedFinding): boolean {
    return this.model.recordOf(home).problems.some((problem) => {
      if (ECHOES[problem.code] === code) return true;
      if (SEVERITY_OF[problem.code] === 'hint' || !overlaps(problem.place, rule ?? place)) return false;
      if (problem.code === code || SEVERITY_OF[problem.code] === 'error') return true;
      // A rule that overwrites a value explains a clash with the profile, but not a fault of the new value.
      if (problem.code === 'overwritten-value' && /^(unknown-|unresolved-|malformed-)/.test(code))
        return false;
      return rule !== undefined && !OF_NAMES.has(problem.code);
    });
  }

  /** An instance that is part of several resources is found faulty in each of them. */
  private gather(declaration: Declaration): Shown[] {
    const shown: Shown[] = [];
    const firstFinder = new Map<string, Declaration>();
    const said = new Set<string>();
    const runNumbers = new Map(declaration.item.runs.map((run, at) => [run, at]));
    for (const validated of this.containingItems.of(declaration)) {
      for (const finding of this.stateOf(validated).placed.get()) {
        const { home, place, code, invariant, isHint, message } = finding;
        if (home !== declaration) continue;
        const fault = [runNumbers.get(place.run), place.start, place.end, code, invariant, isHint].join();
        if ((firstFinder.get(fault) ?? validated) !== validated || said.has(fault + message)) continue;
        firstFinder.set(fault, validated);
        said.add(fault + message);
        shown.push({ finding, validated });
      }
    }
    return shown;
  }
}
