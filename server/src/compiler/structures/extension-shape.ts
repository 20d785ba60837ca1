// An extension has a value or sub-extensions. Constraining one removes the other, as SUSHI does.
import type { Element } from '../../fhir/element';
import { echoesOf } from '../../fhir/relatives';
import type { Checker } from '../core/checker';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { label } from '../paths/label';
import type { Stop } from '../core/trail';
import { narrow } from './cardinality';

type Side = 'value[x]' | 'extension';

interface Shape {
  /** The side that goes, with the rule that decided it. */
  readonly removed: Map<Side, ExpandedRule>;
  isReported: boolean;
}

function sideOf({ element, step }: Stop): Side | undefined {
  if (element.name === 'extension') return 'extension';
  return step.segment.name.text.startsWith('value') ? 'value[x]' : undefined;
}

export class ExtensionShapes {
  private readonly shapes = new Map<Element, Shape>();

  constructor(
    private readonly checker: Checker,
    private readonly root: Element,
  ) {}

  note(expanded: ExpandedRule, stops: readonly Stop[]): void {
    if (!stops.some(sideOf)) return;
    const { rule, site, steps } = expanded;
    const removes = rule.kind === 'cardinality' && rule.cardinality.max === 0;
    stops.forEach((stop, index) => {
      const isOnRoot = steps.length === 1 && this.root.name === 'Extension';
      const extension = isOnRoot
        ? this.root
        : stops[index - 1]?.element.name === 'extension'
          ? stops[index - 1].element
          : undefined;
      const side = sideOf(stop);
      if (!extension || !side) return;
      const shape = this.shapes.get(extension) ?? { removed: new Map(), isReported: false };
      this.shapes.set(extension, shape);
      const other = side === 'extension' ? 'value[x]' : 'extension';
      if (!shape.removed.delete(side)) {
        if (!removes && !shape.removed.has(other)) shape.removed.set(other, expanded);
      } else if (!removes && !shape.isReported) {
        shape.isReported = true;
        const message = `${label(extension)} already has ${side === 'extension' ? 'a value' : 'sub-extensions'}. An extension cannot have both a value and sub-extensions.`;
        this.checker.report('value-and-sub-extensions', site, rule.path ?? rule, message);
      }
    });
  }

  finish(): void {
    const { checker } = this;
    for (const [extension, { removed, isReported }] of this.shapes) {
      for (const [side, expanded] of isReported ? [] : removed) {
        const element = extension.child(side);
        if (!element) continue;
        checker.forEachRule([expanded], ({ site, rule }) => {
          const required = [element, ...echoesOf(element)].find(({ facts }) => facts.min > 0);
          if (!required) return narrow(checker, element, 0, 0);
          const message = `${label(required)} is required, and an extension cannot have both a value and sub-extensions.`;
          if (!element.isUncertain)
            checker.report('value-and-sub-extensions', site, rule.path ?? rule, message);
        });
      }
    }
  }
}
