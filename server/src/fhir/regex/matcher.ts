// Runs a regular expression by backtracking, as Java does, and counts the steps.
// JavaScript's engine cannot be interrupted in a web worker, and engines that run in linear time lack the
// lookahead that identifiers' patterns often use.
import type { Instruction, Program } from './program';

export class OutOfSteps extends Error {}

export class Matcher {
  private slots: (number | undefined)[] = [];
  /** Pairs of an instruction and the position to try it at, or of a slot and the value to restore. */
  private readonly choices: (Instruction | number | undefined)[] = [];

  constructor(
    private readonly program: Program,
    private readonly text: string,
    public stepsLeft: number,
  ) {}

  matchesWhole(): boolean {
    return this.run(this.program.start, 0, this.text.length) >= 0;
  }

  /** The start and end of the first match from a position on. */
  find(from: number): readonly [start: number, end: number] | undefined {
    this.slots = [];
    for (let start = from; start <= this.text.length; start += this.widthAt(start)) {
      const end = this.run(this.program.start, start);
      if (end >= 0) return [start, end];
    }
    return undefined;
  }

  /** What a group of the last match took. */
  group(number: number): string | undefined {
    const [start, end] = [this.slots[2 * number], this.slots[2 * number + 1]];
    return end === undefined ? undefined : this.text.slice(start, end);
  }

  private widthAt(at: number): number {
    return (this.text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  }

  /** Where the match ends, or -1. */
  private run(first: Instruction, start: number, requiredEnd?: number): number {
    const { choices, slots } = this;
    const floor = choices.length;
    let [step, at] = [first, start];
    for (;;) {
      if (--this.stepsLeft < 0) throw new OutOfSteps();
      if (step.op === 'accept') {
        if (at === (requiredEnd ?? at)) break;
      } else if (step.op === 'again') {
        step = slots[step.slot] === at ? step.exit : step.next;
        continue;
      } else {
        at = this.perform(step, at);
        step = step.next;
        if (at >= 0) continue;
      }
      for (;;) {
        if (choices.length === floor) return -1;
        const [value, target] = [choices.pop() as number, choices.pop() as Instruction | number];
        if (typeof target === 'number') slots[target] = value;
        else {
          step = target;
          at = value;
          break;
        }
      }
    }
    choices.length = floor;
    return at;
  }

  /** The position after the instruction, or -1 where it fails. */
  private perform(step: Exclude<Instruction, { op: 'accept' | 'again' }>, start: number): number {
    const { choices, slots, text } = this;
    switch (step.op) {
      case 'run': {
        let at = start;
        let count = 0;
        for (; count < step.max && at < text.length && step.test(text.codePointAt(at)!); count++) {
          if (count >= step.min) choices.push(step.next, at);
          at += this.widthAt(at);
        }
        this.stepsLeft -= count;
        return count >= step.min ? at : -1;
      }
      case 'anchor':
        return step.holds(text, start) ? start : -1;
      case 'fork':
        choices.push(step.otherwise, start);
        return start;
      case 'save':
        choices.push(step.slot, slots[step.slot]);
        slots[step.slot] = start;
        return start;
      case 'atomic':
        return this.run(step.body, start);
      case 'look': {
        const isFound =
          step.reach === undefined
            ? this.run(step.body, start) >= 0
            : this.endsAt(step.body, start, step.reach);
        return isFound === step.isNegated ? -1 : start;
      }
      case 'backreference': {
        const taken = this.group(step.group);
        if (taken === undefined) return -1;
        this.stepsLeft -= taken.length;
        const here = text.slice(start, start + taken.length);
        const isSame = step.ignoresCase ? here.toLowerCase() === taken.toLowerCase() : here === taken;
        return isSame ? start + taken.length : -1;
      }
    }
  }

  private endsAt(body: Instruction, end: number, reach: number): boolean {
    for (let start = end; start >= Math.max(0, end - reach); start--)
      if (this.run(body, start, end) >= 0) return true;
    return false;
  }
}
