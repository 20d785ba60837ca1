// Writes one item, builds it, and gives up the shortcuts that made it differ, until it is right or none is left.
import { headerOf } from '../compiler/structures/header';
import { printItem } from '../syntax/print';
import { printString } from '../syntax/print-values';
import type { ItemContext } from './core/context';
import { differencesOf, type Difference } from './core/differences';
import { isStructure, type Line, type Proposal } from './core/entry';
import type { BuildError } from './core/scratch';
import { pointerTo, type Pointer, type ShortcutKind } from './core/shortcuts';
import { textOf } from './core/source';
import { proposeInstance } from './instance';
import { identityLines, idOf } from './values/metadata';
import { structureDifferences } from './structures/comparison';
import type { Invariants } from './structures/invariants';
import { parentOf, proposeStructure } from './structures/structure';
import { proposeCodeSystem, proposeValueSet } from './terminology';

export interface Outcome {
  readonly isBuilt: boolean;
  readonly errors: readonly BuildError[];
  readonly differences: readonly Difference[];
}

const MOST_ROUNDS = 6;

/** Lower is better. Harmless differences are worth a longer item only if that has no difference at all. */
function costOf({ errors, differences }: Outcome): number {
  const harmful = differences.filter(({ isHarmless }) => !isHarmless).length;
  return errors.length * 1e9 + harmful * 2 + Math.sign(differences.length);
}

export class Item {
  proposal: Proposal = { keywords: {}, lines: [] };

  constructor(
    readonly context: ItemContext,
    private readonly invariants: Invariants,
  ) {}

  /** The item itself, then its mappings. */
  get texts(): string[] {
    const { kind, name } = this.context.entry;
    const { keywords, lines, mappings = [] } = this.proposal;
    return [{ kind, name, keywords, rules: lines.map(({ rule }) => rule) }, ...mappings].map(printItem);
  }

  /** Only what other items need to refer to it. */
  declare(): void {
    const { entry, scratch } = this.context;
    const { json, kind, usage } = entry;
    if (kind !== 'Instance') {
      const keywords = {
        Parent: isStructure(entry) ? textOf(json.baseDefinition) : undefined,
        Id: idOf(entry),
      };
      return this.use({ keywords, lines: identityLines(entry, scratch.model.settings.canonical) });
    }
    const lines = ['id', 'url'].flatMap((path): Line[] => {
      const text = textOf(json[path]);
      return text === undefined
        ? []
        : [{ rule: { kind: 'assignment', path, value: printString(text) }, at: '' }];
    });
    this.use({
      keywords: { InstanceOf: this.context.names.structure(String(json.resourceType)), Usage: usage },
      lines,
    });
  }

  propose(): void {
    const { context } = this;
    const { kind } = context.entry;
    context.shortcuts.forgetTaken();
    if (kind === 'Instance') this.use(proposeInstance(context));
    else if (kind === 'ValueSet') this.use(proposeValueSet(context));
    else if (kind === 'CodeSystem') this.use(proposeCodeSystem(context));
    else this.use(proposeStructure(context, this.invariants));
  }

  check(): Outcome {
    const { entry, scratch } = this.context;
    const { model } = scratch;
    const [declaration] = scratch.declarationsOf(entry);
    const errors = scratch.errorsOf(entry);
    const json = model.resourceOf(declaration)?.json;
    if (!json) return { isBuilt: false, errors, differences: [] };
    if (!isStructure(entry)) return { isBuilt: true, errors, differences: differencesOf(json, entry.json) };
    const parent = parentOf(this.context);
    const { elementIds = [] } = this.proposal;
    const inherited = parent ? headerOf(model, parent) : {};
    return {
      isBuilt: true,
      errors,
      differences: structureDifferences(
        json,
        entry.json,
        elementIds,
        model.buildOf(declaration)?.root,
        inherited,
      ),
    };
  }

  settle(): void {
    const { shortcuts } = this.context;
    let outcome = this.check();
    let best = { proposal: this.proposal, cost: costOf(outcome) };
    for (let round = 1; best.cost > 0 && outcome.isBuilt; round++) {
      if (!(round < MOST_ROUNDS && this.retreat(outcome))) {
        if (!shortcuts.refuseProfile()) break;
        round = 0;
      }
      this.propose();
      outcome = this.check();
      if (costOf(outcome) < best.cost) best = { proposal: this.proposal, cost: costOf(outcome) };
    }
    this.use(best.proposal);
  }

  /** Takes other rules, unless they build something worse. */
  tryLines(lines: readonly Line[], before: Outcome): void {
    const { proposal } = this;
    this.use({ ...proposal, lines });
    if (costOf(this.check()) > costOf(before)) this.use(proposal);
  }

  private use(proposal: Proposal): void {
    const { entry, scratch } = this.context;
    this.proposal = proposal;
    scratch.put(entry, entry.file, this.texts.join('\n\n'));
  }

  /** Whether there was a shortcut to give up. Differences often follow from errors, so those come first. */
  private retreat({ errors, differences }: Outcome): boolean {
    const { shortcuts } = this.context;
    const refusals = errors.map((error) =>
      shortcuts.refuseNear(this.pointerOf(error), ['literal', 'slices', 'plain', 'omission']),
    );
    if (refusals.includes(true)) return true;
    const isHopeless = differences.some(({ kind }) => kind === 'restated' || kind === 'renamed');
    const open = differences.filter(({ isHarmless }) => !(isHopeless && isHarmless));
    const hasRetreated = open.map((difference) => this.retreatFrom(difference)).includes(true);
    return hasRetreated || (errors.length > 0 && shortcuts.refuseOuterSlices());
  }

  private retreatFrom({ kind, path, built }: Difference): boolean {
    const { shortcuts, entry } = this.context;
    const at = path.reduce<Pointer>(pointerTo, '');
    const kinds: ShortcutKind[] =
      kind === 'lost'
        ? ['omission', 'slices', 'literal', 'plain']
        : ['slices', 'literal', 'omission', 'plain'];
    if (
      isStructure(entry) &&
      (path[0] === 'mapping' || path[2] === 'mapping') &&
      shortcuts.refuseNear('/mapping', ['plain'])
    )
      return true;
    if (shortcuts.refuseNear(at, kinds)) return true;
    if (path[0] !== 'differential' || kind !== 'added') return false;
    // Another rule has set it in passing: a keyword, an assignment that tells a slice apart, or a rule outside the slice.
    const id = String(path[1]);
    const properties = path.length > 2 ? [String(path[2])] : Object.keys(built ?? {});
    const causes = this.proposal.lines.filter(({ rule, at: place }) => {
      const [, , other, property] = place.split('/');
      if (rule.kind === 'assignment' && other === id) return properties.includes('min');
      return (
        other !== undefined &&
        other !== id &&
        other.replace(/:[^.]*/g, '') === id.replace(/:[^.]*/g, '') &&
        properties.includes(property)
      );
    });
    const places = id.includes('.') ? causes.map((line) => line.at) : ['/keywords'];
    return places.map((place) => shortcuts.refuseNear(place, ['plain'])).includes(true);
  }

  private pointerOf({ declaration, ruleIndex }: BuildError): Pointer {
    if (declaration.kind === 'Mapping') return '/mapping';
    if (ruleIndex !== undefined) return this.proposal.lines[ruleIndex]?.at ?? '';
    return declaration.kind === 'Extension' ? '/context' : declaration.kind === 'Logical' ? '/extension' : '';
  }
}
