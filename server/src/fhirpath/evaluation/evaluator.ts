// Evaluates expressions on one resource, each within a budget, with the meaning that HL7's validator gives them.
import { UnreadableRegex } from '../../fhir/regex/read';
import { RegexTooSlow } from '../../fhir/regex/regexes';
import type { DataNode } from '../data-node';
import type { Expression } from '../expression';
import { parseFhirPath } from '../parse';
import { compile } from './compile';
import { culpritsOf, type Culprit } from './culprits';
import { Budget, EvaluationError, TooCostly, Undecided, Unsupported } from './limits';
import { scopeOf, type Evaluation, type Scope, type Services } from './scope';
import { passes, type Items } from './values';

/** Why an expression gave no result. The reason is a phrase. */
export interface NoResult {
  /** One for each class in limits.ts. */
  readonly kind: 'undecided' | 'unsupported' | 'error' | 'too-costly';
  readonly reason: string;
}

export type Verdict = boolean | NoResult;

export type Options = Partial<Pick<Evaluation, 'place' | 'profile' | 'unknowns'>>;

const TOO_COSTLY: NoResult = { kind: 'too-costly', reason: 'it takes too long' };

const resultOf = (tree: Expression, scope: Scope): Items => compile(tree)(scope.self, scope);
const judge = (tree: Expression, scope: Scope): boolean => passes(resultOf(tree, scope));

function attempt<Result>(job: () => Result): Result | NoResult {
  try {
    return job();
  } catch (error) {
    if (error instanceof Unsupported) return { kind: 'unsupported', reason: error.message };
    if (error instanceof Undecided) return { kind: 'undecided', reason: error.message };
    if (error instanceof EvaluationError) return { kind: 'error', reason: error.message };
    if (error instanceof UnreadableRegex)
      return {
        kind: error.isInvalid ? 'error' : 'unsupported',
        reason: `in a regular expression, ${error.message}`,
      };
    // A RangeError is a string that has grown too long, or a stack that has grown too deep.
    if (error instanceof TooCostly || error instanceof RegexTooSlow || error instanceof RangeError)
      return TOO_COSTLY;
    throw error;
  }
}

export class Evaluator {
  private readonly budgets = new Map<string, Budget>();

  constructor(private readonly services: Services) {}

  holds(expression: string, node: DataNode, options?: Options): Verdict {
    return this.run(expression, node, options, judge);
  }

  evaluate(expression: string, node: DataNode): Items | NoResult {
    return this.run(expression, node, {}, resultOf);
  }

  /** Whether the target is among what the expression gives. */
  selects(expression: string, node: DataNode, target: DataNode): Verdict {
    const result = this.evaluate(expression, node);
    return 'kind' in result ? result : result.includes(target);
  }

  /** For an expression that does not hold. */
  culpritsOf(expression: string, node: DataNode, options?: Options): readonly Culprit[] {
    const found = this.run(expression, node, options, culpritsOf, this.newBudget());
    return 'kind' in found ? [] : found;
  }

  /** Whether an expression that does not hold would still fail, whatever the unknown parts become. */
  failsAnyway(expression: string, node: DataNode, options: Options): boolean {
    const verdict = this.run(expression, node, options, judge, this.newBudget());
    return typeof verdict === 'boolean' ? !verdict : verdict.kind !== 'undecided';
  }

  matches(pattern: string, text: string): Verdict {
    return attempt(() => this.services.regexes.matchesWhole(pattern, text));
  }

  private newBudget(): Budget {
    return new Budget(() => this.services.countValues());
  }

  private budgetOf(expression: string): Budget {
    let budget = this.budgets.get(expression);
    if (!budget) this.budgets.set(expression, (budget = this.newBudget()));
    return budget;
  }

  private run<Result>(
    expression: string,
    node: DataNode,
    { place = node, profile, unknowns }: Options = {},
    job: (tree: Expression, scope: Scope) => Result,
    budget = this.budgetOf(expression),
  ): Result | NoResult {
    if (budget.isSpent) return TOO_COSTLY;
    const { tree, fault } = parseFhirPath(expression);
    if (fault) return { kind: 'undecided', reason: 'it is not valid FHIRPath' };
    if (!tree) return TOO_COSTLY;
    return attempt(() =>
      job(tree, scopeOf({ services: this.services, node, place, profile, budget, unknowns })),
    );
  }
}
