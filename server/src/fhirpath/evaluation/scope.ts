// What an expression runs in.
import type { Regexes } from '../../fhir/regex/regexes';
import type { Json } from '../../fhir/resources';
import type { DataModel, DataNode } from '../data-node';
import { Undecided, Unsupported, type Budget } from './limits';
import { UCUM } from '../../fhir/well-known-systems';
import { isNode, type Items } from './values';

/** All that an expression can reach beyond its resource. Undefined means "unknown". */
export interface Services {
  readonly model: DataModel;
  readonly regexes: Regexes;
  /** From R5 on, `as` takes one item only, and the letter case of its type counts. */
  readonly isStrictAboutCasts: boolean;
  resolve(reference: string, from: DataNode): DataNode | undefined;
  isMember(type: string, value: Json, valueSet: string): boolean | undefined;
  conforms(node: DataNode, profile: string): boolean | undefined;
  isInSlice(node: DataNode, profile: string, name: string): boolean | undefined;
  /** The size of the resource, by which an expression's budget grows. */
  countValues(): number;
}

/** The parts of a resource that will change, because they are faulty or because the Publisher fills them in. */
export interface Unknowns {
  hasValue(node: DataNode): boolean;
  hasChild(node: DataNode, name: string): boolean;
}

/** One evaluation of one expression. */
export interface Evaluation {
  readonly services: Services;
  /** `%context` */
  readonly node: DataNode;
  /** Its resource is `%resource`. It is the node, except for a rule on an element that holds a resource. */
  readonly place: DataNode;
  /** `%profile`, as its URL. */
  readonly profile?: string;
  readonly budget: Budget;
  readonly unknowns?: Unknowns;
}

export interface Scope {
  readonly evaluation: Evaluation;
  /** `$this` */
  readonly self: Items;
  readonly index: number;
  readonly total: Items | undefined;
  /** Those of `defineVariable`. */
  readonly variables: ReadonlyMap<string, Items> | undefined;
}

/** An expression, or a part of one, that is ready to run. */
export type Compiled = (input: Items, scope: Scope) => Items;

const CONSTANTS: ReadonlyMap<string, string> = new Map([
  ['ucum', UCUM],
  ['sct', 'http://snomed.info/sct'],
  ['loinc', 'http://loinc.org'],
  ['us-zip', '[0-9]{5}(-[0-9]{4}){0,1}'],
]);
const URL_PREFIXES: readonly (readonly [prefix: string, url: string])[] = [
  ['vs-', 'http://hl7.org/fhir/ValueSet/'],
  ['cs-', 'http://hl7.org/fhir/'],
  ['ext-', 'http://hl7.org/fhir/StructureDefinition/'],
];

export function scopeOf(evaluation: Evaluation): Scope {
  return { evaluation, self: [evaluation.node], index: 0, total: undefined, variables: undefined };
}

export function focusedOn(self: Items, index: number, { evaluation, total, variables }: Scope): Scope {
  return { evaluation, self, index, total, variables };
}

export function variable(name: string, { evaluation, variables }: Scope): Items {
  const defined = variables?.get(name);
  if (defined) return defined;
  if (name === 'resource') return [evaluation.place.resource];
  if (name === 'rootResource') return [evaluation.place.container];
  if (name === 'context') return [evaluation.node];
  const [prefix, url] = URL_PREFIXES.find(([one]) => name.startsWith(one)) ?? [];
  const text = prefix
    ? url + name.slice(prefix.length)
    : name === 'profile'
      ? evaluation.profile
      : CONSTANTS.get(name);
  if (text === undefined) throw new Unsupported(`%${name} is not supported here`);
  return [text];
}

/** Call it on items whose values an operation reads, and not only their number or types. */
export function known(items: Items, { evaluation: { unknowns } }: Scope): Items {
  if (unknowns && items.some((item) => isNode(item) && unknowns.hasValue(item)))
    throw new Undecided('a value is faulty');
  return items;
}

export function unsupported(what: string): Compiled {
  return () => {
    throw new Unsupported(`${what} is not supported here`);
  };
}
