// Sorts a profile's rules by the branch of the tree that they are about. No rule reaches from one branch into another.
import type { Element } from '../../fhir/element';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';

/** A child of the root, or one slice of such a child, with its reslices. */
export interface Branch {
  /** The child's name, or the name as written where the root has no such child. */
  readonly name: string;
  readonly child?: Element;
  readonly sliceName?: string;
  readonly rules: ExpandedRule[];
}

function sliceNameOf({ steps: [first] }: ExpandedRule): string | undefined {
  const text: string | undefined = first.segment.brackets[0]?.text;
  return text?.includes('/') ? text.slice(0, text.indexOf('/')) : text;
}

/** A slice's minimum adds to that of its list, and a reslice is added to the list. */
function reachesList({ rule, steps }: ExpandedRule): boolean {
  return steps.length === 1 && (rule.kind === 'cardinality' || rule.kind === 'contains');
}

/** What follows for an extension's other side is applied after all rules, and reaches into slices. */
function entersExtension({ steps }: ExpandedRule): boolean {
  return steps.some(
    ({ segment }, at) =>
      at < steps.length - 1 &&
      segment.name.text === 'extension' &&
      /^(value|extension)/.test(steps[at + 1].segment.name.text),
  );
}

/** Slices are branches of their own where the rules on their list all come first. */
function bySlice(whole: Branch): Branch[] {
  const { name, child, rules } = whole;
  const cut = rules.findIndex((rule) => sliceNameOf(rule) !== undefined);
  if (cut < 0 || !child || child.isChoice || child.isExtensionList) return [whole];
  const ofList = rules.slice(0, cut);
  if (ofList.some(entersExtension)) return [whole];
  const known = new Set(child.slices().map(({ sliceName }) => sliceName));
  for (const { rule, steps } of ofList) {
    if (rule.kind === 'contains' && steps.length === 1)
      for (const item of rule.items) if (item.name) known.add(item.name.text);
  }
  const slices = new Map<string, Branch>();
  for (const rule of rules.slice(cut)) {
    const sliceName = sliceNameOf(rule);
    if (sliceName === undefined || !known.has(sliceName) || reachesList(rule)) return [whole];
    if (!slices.get(sliceName)?.rules.push(rule))
      slices.set(sliceName, { name, child, sliceName, rules: [rule] });
  }
  return [{ name, child, rules: ofList }, ...slices.values()];
}

/** In the order of their first rules. Each rule must have a path below the root. */
export function branchesOf(root: Element, rules: readonly ExpandedRule[]): Branch[] {
  const branches = new Map<string, Branch>();
  const byWrittenName = new Map<string, Branch>();
  for (const rule of rules) {
    const { text } = rule.steps[0].segment.name;
    let branch = byWrittenName.get(text);
    if (!branch) {
      const child = root.child(text) ?? root.choiceFor(text)?.choice;
      const name = child?.name ?? text;
      branch = branches.get(name) ?? { name, child, rules: [] };
      branches.set(name, branch);
      byWrittenName.set(text, branch);
    }
    branch.rules.push(rule);
  }
  return [...branches.values()].flatMap(bySlice);
}
