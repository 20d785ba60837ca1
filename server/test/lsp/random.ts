import { createHash } from 'node:crypto';

/** The same seed gives the same series. */
export class Random {
  private drawn = 0;

  constructor(private readonly seed: number) {}

  below(limit: number): number {
    return createHash('sha256').update(`${this.seed} ${this.drawn++}`).digest().readUInt32BE() % limit;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }
}
