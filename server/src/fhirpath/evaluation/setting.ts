// What an expression runs in.
import type { Json } from '../../fhir/resources';
import type { DataModel, DataNode } from '../data-node';
import type { Budget } from './limits';
import type { Regexes } from './regex';

/** All that an expression can reach beyond its resource. Undefined is "that cannot be told". */
export interface Host {
  readonly model: DataModel;
  resolve(reference: string, from: DataNode): DataNode | undefined;
  isMember(type: string, value: Json, valueSet: string): boolean | undefined;
  conforms(node: DataNode, profile: string): boolean | undefined;
  isInSlice(node: DataNode, profile: string, name: string): boolean | undefined;
  /** The size of the resource, by which an expression's budget grows. */
  countValues(): number;
}

export interface Setting {
  readonly host: Host;
  /** `%context` */
  readonly node: DataNode;
  /** Its resource is `%resource`. It is the node, but for a rule on an element that holds a resource. */
  readonly place: DataNode;
  /** `%profile`, as its URL. */
  readonly profile?: string;
  readonly budget: Budget;
  readonly regexes: Regexes;
}

const CONSTANTS: ReadonlyMap<string, string> = new Map([
  ['ucum', 'http://unitsofmeasure.org'],
  ['sct', 'http://snomed.info/sct'],
  ['loinc', 'http://loinc.org'],
]);

export function variable(name: string, { node, place, profile }: Setting): DataNode | string | undefined {
  if (name === 'resource') return place.resource;
  if (name === 'rootResource') return place.container;
  if (name === 'context') return node;
  if (name === 'profile') return profile;
  if (name.startsWith('vs-')) return `http://hl7.org/fhir/ValueSet/${name.slice('vs-'.length)}`;
  if (name.startsWith('ext-')) return `http://hl7.org/fhir/StructureDefinition/${name.slice('ext-'.length)}`;
  return CONSTANTS.get(name);
}
