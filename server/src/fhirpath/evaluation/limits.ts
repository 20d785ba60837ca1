// How an evaluation ends without a result.

/** It rests on something that is not at hand, or that is not known here. */
export class Undecided extends Error {}

/** It has used up its budget. */
export class TooCostly extends Error {}

// Both are thrown often and their stacks are never read, so each is made once.
export const UNDECIDED = new Undecided();
export const TOO_COSTLY = new TooCostly();

const FIRST_STEPS = 200_000;
const STEPS_FOR_EACH_VALUE = 40;
const CHARACTERS_IN_A_STEP = 64;

/**
 * The steps that one expression may take on one resource, over all the values that it is tried on.
 * They are counted and not timed, so that the verdict is the same on every machine.
 */
export class Budget {
  private left = FIRST_STEPS;
  private hasGrown = false;

  constructor(private readonly countValues: () => number) {}

  get isSpent(): boolean {
    return this.left < 0;
  }

  spendOn(result: readonly unknown[]): void {
    const [first] = result;
    this.left -= 1 + result.length + (typeof first === 'string' ? first.length / CHARACTERS_IN_A_STEP : 0);
    if (this.left >= 0) return;
    if (!this.hasGrown) this.left += STEPS_FOR_EACH_VALUE * this.countValues();
    this.hasGrown = true;
    if (this.left < 0) throw TOO_COSTLY;
  }
}
