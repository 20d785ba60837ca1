// Evaluates expressions on one resource, each within a budget.
import type { DataNode } from '../data-node';
import { evaluateByLibrary } from './library';
import { Budget, TooCostly, Undecided } from './limits';
import { Regexes } from './regex';
import type { Host, Setting } from './setting';
import { compileShortcut } from './shortcut';
import type { Step } from './shortcut-steps';

/** Undefined where it cannot be told, as when the expression is faulty or rests on what is not at hand. */
export type Verdict = boolean | undefined | 'too-costly';

interface Options {
  /** It is one of FHIR's own invariants. */
  readonly isTrusted?: boolean;
  readonly place?: DataNode;
  readonly profile?: string;
}

const MOST_KEPT = 5000;
/** The library's parser recurses, and slows down sharply on long input. */
const LONGEST_EXPRESSION = 20_000;
const shortcuts = new Map<string, Step>();
const TRUSTED_REGEXES = new Regexes(true);

function shortcutOf(expression: string): Step {
  let step = shortcuts.get(expression);
  if (!step) {
    if (shortcuts.size > MOST_KEPT) shortcuts.clear();
    shortcuts.set(expression, (step = compileShortcut(expression)));
  }
  return step;
}

/** An empty result fails, and any other that is not one `false` passes. */
function isTrue(result: readonly unknown[]): boolean {
  if (result.length !== 1) return result.length > 0;
  const [item] = result;
  return item !== false && (item as Partial<DataNode> | null)?.value !== false;
}

export class Evaluator {
  private readonly budgets = new Map<string, Budget>();
  private readonly regexes = new Regexes();

  constructor(private readonly host: Host) {}

  holds(expression: string, node: DataNode, options?: Options): Verdict {
    return this.judge(expression, node, isTrue, options);
  }

  /** Whether the target is among what the expression gives. */
  selects(expression: string, node: DataNode, target: DataNode): Verdict {
    return this.judge(expression, node, (result) => result.includes(target));
  }

  matches(pattern: string, text: string): Verdict {
    try {
      return this.regexes.test(pattern, text, true, '');
    } catch (fault) {
      return fault instanceof TooCostly ? 'too-costly' : undefined;
    }
  }

  private judge(
    expression: string,
    node: DataNode,
    accepts: (result: readonly unknown[]) => boolean,
    { isTrusted = false, place = node, profile }: Options = {},
  ): Verdict {
    let budget = this.budgets.get(expression);
    if (!budget) this.budgets.set(expression, (budget = new Budget(() => this.host.countValues())));
    if (budget.isSpent) return 'too-costly';
    if (expression.length > LONGEST_EXPRESSION) return undefined;
    const setting: Setting = {
      host: this.host,
      node,
      place,
      profile,
      budget,
      regexes: isTrusted ? TRUSTED_REGEXES : this.regexes,
    };
    let verdict: boolean | undefined;
    try {
      const self = [node];
      verdict = accepts(shortcutOf(expression)(self, self, setting));
      // On FHIR's own invariants the two are tested to agree, and the library cannot order all quantities.
      if (verdict || isTrusted) return verdict;
    } catch (fault) {
      if (fault instanceof TooCostly) return 'too-costly';
      if (!(fault instanceof Undecided)) throw fault;
    }

    // The library has the last word on any other failure. It evaluates both sides of every operator, though,
    // and so throws on some expressions that the shortcut and HL7's validator can decide.
    try {
      return accepts(evaluateByLibrary(expression, setting));
    } catch (fault) {
      // An endless loop of the library's runs out of stack, or makes a string that is too long.
      return (
        verdict ?? (fault instanceof TooCostly || fault instanceof RangeError ? 'too-costly' : undefined)
      );
    }
  }
}
