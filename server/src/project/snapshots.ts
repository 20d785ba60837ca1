// Adds the Publisher's snapshots to a guide's StructureDefinitions.
import { entriesOf, isObject } from '../fhir/assigned-values';
import { idOf } from '../fhir/element-ids';
import { snapshotJson } from '../fhir/merge/snapshot';
import type { ResourceStore } from '../fhir/resource-store';
import type { JsonObject } from '../fhir/resources';
import type { Project } from './project';
import { Structures, type Structure } from '../validation/core/structures';
import { listed } from '../wording/phrases';

export interface WithSnapshot {
  readonly json: JsonObject;
  /** A sentence that says why it has no snapshot, or what its snapshot lacks. */
  readonly problem?: string;
}

const structuresByStore = new WeakMap<ResourceStore, Structures>();

/** The merged trees of a guide's definitions and its packages'. They follow its edits. */
export function structuresOf({ model: { store } }: Project): Structures {
  let structures = structuresByStore.get(store);
  if (!structures) structuresByStore.set(store, (structures = new Structures(store)));
  return structures;
}

function whatIsLost(name: string, { unplaced, isSound }: Structure): string | undefined {
  if (!isSound)
    return `The snapshot of ${name} may lack rules, because it or a definition that it builds on has an error.`;
  if (unplaced.length === 0) return undefined;
  const ids = listed(unplaced.slice(0, 3).map(idOf), 'or') + (unplaced.length > 3 ? ', among others' : '');
  return `The snapshot of ${name} lacks some of its rules, because its base has no element ${ids}.`;
}

/** The elements bring their bases' mappings along, and each mapping's identity must be declared. */
function withInheritedMappings(json: JsonObject, { lineage }: Structure, structures: Structures): JsonObject {
  const inherited = lineage
    .slice(1)
    .flatMap((url) => entriesOf(structures.find(url)?.resource.json()?.mapping));
  const all = [...entriesOf(json.mapping), ...inherited].filter(isObject);
  const mapping = all.filter((one, at) => all.findIndex(({ identity }) => identity === one.identity) === at);
  return mapping.length > 0 ? { ...json, mapping } : json;
}

/** The function gives any other resource back as it is. */
export function snapshotsFor(project: Project): (json: JsonObject) => WithSnapshot {
  const { store } = project.model;
  const structures = structuresOf(project);
  return (json) => {
    if (json.resourceType !== 'StructureDefinition') return { json };
    const own = store
      .withUrl(String(json.url), 'StructureDefinition')
      .filter(({ origin }) => origin !== 'package');
    const resource =
      own.find(({ summary }) => summary.id === json.id) ?? store.own(json.resourceType, String(json.id));
    const structure = resource && structures.of(resource);
    const name = String(json.name ?? json.id);
    if (!structure)
      return { json, problem: `${name} has no snapshot, because its differential cannot be read.` };
    const root = structure.root.element;
    if (root.isUncertain)
      return {
        json,
        problem: `${name} has no snapshot, because a definition that it builds on is not loaded.`,
      };
    return {
      json: snapshotJson(withInheritedMappings(json, structure, structures), root),
      problem: whatIsLost(name, structure),
    };
  };
}
