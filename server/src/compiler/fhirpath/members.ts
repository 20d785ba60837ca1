// Follows a FHIRPath expression through the element tree, for as long as the type is certain.
import type { Element } from '../../fhir/element';
import type { Queries } from '../core/queries';
import type { FhirPathNode } from './parse';

/** Functions whose result is of their input's type. */
const FILTERS = new Set([
  'where',
  'first',
  'last',
  'tail',
  'skip',
  'take',
  'single',
  'distinct',
  'trace',
  'intersect',
  'exclude',
]);
/** Functions whose argument is evaluated on each item of their input. */
const ITERATORS = new Set(['where', 'select', 'all', 'exists']);

export interface Member {
  readonly node: FhirPathNode;
  readonly name: string;
  readonly scope: Element;
  readonly element?: Element;
}

export class MemberWalk {
  readonly members: Member[] = [];

  constructor(private readonly model: Queries) {}

  /** The element that the node's result is, if that is certain. `focus` is what `$this` stands for. */
  visit(node: FhirPathNode, focus: Element | undefined): Element | undefined {
    const [first, second] = node.children ?? [];
    switch (node.type) {
      case 'EntireExpression':
      case 'TermExpression':
      case 'ParenthesizedTerm':
        return first && this.visit(first, focus);
      case 'InvocationTerm':
        return first && this.invoke(first, focus, true);
      case 'InvocationExpression':
        return this.invoke(second, this.visit(first, focus), false);
      case 'IndexerExpression':
        return this.visit(first, focus);
      case 'TypeSpecifier':
        return undefined;
      default:
        for (const child of node.children ?? []) this.visit(child, focus);
        return undefined;
    }
  }

  private invoke(node: FhirPathNode, input: Element | undefined, isFirst: boolean): Element | undefined {
    if (node.type === 'ThisInvocation') return input;
    if (node.type === 'MemberInvocation') return this.member(node, input, isFirst);
    const [name, parameters] = node.children?.[0]?.children ?? [];
    const [argument] = parameters?.children ?? [];
    if (node.type !== 'FunctionInvocation' || name?.text === undefined) return undefined;
    const result = argument && ITERATORS.has(name.text) ? this.visit(argument, input) : undefined;
    return name.text === 'select' ? result : FILTERS.has(name.text) ? input : undefined;
  }

  private member(node: FhirPathNode, scope: Element | undefined, isFirst: boolean): Element | undefined {
    const name = node.text?.replace(/^`|`$/g, '') ?? '';
    const { definitions, trees } = this.model;
    const element = scope && (scope.child(name) ?? scope.child(`${name}[x]`));
    // An expression may start with the name of its input's type.
    if (isFirst && !element && /^[A-Z]/.test(name)) {
      const isOwnType =
        scope && !scope.parent && (scope.name === name || definitions.ancestryOf(scope.name).includes(name));
      return isOwnType ? scope : scope ? undefined : trees.openType(name);
    }
    if (!scope || !this.isCertain(scope)) return element;
    const typed = element ? undefined : scope.choiceFor(name);
    this.members.push({ node, name, scope, element: element ?? typed?.choice });
    return typed ? trees.openType(typed.type.code) : element;
  }

  private isCertain(scope: Element): boolean {
    const code = scope.parent ? scope.onlyType?.code : scope.name;
    if (scope.isUncertain || (code === undefined && !scope.facts.contentReference)) return false;
    const isBackbone = scope.parent !== undefined && (code === undefined || code.endsWith('Element'));
    return (
      scope.children().length > 0 &&
      !scope.isUncertain &&
      (isBackbone || !this.model.definitions.type(code ?? '')?.abstract)
    );
  }
}
