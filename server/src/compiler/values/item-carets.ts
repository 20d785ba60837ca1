import type { Json } from '../../fhir/resources';
import type { Checker } from '../core/checker';
import { isItemCaret, type ExpandedRule } from '../../source/expansion/expanded-rule';
import { ValueTree } from './value-tree';

/** The caret rules that set properties of the resource which an item is exported as. */
export class ItemCarets {
  readonly tree?: ValueTree;

  constructor(
    private readonly checker: Checker,
    resourceType: string,
    rules: readonly ExpandedRule[],
  ) {
    const carets = rules.filter(isItemCaret);
    const root = carets.length > 0 ? checker.model.trees.openType(resourceType) : undefined;
    this.tree = root && new ValueTree(checker, root, 'caret', { rules: carets });
  }

  apply({ rule, site, caretSteps }: ExpandedRule): void {
    const { checker, tree } = this;
    if (rule.kind !== 'caret' || !tree) return;
    const isStructure = tree.root.element.name === 'StructureDefinition';
    const property = caretSteps[0]?.segment.name.text;
    if (isStructure && (property === 'snapshot' || property === 'differential')) {
      checker.report(
        'misplaced-rule',
        site,
        rule.caretPath,
        `The ${property} is built from the rules. To set a property of an element, write "* element ^property".`,
      );
      return;
    }
    const value = tree.apply(caretSteps, site, rule.value)?.assigned.value;
    const { definition, model } = checker;
    if (
      !isStructure ||
      rule.caretPath.text !== 'type' ||
      !definition ||
      definition.type !== undefined ||
      value === undefined
    )
      return;
    const type = model.definitions.typeOf(definition);
    if (type !== undefined && value !== type) {
      checker.report(
        'conflicting-value',
        site,
        rule.value ?? rule,
        `The type of a profile or an extension is its parent's, which is ${type}.`,
      );
    }
  }

  finish(): () => Json {
    const root = this.tree?.root;
    this.tree?.finish();
    if (root) root.element.tree.sealed = true;
    let json: Json | undefined;
    return () => (json ??= root?.toJson() ?? {});
  }
}
