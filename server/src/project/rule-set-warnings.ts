// A typo in a rule set gives the same warning at each insert. Such a warning is shown once, in the rule set.
import { Memo } from '../incremental/memo';
import type { Declaration } from '../source/declaration';
import { outermostInsert, type Place, type WrittenPlace } from '../source/places';
import { listed } from '../wording/phrases';
import type { Model } from './model';
import type { Inserters } from './inserters';

/** Only so many items decide, so that typing in a rule set does not wait for all that insert it. */
const SAMPLED_ITEMS = 3;

export interface InsertedWarning {
  readonly code: string;
  readonly place: Place;
  readonly inRuleSet?: WrittenPlace;
}

export interface MovedWarning<Warning> {
  /** As the first insert has it. */
  readonly warning: Warning;
  readonly place: Place;
  readonly link: { readonly place: Place; readonly message: string };
}

interface Owners {
  readonly inserters: Inserters;
  ownerOf(place: Place): Declaration | undefined;
}

interface State<Warning> {
  readonly sample: Memo<Declaration[]>;
  readonly moved: Memo<Map<string, MovedWarning<Warning>>>;
  /** The files whose warnings depend on `moved`. */
  readonly files: Set<string>;
}

function keyOf(code: string, { start, end }: Place): string {
  return `${code} ${start} ${end}`;
}

export class RuleSetWarnings<Warning extends InsertedWarning> {
  private readonly states = new Map<Declaration, State<Warning>>();

  constructor(
    private readonly project: Owners,
    private readonly model: Model,
    private readonly warningsOf: (item: Declaration) => readonly Warning[],
    private readonly onStale: (uri: string) => void,
  ) {
    model.watchers.push({ added: () => {}, removed: (declaration) => this.forget(declaration) });
  }

  /** The items to check before these are shown: themselves, and those that decide for their rule sets. */
  withSamples(declarations: readonly Declaration[]): Declaration[] {
    return declarations.flatMap((one) =>
      one.kind === 'RuleSet' ? [one, ...this.stateOf(one).sample.get()] : one,
    );
  }

  movedTo(declaration: Declaration): MovedWarning<Warning>[] {
    return declaration.kind === 'RuleSet' ? [...this.read(declaration, declaration.uri).values()] : [];
  }

  /** Whether a warning of the file `uri` is shown in a rule set instead. */
  isMoved({ code, inRuleSet }: Warning, uri: string): boolean {
    const ruleSet = inRuleSet && this.project.ownerOf(inRuleSet);
    return ruleSet?.kind === 'RuleSet' && this.read(ruleSet, uri).has(keyOf(code, inRuleSet!));
  }

  private read(ruleSet: Declaration, uri: string): ReadonlyMap<string, MovedWarning<Warning>> {
    const { moved, files } = this.stateOf(ruleSet);
    files.add(uri);
    return moved.get();
  }

  private stateOf(ruleSet: Declaration): State<Warning> {
    let state = this.states.get(ruleSet);
    if (state) return state;
    const files = new Set<string>();
    const onMayBeStale = (): void => {
      for (const uri of files) this.onStale(uri);
      files.clear();
    };
    const sample = new Memo(() => this.project.inserters.first(SAMPLED_ITEMS, ruleSet));
    state = { sample, files, moved: new Memo(() => this.find(ruleSet, sample.get()), { onMayBeStale }) };
    this.states.set(ruleSet, state);
    return state;
  }

  private forget(declaration: Declaration): void {
    const state = this.states.get(declaration);
    state?.sample.dispose();
    state?.moved.dispose();
    this.states.delete(declaration);
  }

  private find(ruleSet: Declaration, sample: readonly Declaration[]): Map<string, MovedWarning<Warning>> {
    const { runs } = ruleSet.item;
    const groups = new Map<
      string,
      { warning: Warning; place: WrittenPlace; inserts: Set<string>; names: Set<string> }
    >();
    for (const [at, item] of sample.entries()) {
      for (const warning of this.warningsOf(item)) {
        const { code, inRuleSet: place } = warning;
        if (!place || !runs.includes(place.run)) continue;
        const group = groups.get(keyOf(code, place)) ?? {
          warning,
          place,
          inserts: new Set(),
          names: new Set(),
        };
        groups.set(keyOf(code, place), group);
        group.inserts.add(`${at} ${item.item.runs.indexOf(warning.place.run)} ${warning.place.start}`);
        group.names.add(item.name);
      }
    }
    const moved = new Map<string, MovedWarning<Warning>>();
    const total = groups.size > 0 ? this.countInserts(ruleSet, sample) : 0;
    for (const [key, { warning, place, inserts, names }] of groups) {
      // Where arguments are a part of the text, they may be what is wrong, so the evidence must be stronger.
      const isRuleSetsFault = place.exact
        ? inserts.size > Math.max(1, total / 2)
        : inserts.size >= Math.max(3, total);
      const link = {
        place: warning.place,
        message: `Found where it is inserted, as in ${listed([...names], 'and')}`,
      };
      if (isRuleSetsFault) moved.set(key, { warning, place, link });
    }
    return moved;
  }

  /** The items' own `insert` rules that lead to the rule set. */
  private countInserts(ruleSet: Declaration, items: readonly Declaration[]): number {
    const mentions = items.flatMap((item) => this.model.expansionsOf(item)).flatMap((one) => one.mentions);
    const inserts = mentions
      .filter(({ declaration }) => declaration === ruleSet)
      .map(({ site, word }) => (site.insert ? outermostInsert(site.insert).rule.ruleSet : word));
    return new Set(inserts).size;
  }
}
