// How far items and rules reach on the page.
import type { Item, Rule, Run, Span } from './tree';

/** A rule with all that is indented below it. */
export interface Block extends Span {
  readonly rule: Rule;
  readonly children: readonly Block[];
}

interface OpenBlock extends Block {
  end: number;
  readonly children: Block[];
}

/** Deeper rules count as siblings, so that walking the blocks cannot overflow the stack. */
const DEEPEST_BLOCK = 100;

/** A run with the runs after it that start at an indented rule. No block crosses sections. */
export type Section = readonly Run[];

export function sectionsOf({ runs }: Item): Section[] {
  const sections: Run[][] = [];
  for (const run of runs) {
    if (sections.length === 0 || run.text[0] === '*') sections.push([run]);
    else sections[sections.length - 1].push(run);
  }
  return sections;
}

/** A block's own span counts from the start of the section. */
export function blocksOf(section: Section): Block[] {
  const outermost: Block[] = [];
  const open: OpenBlock[] = [];
  let base = 0;
  for (const run of section) {
    for (const rule of run.rules) {
      while (open.length >= DEEPEST_BLOCK || (open.at(-1)?.rule.indent ?? -1) >= rule.indent) open.pop();
      const block: OpenBlock = { start: base + rule.start, end: base + rule.end, rule, children: [] };
      (open.at(-1)?.children ?? outermost).push(block);
      for (const parent of open) parent.end = block.end;
      open.push(block);
    }
    base += run.text.length;
  }
  return outermost;
}

/** Where the item's last statement ends, counted from its start. Comments after it belong to the next item. */
export function contentEnd(item: Item): number {
  const { text, metadata, rules } = item.runs[item.runs.length - 1];
  const last = Math.max(metadata.at(-1)?.end ?? 0, rules.at(-1)?.end ?? 0);
  return Math.max(item.header.end, item.length - text.length + last);
}
