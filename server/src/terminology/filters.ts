// The filters of a value set, on a code system that is loaded.
import type { ConceptJson, FilterJson } from '../fhir/resources';
import { propertyText, type CodeSystem } from './code-system';
import { listOf } from './lists';
import { wholeMatches, type Obstacle } from './patterns';

export type ConceptTest = (concept: ConceptJson) => boolean;
type Values = (concept: ConceptJson) => readonly string[];

/** Properties that any system may use without declaring them. */
const COMMON_PROPERTIES = ['notSelectable', 'inactive', 'status'];

/** The codes that the links lead to in one step or more. They may form a circle. */
function reach(start: string, next: (code: string) => readonly string[]): Set<string> {
  const reached = new Set(next(start));
  for (const code of reached) for (const other of next(code)) reached.add(other);
  reached.delete(start);
  return reached;
}

function hierarchyTest(system: CodeSystem, op: string, written: string): ConceptTest | undefined {
  const root = system.find(written)?.code;
  // A root that does not exist is the value set's fault, and says nothing of the codes that were meant.
  if (root === undefined) return undefined;
  if (op === 'child-of') return ({ code }) => system.parentsOf(code).includes(root);
  const related = reach(root, (code) =>
    op === 'generalizes' ? system.parentsOf(code) : system.childrenOf(code),
  );
  switch (op) {
    case 'is-a':
    case 'generalizes':
      return ({ code }) => code === root || related.has(code);
    case 'descendent-of':
      return ({ code }) => related.has(code);
    case 'descendent-leaf':
      return ({ code }) => related.has(code) && system.childrenOf(code).length === 0;
    case 'is-not-a':
      return ({ code }) => code !== root && !related.has(code);
    default:
      return undefined;
  }
}

/** Undefined where neither the system nor a supplement has the property. */
function valuesOf(system: CodeSystem, supplements: readonly CodeSystem[], name: string): Values | undefined {
  if (name === 'concept' || name === 'code') return ({ code }) => [code];
  if (name === 'parent') return ({ code }) => system.parentsOf(code);
  if (name === 'child') return ({ code }) => system.childrenOf(code);
  const holders = [system, ...supplements].filter(({ json }) =>
    listOf(json.property).some(({ code }) => code === name),
  );
  if (holders.length === 0) {
    if (name === 'display') return ({ display }) => (display === undefined ? [] : [display]);
    return COMMON_PROPERTIES.includes(name) ? (concept) => system.valuesOf(concept, name) : undefined;
  }
  return (concept) =>
    holders
      .flatMap((holder) => listOf(holder.concepts.get(concept.code)?.property))
      .filter(({ code }) => code === name)
      .flatMap((property) => {
        const text = propertyText(property);
        if (text === undefined) return [];
        // A filter may name a Coding by its code alone.
        return property.valueCoding ? [text, text.slice(text.indexOf('#') + 1)] : text;
      });
}

function matchesIn(system: CodeSystem, values: Values, pattern: string): ReadonlySet<string> | Obstacle {
  return wholeMatches(pattern, [...system.concepts.values()].flatMap(values));
}

/** Why a filter's regular expression cannot be run on the system's concepts. */
export function regexObstacle(
  system: CodeSystem,
  supplements: readonly CodeSystem[],
  property: string,
  pattern: string,
): Obstacle | undefined {
  const values = valuesOf(system, supplements, property);
  const matching = values && matchesIn(system, values, pattern);
  return typeof matching === 'string' ? matching : undefined;
}

/** Undefined where the filter is one that only the system's own server could apply. */
export function conceptTest(
  system: CodeSystem,
  supplements: readonly CodeSystem[],
  { property, op, value }: FilterJson,
): ConceptTest | undefined {
  const values = valuesOf(system, supplements, property);
  if (!values || typeof value !== 'string') return undefined;
  switch (op) {
    case '=':
      return (concept) => values(concept).includes(value);
    case 'in':
    case 'not-in': {
      const listed = new Set(value.split(',').map((part) => part.trim()));
      return (concept) => values(concept).some((each) => listed.has(each)) === (op === 'in');
    }
    case 'exists':
      return (concept) => values(concept).length > 0 === (value !== 'false');
    case 'regex': {
      const matching = matchesIn(system, values, value);
      return typeof matching === 'object'
        ? (concept) => values(concept).some((each) => matching.has(each))
        : undefined;
    }
    default:
      return property === 'concept' || property === 'code' ? hierarchyTest(system, op, value) : undefined;
  }
}
