// How an evaluation ends without a result.

/** The result depends on something that is not loaded or is faulty. The message says what, as a phrase. */
export class Undecided extends Error {}

/** HL7's validator may be able to evaluate it, but we cannot. */
export class Unsupported extends Undecided {}

/** FHIRPath defines an error here, and HL7's validator then fails the invariant. The message is a phrase. */
export class EvaluationError extends Error {}

/** The expression has used up its budget. */
export class TooCostly extends Error {}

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
    const first = result[0];
    this.spend(1 + result.length + (typeof first === 'string' ? first.length / CHARACTERS_IN_A_STEP : 0));
  }

  spend(steps: number): void {
    this.left -= steps;
    if (this.left >= 0) return;
    if (!this.hasGrown) this.left += STEPS_FOR_EACH_VALUE * this.countValues();
    this.hasGrown = true;
    if (this.left < 0) throw new TooCostly();
  }
}
