// Most of FHIR's invariants are about children that most values do not have, such as `slicing.empty() or …`.
import type { DataNode } from '../data-node';
import { nodesOf, type Expression } from '../expression';
import { parseFhirPath } from '../parse';
import { compile } from './compile';
import { Budget } from './limits';
import { scopeOf, type Evaluation, type Services } from './scope';
import { passes } from './values';

const CLOCK_FUNCTIONS = ['now', 'today', 'timeOfDay'];
const READS_MORE = new Error('The expression reads more than the children of its value.');

const byTree = new WeakMap<Expression, readonly string[] | undefined>();

/** An object of which only these members may be read. */
function limitedTo<Whole extends object>(members: Partial<Whole>): Whole {
  const get = (_: unknown, key: string | symbol): unknown => {
    if (!Object.hasOwn(members, key)) throw READS_MORE;
    return members[key as keyof Whole];
  };
  return new Proxy(members, { get }) as Whole;
}

/** Evaluates it on a value with no children, of which nothing else is known, and notes the names that it asks for. */
function probe(tree: Expression): readonly string[] | undefined {
  if (nodesOf(tree).some((node) => node.kind === 'call' && CLOCK_FUNCTIONS.includes(node.name.text)))
    return undefined;
  const names = new Set<string>();
  const all = (name: string): readonly DataNode[] => {
    names.add(name);
    return [];
  };
  const node = limitedTo<DataNode>({ isPrimitive: false, all });
  const [services, budget] = [limitedTo<Services>({}), new Budget(() => 1)];
  const scope = scopeOf(limitedTo<Evaluation>({ node, services, budget, unknowns: undefined }));
  try {
    return passes(compile(tree)(scope.self, scope)) ? [...names] : undefined;
  } catch {
    return undefined;
  }
}

/** The expression holds for any value that is no primitive and has no child with one of these names. */
export function holdsWithout(expression: string): readonly string[] | undefined {
  const { tree, fault } = parseFhirPath(expression);
  if (!tree || fault) return undefined;
  if (!byTree.has(tree)) byTree.set(tree, probe(tree));
  return byTree.get(tree);
}

export function lacksAll(node: DataNode, names: readonly string[]): boolean {
  if (node.isPrimitive) return false;
  for (let at = 0; at < names.length; at++) if (node.all(names[at]).length > 0) return false;
  return true;
}
